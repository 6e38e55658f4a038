// Decides for each key of setup.cfg whether it moves, stays, or becomes a comment.
import { isBefore } from '../../../../../versions';
import { floorOf } from '../../../target/constraints';
import { LICENCE_FIELDS, PYTHON_FOR_LICENCE_FIELDS } from '../releases';
import { capBefore } from './build-system';
import { failsOnOldRelease, unmetDemand } from './formats';
import { type Key, KEYS, keysOfField, plainName } from './keys';
import { agreesWith, isLicenceClassifier, spelledExpression } from './licence';
import { classifiersOf, declarationsInForce, rootOf } from './merge';
import type { Package } from './package';
import type { Declaration } from './setup-cfg';
import { isEmpty, stringOf } from './setup-py';
import {
  isAttribute,
  isFiles,
  isFilled,
  isFromScript,
  isSearch,
  linesIn,
  type Pairs,
  plainPath,
} from './values';

/** `why` completes "because …". `edit` is what would let a key that stays go too. */
export type KeyDecision =
  { kind: 'moves' } | { kind: 'stays' | 'becomes a comment'; why: string; edit?: string };

export interface KeyDecisions {
  of: Map<Declaration, KeyDecision>;
  /** True if [project] is the package's main source already, so that setup.cfg only adds some options to it. */
  isPartial: boolean;
}

export const SEARCH_KEYS = ['packages', 'py_modules', 'package_dir'];
const MOVES: KeyDecision = { kind: 'moves' };
const stays = (why: string, edit?: string): KeyDecision => ({ kind: 'stays', why, edit });
const comment = (why: string, edit?: string): KeyDecision => ({ kind: 'becomes a comment', why, edit });
export const IS_EMPTY = 'it is empty';
const SPDX_EDIT = `In pyproject.toml, put license = "<its SPDX name>" in place of "license" in dynamic and of any "License ::" classifier, with setuptools>=${LICENCE_FIELDS.version}. Then delete this line.`;

export function decideKeys(pack: Package): KeyDecisions {
  const { declarations, table, base } = pack;
  const inForce = declarationsInForce(declarations);
  const of = new Map(
    declarations.map((it): [Declaration, KeyDecision] => {
      if (!it.key) return [it, decideIgnoredKey(it)];
      return [
        it,
        inForce.get(it.key.name) === it
          ? decideKeyAlone(it, it.key, pack)
          : comment('another key gives that setting'),
      ];
    }),
  );
  const decisionFor = (name: string): KeyDecision | undefined => of.get(inForce.get(name) as Declaration);
  const hold = (names: string[], why: string): void => {
    for (const name of names)
      if (decisionFor(name)?.kind === 'moves') of.set(inForce.get(name) as Declaration, stays(why));
  };
  const isLeft = (name: string): boolean =>
    decisionFor(name)?.kind === 'stays' || isFromScript(base.get(name)?.value);

  // A field of [project] comes either from pyproject.toml or from the other two files.
  for (const keys of ['readme', 'authors', 'maintainers', 'license', 'license-files'].map(keysOfField)) {
    const other = keys.find(isLeft);
    if (other) hold(keys, `it shares a field with ${other}, which does not move`);
  }
  if (isLeft('project_urls'))
    hold(keysOfField('urls'), 'it shares a field with project_urls, which does not move');
  if (decisionFor('long_description')?.kind !== 'moves')
    hold(keysOfField('readme'), 'it belongs to no readme that moves');

  const isMainKey = ({ key }: Declaration): boolean =>
    key?.section === 'metadata' && !key.name.startsWith('license');
  const isPartial =
    table !== undefined &&
    !(
      base.has('name') &&
      declarations.some(
        (it) => isMainKey(it) && of.get(it)?.kind === 'moves' && table.fields.has(it.key?.field ?? ''),
      )
    );
  for (const [name, { key }] of inForce) {
    const field = key?.field;
    if (
      table &&
      field &&
      !table.fields.has(field) &&
      (isPartial || table.dynamic.has(field) || field === 'license-files')
    )
      hold([name], '[project] is there already, and does not give it');
  }

  // These two import a module, and so would start a search for packages before pyproject.toml is read.
  const importer = ['version', 'cmdclass'].find(
    (name) =>
      decisionFor(name)?.kind === 'stays' && (name === 'cmdclass' || isAttribute(inForce.get(name)?.value)),
  );
  if (importer) hold(SEARCH_KEYS, `${importer} stays, and needs it to find a module`);
  if (decisionFor('packages')?.kind === 'stays' && isSearch(base.get('packages')?.value))
    hold(['package_dir'], 'packages stays');
  return { of, isPartial };
}

