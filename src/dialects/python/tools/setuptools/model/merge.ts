// What setuptools builds with: the keywords of setup.py, then setup.cfg for what is still empty, then pyproject.toml over both.
import { ENTRY_POINT_FIELDS, FIELDS, KEYS, keysOfField, NEEDS_NO_LISTING, SCRIPT_FIELDS } from './keys';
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
  linesIn,
  listOf,
  type Pairs,
  plainPath,
  type Settings,
  type Value,
} from './values';

/** The sources that are the same before and after a migration. */
export interface Sources {
  script: Script;
  /** Whether a plugin such as setuptools_scm gives the version. It may be configured, and yet not be installed. */
  versionPlugin?: 'active' | 'possible';
  /** The text of a `file:`. A file that is missing is left out, as setuptools leaves it out. */
  read(files: Files): string;
}

export const PLUGIN = 'a plugin';
export const PACKAGE_KEYS = ['packages', 'py_modules'];
/** setuptools fails if these are dynamic and no file gives them. */
export const MUST_BE_GIVEN =
  /^(description|readme|requires-python|license|authors|maintainers|keywords|classifiers|license-files)$/;

/** The declaration that counts for each key: the first that is not empty, or else the last. */
export function declarationsInForce(declarations: Declaration[]): Map<string, Declaration> {
  const inForce = new Map<string, Declaration>();
  for (const it of declarations)
    if (it.key && !isFilled(inForce.get(it.key.name)?.value)) inForce.set(it.key.name, it);
  return inForce;
}

/** The settings before pyproject.toml is read. */
export function mergeIni({ script, versionPlugin, read }: Sources, declarations: Declaration[]): Settings {
  const settings: Settings = new Map();
  for (const [name, { value, line }] of declarationsInForce(declarations)) {
    const isSplit = name === 'classifiers' && isFiles(value);
    settings.set(name, { value: isSplit ? { ...value, members: listOf(read(value)) } : value, line });
  }
  for (const [name, keyword] of script.keywords) {
    const own = settings.get(name);
    if (!KEYS.has(name) || (isEmpty(keyword) && (own || keyword.literal?.type === 'NoneType'))) continue;
    const otherwise = keyword.literal ? undefined : own?.value;
    settings.set(name, { value: literalOf(name, keyword) ?? { script: name, otherwise }, line: own?.line });
  }
  if (versionPlugin) {
    const own = settings.get('version');
    // Beside an active plugin, an `attr:` usually reads what the plugin wrote.
    const otherwise = versionPlugin === 'active' && isAttribute(own?.value) ? undefined : own?.value;
    settings.set('version', { value: { script: PLUGIN, otherwise }, line: own?.line });
  }
  const packages = settings.get('packages');
  const root = rootOf(packages?.value);
  if (root !== undefined && !isFilled(settings.get('package_dir')?.value))
    settings.set('package_dir', { value: [['', root]], line: packages?.line });
  return settings;
}

/** The keywords whose very value decides how the TOML must be written. */
function literalOf(name: string, keyword: Keyword): Value | undefined {
  const { literal } = keyword;
  if (literal?.type === 'bool') return literal.text === 'True';
  if (isEmpty(keyword)) return KEYS.get(name)?.kind === 'text' ? '' : [];
  if (name === 'package_dir' && literal?.type === 'dict')
    return literal.entries.map(([key, folder]): [string, Value] => [
      stringOf(key) ?? '?',
      stringOf(folder) ?? '?',
    ]);
  return name === 'name' ? stringOf(literal) : undefined;
}

/** The folder that a search for packages makes the root of all packages. */
export function rootOf(packages: Value | undefined): string | undefined {
  const [where, more] = isSearch(packages) ? packages.where : [];
  return where !== undefined && more === undefined && plainPath(where) !== '.' ? where : undefined;
}

/** Whether setup.py or setup.cfg gives a key a value other than None, on every run. */
export function isAlwaysSet(key: string, settings: Settings, script: Script): boolean {
  const value = settings.get(key)?.value;
  if (!isFromScript(value)) return value !== undefined;
  return value.otherwise !== undefined || script.keywords.get(key)?.type !== undefined;
}

export function mayDiscover(settings: Settings, script: Script): boolean {
  return !PACKAGE_KEYS.some((key) => isAlwaysSet(key, settings, script));
}

/** The settings with the defaults of a package that has no [project]. */
export function withIniDefaults(settings: Settings, { script }: Sources): Settings {
  const defaults: [string, Value][] = [['include_package_data', false]];
  // Even an empty list of extensions stops the discovery of packages. Beside [project], only one of these keys does.
  const unset = PACKAGE_KEYS.find((key) => !settings.has(key));
  if (unset && script.keywords.get('ext_modules')?.type && mayDiscover(settings, script))
    defaults.push([unset, []]);
  return new Map([...defaults.map(([name, value]) => [name, { value }] as const), ...settings]);
}

/** The entries of `dynamic` that the settings from setup.py and setup.cfg need. */
export function fieldsToList(settings: Settings, { script }: Sources): string[] {
  return FIELDS.flatMap((field) => {
    const isGiven = keysOfField(field).some(
      (key) => !NEEDS_NO_LISTING.test(key) && isFilled(settings.get(key)?.value),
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

/** The settings once pyproject.toml is read too, and the reasons why setuptools would fail or drop one. */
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
    if (MUST_BE_GIVEN.test(field) && !table.fields.has(field) && !listed.includes(field))
      faults.push([
        keysOfField(field)[0] ?? field,
        `setuptools fails, since ${field} is dynamic and no file gives it`,
      ]);

  const classifiers = table.settings.get('classifiers');
  if (isFiles(classifiers?.value))
    settings.set('classifiers', {
      ...classifiers,
      value: { ...classifiers.value, members: linesIn(sources.read(classifiers.value)) },
    });
  if (table.settings.has('license_expression')) settings.delete('license');
  if (settings.has('license_expression') && classifiersOf(settings, sources).some(isLicenceClassifier))
    faults.push(['classifiers', 'setuptools fails on a classifier of a licence beside an SPDX expression']);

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

/** Of the classifiers that setup.py passes, this gives those of a licence, wherever the script spells them. */
export function classifiersOf(settings: Settings, { script }: Sources): string[] {
  const value = settings.get('classifiers')?.value ?? [];
  if (isFiles(value)) return value.members ?? [];
  if (!isFromScript(value)) return value as string[];
  const isLiteral = script.keywords.get('classifiers')?.literal !== undefined;
  return script.source.text.match(/License ::[^"'\n]*/g) ?? (isLiteral ? [] : ['License :: ?']);
}
