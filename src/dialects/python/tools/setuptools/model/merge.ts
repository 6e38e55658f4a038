// Merges settings as setuptools does: setup.cfg fills in what setup.py leaves empty, and pyproject.toml overrides both.
import { ENTRY_POINT_FIELDS, FIELDS, KEYS, keysOfField, READ_WITHOUT_DYNAMIC, SCRIPT_FIELDS } from './keys';
import { isLicenceClassifier } from './licence';
import type { ProjectTable } from './pyproject';
import type { Declaration } from './setup-cfg';
import { isEmpty, type Keyword, type Script, stringOf } from './setup-py';
import {
  type Files,
  isAttribute,
  isFiles,
  isFilled,
  isFromScript,
  isSearch,
  splitLines,
  parseList,
  type Pairs,
  normalisePath,
  type Settings,
  type Value,
} from './values';

/** The sources that are the same before and after a migration. */
export interface Sources {
  script: Script;
  /** Whether a plugin such as setuptools_scm gives the version. It may be configured, and yet not be installed. */
  versionPlugin?: 'active' | 'possible';
  /** Reads the files of a `file:` directive. A missing file is skipped, as setuptools skips it. */
  read(files: Files): string;
}

const PLUGIN = 'a plugin';
export const PACKAGE_KEYS = ['packages', 'py_modules'];
/** setuptools fails if one of these fields is listed as dynamic and no file gives it a value. */
export const REQUIRED_IF_DYNAMIC =
  /^(description|readme|requires-python|license|authors|maintainers|keywords|classifiers|license-files)$/;

/** Picks the declaration that takes effect for each key: the first that is not empty, or else the last. */
export function declarationsInForce(declarations: Declaration[]): Map<string, Declaration> {
  const inForce = new Map<string, Declaration>();
  for (const it of declarations)
    if (it.key && !isFilled(inForce.get(it.key.name)?.value)) inForce.set(it.key.name, it);
  return inForce;
}

/** Merges setup.py and setup.cfg into the settings that setuptools has before it reads pyproject.toml. */
export function mergeIni({ script, versionPlugin, read }: Sources, declarations: Declaration[]): Settings {
  const settings: Settings = new Map();
  for (const [name, { value, line }] of declarationsInForce(declarations)) {
    const isSplit = name === 'classifiers' && isFiles(value);
    settings.set(name, { value: isSplit ? { ...value, members: parseList(read(value)) } : value, line });
  }
  for (const [name, keyword] of script.keywords) {
    const own = settings.get(name);
    if (!KEYS.has(name) || (isEmpty(keyword) && (own || keyword.literal?.type === 'NoneType'))) continue;
    const otherwise = keyword.literal ? undefined : own?.value;
    settings.set(name, { value: literalOf(name, keyword) ?? { script: name, otherwise }, line: own?.line });
  }
  if (versionPlugin) {
    const own = settings.get('version');
    // With an active plugin, an `attr:` usually reads the version that the plugin wrote, so it is not a fallback.
    const otherwise = versionPlugin === 'active' && isAttribute(own?.value) ? undefined : own?.value;
    settings.set('version', { value: { script: PLUGIN, otherwise }, line: own?.line });
  }
  const packages = settings.get('packages');
  const root = rootOf(packages?.value);
  if (root !== undefined && !isFilled(settings.get('package_dir')?.value))
    settings.set('package_dir', { value: [['', root]], line: packages?.line });
  return settings;
}

/** Returns the value of a setup() keyword, but only for the few keywords whose exact value affects the TOML. */
function literalOf(name: string, keyword: Keyword): Value | undefined {
  const { literal } = keyword;
  if (literal?.type === 'bool') return literal.text === 'True';
  if (isEmpty(keyword)) return KEYS.get(name)?.kind === 'text' ? '' : [];
  if (name === 'package_dir' && literal?.type === 'dict')
    return literal.entries.map(([key, folder]) => [stringOf(key) ?? '?', stringOf(folder) ?? '?']) as Pairs;
  return name === 'name' ? stringOf(literal) : undefined;
}

/** Returns the folder, such as `src`, that `find:` makes the root of all packages through its `where`. */
export function rootOf(packages: Value | undefined): string | undefined {
  const [where, more] = isSearch(packages) ? packages.where : [];
  return where !== undefined && more === undefined && normalisePath(where) !== '.' ? where : undefined;
}

/** Whether setup.py or setup.cfg gives a key a value other than None, on every run. */
export function isAlwaysSet(key: string, settings: Settings, script: Script): boolean {
  const value = settings.get(key)?.value;
  if (!isFromScript(value)) return value !== undefined;
  return value.otherwise !== undefined || script.keywords.get(key)?.type !== undefined;
}