function decideIgnoredKey({ entries: [entry] }: Declaration): KeyDecision {
  const home = KEYS.get(plainName(entry?.option.name ?? ''))?.section;
  return home && home !== entry?.section.name && !entry?.section.name.includes('.')
    ? comment(
        `setuptools reads it only under [${home}]`,
        'If it was meant to count, set it in pyproject.toml.',
      )
    : comment('setuptools ignores it');
}

function decideKeyAlone({ value }: Declaration, { name, kind }: Key, pack: Package): KeyDecision {
  const { sources, base } = pack;
  const keyword = sources.script.keywords.get(name);
  if (kind === 'no twin') return stays('pyproject.toml has no such key');
  if (name === 'license_file' && value === '') return stays('an empty one keeps the usual licence files out');
  if (value === '') return comment(IS_EMPTY);
  // [project] must have the name in any case.
  if (name === 'name' && stringOf(keyword?.literal) === value) return MOVES;
  if (name === 'install_requires' && keyword?.code.includes(';'))
    return stays('setup.py overrules it, but old releases still read it if all of those have markers');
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
      'setup.py passes it too, and which of the two counts cannot be seen',
      'Take out one of the two.',
    );
  const demand = unmetDemand(name, value);
  if (demand) return stays(`pyproject.toml takes only ${demand}`);
  if (failsOnOldRelease(name, value))
    return stays('older releases of setuptools reject such a name in pyproject.toml');
  if (name.startsWith('license')) return decideLicence(name, pack);
  if (kind === 'extras' && new Set((value as Pairs).map(([, it]) => isFiles(it))).size > 1)
    return stays('pyproject.toml takes either all extras from files, or none');
  if (
    name === 'classifiers' &&
    isFiles(value) &&
    linesIn(sources.read(value)).join('\n') !== classifiersOf(base, sources).join('\n')
  )
    return stays('pyproject.toml would take the blank lines and the indents of that file too');
  const root = rootOf(value);
  const folders = base.get('package_dir')?.value ?? [];
  const isRoot = ([name, folder]: Pairs[number]): boolean =>
    name === '' && plainPath(folder as string) === plainPath(root ?? '');
  if (root !== undefined && !(Array.isArray(folders) && (folders as Pairs).some(isRoot)))
    return stays('in pyproject.toml its search would change package_dir');
  return MOVES;
}

function decideLicence(name: string, pack: Package): KeyDecision {
  const { base, sources, buildSystem, folder } = pack;
  const why = `its twin needs setuptools ${LICENCE_FIELDS.version}`;
  const early = base.get('setup_requires')?.value;
  const requires = [...buildSystem.requires, ...(Array.isArray(early) ? (early as string[]) : [])];
  if (isBefore(oldestPythonOf(pack) ?? '0', PYTHON_FOR_LICENCE_FIELDS))
    return stays(
      `${why}, and so Python ${PYTHON_FOR_LICENCE_FIELDS}`,
      `Once the package requires that Python, use license and license-files in [project].`,
    );
  if (capBefore(requires, LICENCE_FIELDS.version) || folder.isPinnedBefore(LICENCE_FIELDS))
    return stays(
      `${why}, which a pin of the project rules out`,
      'Once that pin is raised, use license and license-files in [project].',
    );
  if (name === 'license') {
    const expression = spelledExpression(base.get(name)?.value as string);
    const classifiers = classifiersOf(base, sources);
    if (!expression) return stays('it spells no SPDX name, and ini2toml does not guess one', SPDX_EDIT);
    if (isFilled(base.get('license_expression')?.value)) return stays('license_expression is given too');
    // Only the classifiers that move as a list can lose those of the licence.
    const areFixed = !Array.isArray(base.get('classifiers')?.value ?? []);
    if (areFixed && classifiers.some(isLicenceClassifier))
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

export function declarationsThat(kind: KeyDecision['kind'], { of }: KeyDecisions): Declaration[] {
  return [...of].flatMap(([declaration, decision]) => (decision.kind === kind ? declaration : []));
}
