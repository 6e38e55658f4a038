import { PYPROJECT, SHARED_FILES } from '../../file-names';
import { optionTool } from '../../option-tool';
import { sectionReader } from '../ini-readers';
import { foundAt, tableAt } from '../tables';
import type { Tool } from '../tool';
import optionTypes from './option-types.json';
import { assertFewSettings, combineMypy, isIdleOverride, MYPY, OVERRIDES, overridesOf } from './overrides';
import { PACKAGE, RELEASES } from './releases';
import { mypyTypeOf, pluginTypeOf } from './types';
import { warnOfPatterns, whyMisplaced } from './warnings';
import { layOutOverrides } from './write-overrides';

/** These plugins open mypy's file themselves. Each has a section in INI, and a table in TOML. */
const PLUGINS = new Map([
  ['pydantic-mypy', ['tool', 'pydantic-mypy']],
  ['mypy.plugins.django-stubs', ['tool', 'django-stubs']],
]);

export const mypy: Tool = optionTool({
  ...PACKAGE,
  ...RELEASES,
  files: ['mypy.ini', '.mypy.ini', PYPROJECT, 'setup.cfg'],
  countsIfEmpty: ['mypy.ini', '.mypy.ini'],
  output: PYPROJECT,
  reader: {
    usualHeader: '[mypy]',
    library: 'configparser',
    allowsRepeats: false,
    allowsByteOrderMark: false,
  },
  tomlPaths: [MYPY, ...PLUGINS.values()],
  onBadValue: 'ignores it',
  onUnknownOption: 'ignores it',
  isMeantFor: (section) => /^mypy($|-)/.test(section) || PLUGINS.has(section),
  typesFrom: optionTypes.release,
  ownSections: ['mypy'],
  pluginSections: /^mypy[._]|[-._]mypy$/,
  programs: /^d?mypyc?$/,
  flags: {
    own: /^--mypy-(config|ini)-file$/,
    common: ['--config-file', '--config'],
    iniOnly: {
      flag: '--mypy-ini-file',
      remedy: `Use --mypy-pyproject-toml-file=${PYPROJECT} in its place, with a release of pytest-mypy-plugins that has it.`,
    },
  },
  linterFile: '.mypy.ini',

  tablesOfIni(tree, fileName) {
    const read = sectionReader(tree);
    const [main = { path: MYPY, sections: [], entries: new Map() }] = read('mypy', MYPY);
    if (main.sections.length === 0 && SHARED_FILES.includes(fileName)) return [];
    const others = tree.sections.flatMap(({ name }) => {
      const plugin = PLUGINS.get(name);
      if (plugin) return read(name, plugin);
      if (!name.startsWith('mypy-')) return [];
      const selectors = name.slice('mypy-'.length).split(',');
      return read(name, OVERRIDES).map((table) => ({ ...table, selectors }));
    });
    assertFewSettings(
      others.reduce((sum, { selectors = [], entries }) => sum + selectors.length * entries.size, 0),
    );
    return [main, ...others];
  },

  tablesOfToml(root, source) {
    const table = tableAt(root, MYPY, source);
    if (!table) return [];
    const overrides = table.entries.get('overrides');
    const entries = new Map([...table.entries].filter(([name]) => name !== 'overrides'));
    return [
      { path: MYPY, table: { ...table, entries } },
      ...(overrides ? overridesOf(overrides, source) : []),
      ...[...PLUGINS.values()].flatMap((path) => foundAt(root, path, source)),
    ];
  },

  typeOf: (path, option) => (path[1] === 'mypy' ? mypyTypeOf(option) : pluginTypeOf(option)),
  combine: combineMypy,
  isIdle: isIdleOverride,
  layOut: layOutOverrides,
  warnOfTables: warnOfPatterns,
  whyMisplaced,
});
