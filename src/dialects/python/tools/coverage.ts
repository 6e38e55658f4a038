import { unlessRefused } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import { loadToml } from '../../../toml/load';
import { PYPROJECT, SHARED_FILES } from '../file-names';
import { memberTexts, nonEmptyBetween, stringsOf, UNKNOWN } from './common-types';
import { COVERAGE_LIST, COVERAGE_TYPES, PLUGIN_TEXT, substitute } from './coverage-types';
import { DEFAULT, type IniTable, sectionReader } from './ini-readers';
import type { ValueType } from './value-type';
import { LOSES_CONFIG_IN_CHILD, PYTEST_COV_WITH_TOML } from './pytest-cov';
import { foundAt, type OldFault, sectionsOfTables, tableAt, type Tool } from './tool';

const COVERAGE = ['tool', 'coverage'];
const PREFIX = 'coverage:';

export const COVERAGE_SECTIONS = [
  ...new Set([...COVERAGE_TYPES.keys()].map((key) => key.split(':')[0] as string)),
  'paths',
];

/** Its own sections, and those of the plugins that it loads. */
function sectionNames(plugins: string[]): string[] {
  return [...new Set([...COVERAGE_SECTIONS, ...plugins])];
}

function pathOf(section: string): string[] {
  return [...COVERAGE, ...section.split('.')];
}

function typeOf(path: string[], option: string): ValueType {
  const section = path.slice(COVERAGE.length).join('.');
  if (section === 'paths') return COVERAGE_LIST;
  return COVERAGE_SECTIONS.includes(section)
    ? (COVERAGE_TYPES.get(`${section}:${option}`) ?? UNKNOWN)
    : PLUGIN_TEXT;
}

const PACKAGE = { name: 'coverage.py', packageName: 'coverage' };

/** Before 7.0 the variables are replaced in the whole text, so a value with one is a string, whatever its option. */
const VARIABLES_STAY_STRINGS: OldFault = {
  fixedIn: { ...PACKAGE, version: '7.0', needsPython: '3.7' },
  fault: `rejects a variable in a boolean or a number of ${PYPROJECT}`,
  remedy: 'Or write the value out.',
  affects: ({ tables }) =>
    tables.some(({ path, entries }) =>
      [...entries].some(
        ([name, { text }]) => text.includes('$') && /^(boolean|number)$/.test(typeOf(path, name).kind),
      ),
    ),
};

/** They are replaced in other programs' tables too, where `\$name` leaves a broken escape, and `${NAME?}` may be unset. */
const VARIABLES_IN_OTHER_TABLES: OldFault = {
  fixedIn: VARIABLES_STAY_STRINGS.fixedIn,
  fault: `replaces $NAME in all of ${PYPROJECT}, and then cannot read it`,
  affects({ pyproject, tables }) {
    const own = tables.flatMap(({ entries }) => [...entries.values()].map(({ text }) => text)).join();
    const text = pyproject.replace(/\$\{\w+\?\}/g, (variable) => (own.includes(variable) ? '' : variable));
    return !unlessRefused(() => loadToml(new Source(substitute(text, false), 'toml')));
  },
};

export const coverage: Tool = {
  ...PACKAGE,
  firstWithToml: { ...PACKAGE, version: '5.0' },
  firstWithSoundToml: { ...PACKAGE, version: '6.0', needsPython: '3.6' },
  oldFaults: [VARIABLES_STAY_STRINGS, VARIABLES_IN_OTHER_TABLES, LOSES_CONFIG_IN_CHILD],
  tomlExtra: {
    name: 'toml',
    library: 'tomli',
    oldLibrary: 'toml',
    includedBy: PYTEST_COV_WITH_TOML,
    firstWithTomllib: { ...PACKAGE, version: '6.4' },
  },
  searchOrder: ['.coveragerc', '.coveragerc.toml', 'setup.cfg', 'tox.ini', PYPROJECT],
  reader: { library: 'configparser', allowsRepeats: false, allowsByteOrderMark: true },
  tomlPaths: [COVERAGE],
  onBadValue: 'stops',
  onUnknownOption: 'ignores it',
  isMeantFor: (section) => section.startsWith(PREFIX),

  tablesOfIni(tree, fileName) {
    const isOwnFile = !SHARED_FILES.includes(fileName);
    const read = sectionReader(tree);
    const tableOf = (name: string): IniTable[] => {
      const prefixed = read(PREFIX + name, pathOf(name));
      return prefixed.length === 0 && isOwnFile && name !== DEFAULT ? read(name, pathOf(name)) : prefixed;
    };
    const plugins = nonEmptyBetween(/[,\n]/, tableOf('run')[0]?.entries.get('plugins')?.text ?? '');
    const tables = sectionNames(memberTexts(plugins)).flatMap(tableOf);
    if (isOwnFile)
      return tables.length > 0 ? tables : [{ path: pathOf('run'), sections: [], entries: new Map() }];
    const setsAny = tables.some(({ path, entries }) =>
      [...entries.keys()].some((name) => !typeOf(path, name).isUnknown),
    );
    return setsAny ? tables : [];
  },

  tablesOfToml(root, source) {
    const plugins = tableAt(root, pathOf('run'), source)?.entries.get('plugins');
    return sectionNames((plugins && stringsOf(plugins)) ?? []).flatMap((name) =>
      foundAt(root, pathOf(name), source),
    );
  },

  typeOf,

  combine(tables) {
    const config = sectionsOfTables(tables);
    // The first group of paths that matches a file wins.
    const paths = tables.find(({ path }) => path.join('.') === 'tool.coverage.paths');
    if (paths && paths.settings.size > 1)
      paths.settings.set('(order of the keys)', {
        value: [...paths.settings.keys()],
        line: paths.line,
        isDerived: true,
      });
    return config;
  },
};
