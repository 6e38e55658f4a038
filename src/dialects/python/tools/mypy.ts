import { PYPROJECT, SHARED_FILES } from '../file-names';
import { sectionReader } from './ini-readers';
import { assertFewSettings, combineMypy, MYPY, OVERRIDES, overridesOf } from './mypy-overrides';
import { mypyTypeOf, pluginTypeOf } from './mypy-types';
import { foundAt, type OldFault, tableAt, type Tool } from './tool';

/** These plugins open mypy's file themselves. Each has a section in INI, and a table in TOML. */
const PLUGINS = new Map([
  ['pydantic-mypy', ['tool', 'pydantic-mypy']],
  ['mypy.plugins.django-stubs', ['tool', 'django-stubs']],
]);

const PACKAGE = { name: 'mypy', packageName: 'mypy' };

/** An old plugin parses mypy's file as INI, whatever it is. It then fails, or silently loses its settings. */
function iniOnlyPlugin(packageName: string, module: RegExp, version: string): OldFault {
  return {
    fixedIn: { name: packageName, packageName, version, needsPython: '3.6' },
    fault: 'has a plugin for mypy that reads only INI',
    affects: ({ tables }) => module.test(tables[0]?.entries.get('plugins')?.text ?? ''),
  };
}

export const mypy: Tool = {
  ...PACKAGE,
  firstWithToml: { ...PACKAGE, version: '0.900' },
  firstWithSoundToml: { ...PACKAGE, version: '0.920', needsPython: '3.6' },
  oldFaults: [
    iniOnlyPlugin('pydantic', /\bpydantic\.mypy\b/, '1.9'),
    iniOnlyPlugin('django-stubs', /\bmypy_django_plugin\b/, '1.9'),
  ],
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
    assertFewSettings(
      others.reduce((sum, { modules = [], entries }) => sum + modules.length * entries.size, 0),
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
};
