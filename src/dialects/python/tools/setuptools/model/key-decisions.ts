// Decides for each key of setup.cfg whether it moves, stays, or becomes a comment.
import { isBefore } from '../../../../../versions';
import { floorOf } from '../../../target/constraints';
import { LICENCE_FIELDS, PYTHON_FOR_LICENCE_FIELDS } from '../releases';
import { findPinBelow } from './build-system';
import { failsOnOldRelease, unmetFormat } from './formats';
import { type Key, KEYS, keysOfField, normaliseKey } from './keys';
import { agreesWith, isLicenceClassifier, findExpression } from './licence';
import { classifiersOf, declarationsInForce, rootOf, setupRequiresOf } from './merge';
import type { Package } from './package';
import type { Declaration } from './setup-cfg';
import { isEmpty, stringOf } from './setup-py';
import {
  isAttribute,
  isFiles,
  isFilled,
  isFromScript,
  isSearch,
  splitLines,
  type Pairs,
  normalisePath,
} from './values';

/** `why` completes "because …". `edit` tells the user what to change so that the key can move too. */
type KeyDecision = { kind: 'moves' } | { kind: 'stays' | 'becomes a comment'; why: string; edit?: string };

/** A package, with what is to become of each of its keys. */
export interface Plan extends Package {
  decisions: Map<Declaration, KeyDecision>;
  /** The declarations that move, by the name of their key. */
  moving: Map<string, Declaration>;
  staying: Declaration[];
  /** True if [project] is the package's main source already, so that setup.cfg only adds some options to it. */
  isPartial: boolean;
}

export const SEARCH_KEYS = ['packages', 'py_modules', 'package_dir'];
const MOVES: KeyDecision = { kind: 'moves' };
const stays = (why: string, edit?: string): KeyDecision => ({ kind: 'stays', why, edit });
const comment = (why: string, edit?: string): KeyDecision => ({ kind: 'becomes a comment', why, edit });
export const IS_EMPTY = 'it is empty';
const SPDX_EDIT = `In pyproject.toml, put license = "<its SPDX name>" in place of "license" in dynamic and of any "License ::" classifier, with setuptools>=${LICENCE_FIELDS.version}. Then delete this line.`;

export function decideKeys(pack: Package): Plan {
  const { declarations, table, base } = pack;
  const inForce = declarationsInForce(declarations);
  const decide = (it: Declaration): KeyDecision => {
    if (!it.key) return decideIgnoredKey(it);
    if (inForce.get(it.key.name) !== it) return comment('another key gives that setting');
    return decideKeyAlone(it, it.key, pack);
  };
  const decisions = new Map(declarations.map((it) => [it, decide(it)]));
  const those = (kind: KeyDecision['kind']): Declaration[] =>
    declarations.filter((it) => decisions.get(it)?.kind === kind);
  const outcomeOf = (name: string): KeyDecision['kind'] | undefined =>
    decisions.get(inForce.get(name) as Declaration)?.kind;
  const keepInIni = (names: string[], why: string): void => {
    for (const name of names)
      if (outcomeOf(name) === 'moves') decisions.set(inForce.get(name) as Declaration, stays(why));
  };
  const staysBehind = (name: string): boolean =>
    outcomeOf(name) === 'stays' || isFromScript(base.get(name)?.value);

  // A field of [project] cannot be split between files, so if one of its keys stays, all its keys must stay.
  for (const keys of ['readme', 'authors', 'maintainers', 'license', 'license-files'].map(keysOfField)) {
    const other = keys.find(staysBehind);
    if (other) keepInIni(keys, `it shares a field with ${other}, which does not move`);
  }
  if (staysBehind('project_urls'))
    keepInIni(keysOfField('urls'), 'it shares a field with project_urls, which does not move');
  if (outcomeOf('long_description') !== 'moves')
    keepInIni(keysOfField('readme'), 'no long_description moves with it');

  const repeatsMainField = ({ key }: Declaration): boolean =>
    key?.section === 'metadata' && !key.name.startsWith('license') && !!table?.fields.has(key.field ?? '');
  const isPartial = table !== undefined && !(base.has('name') && those('moves').some(repeatsMainField));
  for (const [name, { key }] of inForce) {
    if (!table || !key?.field || table.fields.has(key.field)) continue;
    if (isPartial || table.dynamic.has(key.field) || key.field === 'license-files')
      keepInIni([name], 'the existing [project] table does not set it');
  }

  // `version = attr:` and `cmdclass` import a module before pyproject.toml is read, so the package paths must stay too.
  const importer = ['version', 'cmdclass'].find(
    (name) => outcomeOf(name) === 'stays' && (name === 'cmdclass' || isAttribute(inForce.get(name)?.value)),
  );
  if (importer) keepInIni(SEARCH_KEYS, `${importer} stays, and needs it to find a module`);
  if (outcomeOf('packages') === 'stays' && isSearch(base.get('packages')?.value))
    keepInIni(['package_dir'], 'packages stays');
  const moving = new Map(those('moves').map((it) => [it.key?.name ?? '', it]));
  return { ...pack, decisions, moving, staying: those('stays'), isPartial };
}

