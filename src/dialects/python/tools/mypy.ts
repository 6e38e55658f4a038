import { PYPROJECT, SHARED_FILES } from '../file-names';
import { sectionReader } from './ini-readers';
import { combineMypy, MYPY, OVERRIDES, overridesOf } from './mypy-overrides';
import { mypyTypeOf, pluginTypeOf } from './mypy-types';
import { foundAt, tableAt, type Tool } from './tool';

/** These plugins open mypy's file themselves. Each has a section in INI, and a table in TOML. */
const PLUGINS = new Map([
  ['pydantic-mypy', ['tool', 'pydantic-mypy']],
  ['mypy.plugins.django-stubs', ['tool', 'django-stubs']],
]);

export const mypy: Tool = {
  name: 'mypy',
  packageName: 'mypy',
  firstWithToml: '0.900',
  searchOrder: ['mypy.ini', '.mypy.ini', PYPROJECT, 'setup.cfg'],
  reader: { library: 'configparser', allowsRepeats: false, allowsByteOrderMark: false },
  tomlPaths: [MYPY, ...PLUGINS.values()],
  onBadValue: 'ignores it',
  onUnknownOption: 'ignores it',
  isMeantFor: (section) => /^mypy($|-)/.test(section) || PLUGINS.has(section),

  tablesOfIni(tree, fileName) {
    const read = sectionReader(tree);
    const [main = { path: MYPY, sections: [], entries: new Map() }] = read('mypy', MYPY);
    if (main.sections.length === 0 && SHARED_FILES.includes(fileName)) return [];
    const others = tree.sections.flatMap(({ name }) => {
      const plugin = PLUGINS.get(name);
      if (plugin) return read(name, plugin);
      if (!name.startsWith('mypy-')) return [];
      return read(name, OVERRIDES).map((table) => ({
        ...table,
        modules: name.slice('mypy-'.length).split(','),
      }));
    });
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
};