/** Lists `setup_requires`. The list is empty if setup.py passes that keyword. */
export function setupRequiresOf(settings: Settings): string[] {
  const value = settings.get('setup_requires')?.value;
  return Array.isArray(value) ? (value as string[]) : [];
}

export function mayDiscover(settings: Settings, script: Script): boolean {
  return !PACKAGE_KEYS.some((key) => isAlwaysSet(key, settings, script));
}

/** Adds the defaults that setuptools uses for a package without a [project] table. */
export function withIniDefaults(settings: Settings, { script }: Sources): Settings {
  const defaults: [string, Value][] = [['include_package_data', false]];
  // Passing even an empty `ext_modules` stops package discovery. With [project], that needs one of `PACKAGE_KEYS`.
  const unset = PACKAGE_KEYS.find((key) => !settings.has(key));
  if (unset && script.keywords.get('ext_modules')?.type && mayDiscover(settings, script))
    defaults.push([unset, []]);
  return new Map([...defaults.map(([name, value]) => [name, { value }] as const), ...settings]);
}

/** Lists the fields that `dynamic` must name, so that setuptools still takes them from setup.py and setup.cfg. */
export function fieldsToList(settings: Settings, { script }: Sources): string[] {
  return FIELDS.flatMap((field) => {
    const isGiven = keysOfField(field).some(
      (key) => !READ_WITHOUT_DYNAMIC.test(key) && isFilled(settings.get(key)?.value),
    );
    if (!isGiven || field !== 'entry-points') return isGiven ? field : [];
    const value = settings.get('entry_points')?.value;
    const literal = isFromScript(value) ? script.keywords.get('entry_points')?.literal : undefined;
    const groups = Array.isArray(value)
      ? (value as Pairs).map(([group]) => group)
      : literal?.type === 'dict'
        ? literal.entries.map(([group]) => stringOf(group) ?? '')
        : undefined;
    return groups ? [...new Set(groups.map((it) => SCRIPT_FIELDS.get(it) ?? field))] : ENTRY_POINT_FIELDS;
  });
}

/** Applies pyproject.toml on top of `base`, and lists each reason why setuptools would fail or drop a setting. */
export function mergeToml(
  base: Settings,
  table: ProjectTable,
  sources: Sources,
): { settings: Settings; faults: [key: string, cause: string][] } {
  const settings: Settings = new Map([['include_package_data', { value: true }], ...base, ...table.settings]);
  const faults: [string, string][] = [];
  const listed = fieldsToList(base, sources);
  for (const field of listed) {
    const [key = ''] = keysOfField(ENTRY_POINT_FIELDS.includes(field) ? 'entry-points' : field).filter((it) =>
      base.has(it),
    );
    if (!table.fields.has(KEYS.get(key)?.field ?? '') && !table.dynamic.has(field))
      faults.push([key, `setuptools drops it, since ${field} is neither given nor listed as dynamic`]);
  }
  for (const field of table.dynamic)
    if (REQUIRED_IF_DYNAMIC.test(field) && !table.fields.has(field) && !listed.includes(field))
      faults.push([
        keysOfField(field)[0] ?? field,
        `setuptools fails, since ${field} is dynamic and no file gives it`,
      ]);

  const classifiers = table.settings.get('classifiers');
  if (isFiles(classifiers?.value))
    settings.set('classifiers', {
      ...classifiers,
      value: { ...classifiers.value, members: splitLines(sources.read(classifiers.value)) },
    });
  if (table.settings.has('license_expression')) settings.delete('license');
  if (settings.has('license_expression') && classifiersOf(settings, sources).some(isLicenceClassifier))
    faults.push(['classifiers', 'setuptools fails on a licence classifier beside an SPDX expression']);

  const root = rootOf(table.settings.get('packages')?.value);
  const layers = [
    root === undefined ? [] : [['', root]],
    table.settings.get('package_dir')?.value ?? [],
    base.get('package_dir')?.value ?? [],
  ];
  const folders = layers.every((it) => Array.isArray(it))
    ? [...new Map(layers.flat() as Pairs)]
    : layers.filter((it) => isFilled(it as Value));
  if (!isFromScript(layers[2] as Value) || folders.length > 1)
    settings.set('package_dir', {
      value: folders as Value,
      line: (table.settings.get('package_dir') ?? table.settings.get('packages'))?.line,
    });
  return { settings, faults };
}

/** Lists the classifiers. If setup.py passes them, only the `License ::` strings in the script are returned. */
export function classifiersOf(settings: Settings, { script }: Sources): string[] {
  const value = settings.get('classifiers')?.value ?? [];
  if (isFiles(value)) return value.members ?? [];
  if (!isFromScript(value)) return value as string[];
  const isLiteral = script.keywords.get('classifiers')?.literal !== undefined;
  return script.source.text.match(/License ::[^"'\n]*/g) ?? (isLiteral ? [] : ['License :: ?']);
}