function decideIgnoredKey({ entries: [entry] }: Declaration): KeyDecision {
  const rightSection = KEYS.get(normaliseKey(entry?.option.name ?? ''))?.section;
  return rightSection && rightSection !== entry?.section.name && !entry?.section.name.includes('.')
    ? comment(
        `setuptools reads it only under [${rightSection}]`,
        'If it should take effect, set it in pyproject.toml.',
      )
    : comment('setuptools ignores it');
}

function decideKeyAlone({ value }: Declaration, { name, kind }: Key, pack: Package): KeyDecision {
  const { sources, base } = pack;
  const keyword = sources.script.keywords.get(name);
  if (kind === 'ini only') return stays('pyproject.toml has no such key');
  if (name === 'license_file' && value === '')
    return stays('its empty value turns off the default licence files');
  if (value === '') return comment(IS_EMPTY);
  // The name moves even if setup.py passes the same name, because [project] requires a name.
  if (name === 'name' && stringOf(keyword?.literal) === value) return MOVES;
  if (name === 'install_requires' && keyword?.code.includes(';'))
    return stays(
      'setup.py overrules it, but old releases still read it if every requirement in setup.py has a marker',
    );
  if (keyword?.literal && !isEmpty(keyword))
    return kind === 'extras' && (value as Pairs).some(([, it]) => isFiles(it))
      ? stays('setup.py overrules it, but the files that it names go into the source archive')
      : comment('setup.py overrules it');
  if (name === 'version' && sources.versionPlugin === 'possible')
    return stays(
      'a plugin is set up to give the version, and may or may not take part in the build',
      'Add the plugin to the requires of [build-system], or take its settings out.',
    );
  if (name === 'version' && sources.versionPlugin)
    return isAttribute(value)
      ? comment('a plugin gives the version')
      : stays('in pyproject.toml it would overrule the plugin that gives the version');
  if (keyword && !keyword.literal)
    return stays(
      'setup.py passes it too, and only running the script would show which value is used',
      'Take out one of the two.',
    );
  const format = unmetFormat(name, value);
  if (format) return stays(`pyproject.toml takes only ${format}`);
  if (failsOnOldRelease(name, value))
    return stays('older releases of setuptools reject such a name in pyproject.toml');
  if (name.startsWith('license')) return decideLicence(name, pack);
  if (kind === 'extras' && new Set((value as Pairs).map(([, it]) => isFiles(it))).size > 1)
    return stays('pyproject.toml takes either all extras from files, or none');
  if (
    name === 'classifiers' &&
    isFiles(value) &&
    splitLines(sources.read(value)).join('\n') !== classifiersOf(base, sources).join('\n')
  )
    return stays('pyproject.toml would take the blank lines and the indents of that file too');
  const root = rootOf(value);
  const folders = base.get('package_dir')?.value ?? [];
  const isRoot = ([name, folder]: Pairs[number]): boolean =>
    name === '' && normalisePath(folder as string) === normalisePath(root ?? '');
  if (root !== undefined && !(Array.isArray(folders) && (folders as Pairs).some(isRoot)))
    return stays('in pyproject.toml find: would change package_dir');
  return MOVES;
}

function decideLicence(name: string, pack: Package): KeyDecision {
  const { base, sources, buildSystem, folder } = pack;
  const why = `its TOML equivalent needs setuptools ${LICENCE_FIELDS.version}`;
  const requires = [...buildSystem.requires, ...setupRequiresOf(base)];
  if (isBefore(oldestPythonOf(pack) ?? '0', PYTHON_FOR_LICENCE_FIELDS))
    return stays(
      `${why}, and so Python ${PYTHON_FOR_LICENCE_FIELDS}`,
      `Once the package requires that Python, use license and license-files in [project].`,
    );
  if (findPinBelow(requires, LICENCE_FIELDS.version) || folder.isPinnedBefore(LICENCE_FIELDS))
    return stays(
      `${why}, which a pin of the project rules out`,
      'Once that pin is raised, use license and license-files in [project].',
    );
  if (name === 'license') {
    const expression = findExpression(base.get(name)?.value as string);
    const classifiers = classifiersOf(base, sources);
    if (!expression) return stays('it is not an SPDX name, and ini2toml does not guess one', SPDX_EDIT);
    if (isFilled(base.get('license_expression')?.value)) return stays('license_expression is given too');
    // Licence classifiers can be removed only from a list in setup.cfg, and not from a file or from setup.py.
    const areOutsideSetupCfg = !Array.isArray(base.get('classifiers')?.value ?? []);
    if (areOutsideSetupCfg && classifiers.some(isLicenceClassifier))
      return stays('another file gives a "License ::" classifier, which an SPDX name rules out', SPDX_EDIT);
    if (!agreesWith(expression, classifiers))
      return stays('a "License ::" classifier says something else, and an SPDX name rules it out', SPDX_EDIT);
  }
  return MOVES;
}

export function oldestPythonOf({ base, sources, table }: Package): string | undefined {
  const value = (base.get('python_requires') ?? table?.settings.get('python_requires'))?.value;
  const range = isFromScript(value)
    ? stringOf(sources.script.keywords.get('python_requires')?.literal)
    : value;
  return typeof range === 'string' ? floorOf(range) : undefined;
}
