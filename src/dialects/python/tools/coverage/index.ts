import { PYPROJECT, SHARED_FILES } from '../../file-names';
import { optionTool } from '../../option-tool';
import { sectionsOfTables } from '../../option-tool/spec';
import { memberTexts, nonEmptyBetween, stringsOf } from '../common-types';
import { DEFAULT, type IniTable, sectionReader } from '../ini-readers';
import { foundAt, tableAt } from '../tables';
import type { Tool } from '../tool';
import optionTypes from './option-types.json';
import { PACKAGE, RELEASES } from './releases';
import { COVERAGE, COVERAGE_SECTIONS, typeOf } from './types';

const PREFIX = 'coverage:';

/** coverage.py's own sections, and the sections of the plugins that it loads. */
function sectionNames(plugins: string[]): string[] {
  return [...new Set([...COVERAGE_SECTIONS, ...plugins])];
}

function pathOf(section: string): string[] {
  return [...COVERAGE, ...section.split('.')];
}

export const coverage: Tool = optionTool({
  ...PACKAGE,
  ...RELEASES,
  files: ['.coveragerc', '.coveragerc.toml', 'setup.cfg', 'tox.ini', PYPROJECT],
  countsIfEmpty: ['.coveragerc', '.coveragerc.toml'],
  output: PYPROJECT,
  reader: { usualHeader: '[run]', library: 'configparser', allowsRepeats: false, allowsByteOrderMark: true },
  tomlPaths: [COVERAGE],
  onBadValue: 'stops',
  onUnknownOption: 'ignores it',
  isMeantFor: (section) => section.startsWith(PREFIX),
  typesFrom: optionTypes.release,
  ownSections: COVERAGE_SECTIONS,
  allowsAnySection: true,
  programs: /^(coverage3?|coveralls)$/,
  flags: {
    own: /^(--cov-config|COVERAGE_RCFILE|COVERAGE_PROCESS_START)$/,
    common: ['--rcfile', 'config_file'],
    inPlugin: '--cov-config',
    widenReading: true,
  },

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
});
