import { PYPROJECT, SHARED_FILES } from '../file-names';
import { memberTexts, nonEmptyBetween, stringsOf, UNKNOWN } from './common-types';
import { COVERAGE_LIST, COVERAGE_TYPES, PLUGIN_TEXT } from './coverage-types';
import { DEFAULT, type IniTable, sectionReader } from './ini-readers';
import type { OptionType } from './option-type';
import { foundAt, sectionsOfTables, tableAt, type Tool } from './tool';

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

function typeOf(path: string[], option: string): OptionType {
  const section = path.slice(COVERAGE.length).join('.');
  if (section === 'paths') return COVERAGE_LIST;
  return COVERAGE_SECTIONS.includes(section)
    ? (COVERAGE_TYPES.get(`${section}:${option}`) ?? UNKNOWN)
    : PLUGIN_TEXT;
}

export const coverage: Tool = {
  name: 'coverage.py',
  packageName: 'coverage',
  firstWithToml: '5.0',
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
