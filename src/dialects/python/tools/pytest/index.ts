import { refuse } from '../../../../diagnostics/diagnostic';
import { PYPROJECT, SHARED_FILES } from '../../file-names';
import { optionTool } from '../../option-tool';
import { sectionsOfTables } from '../../option-tool/spec';
import { entriesOf } from '../ini-readers';
import { foundAt, tableAt } from '../tables';
import type { Tool } from '../tool';
import optionTypes from './option-types.json';
import { PACKAGE, RELEASES } from './releases';
import { rootdirHarm } from './rootdir';
import { INI_OPTIONS, NATIVE, typeOf } from './types';

export const pytest: Tool = optionTool({
  ...PACKAGE,
  ...RELEASES,
  files: ['pytest.toml', '.pytest.toml', 'pytest.ini', '.pytest.ini', PYPROJECT, 'tox.ini', 'setup.cfg'],
  countsIfEmpty: ['pytest.toml', '.pytest.toml', 'pytest.ini', '.pytest.ini'],
  output: PYPROJECT,
  reader: { usualHeader: '[pytest]', library: 'iniconfig', allowsRepeats: false, allowsByteOrderMark: true },
  tomlPaths: [NATIVE],
  onBadValue: 'stops',
  isMeantFor: (section) => /^(tool:)?pytest$/.test(section),
  typesFrom: optionTypes.release,
  ownSections: ['pytest'],
  programs: /^(py\.?test|pytest_addopts)$/,
  flags: { common: ['-c', '--inifile', '--config-file', '--config'], option: 'addopts' },
  newFileHarm: rootdirHarm,

  tablesOfIni({ sections: all, source }, fileName) {
    const sections = all.filter(({ name }) => name === (fileName === 'setup.cfg' ? 'tool:pytest' : 'pytest'));
    if (sections.length > 0 || !SHARED_FILES.includes(fileName))
      return [{ path: INI_OPTIONS, sections, entries: entriesOf(sections) }];
    const misnamed = all.find(({ name }) => name === 'pytest');
    if (misnamed) {
      const message = 'pytest stops at a [pytest] section in setup.cfg';
      refuse('ini-syntax', message, 'Write it as [tool:pytest].', source.placeAt(misnamed.header.offset));
    }
    return [];
  },

  tablesOfToml(root, source) {
    const table = tableAt(root, NATIVE, source);
    const iniOptions = foundAt(root, INI_OPTIONS, source);
    const entries = new Map([...(table?.entries ?? [])].filter(([name]) => name !== 'ini_options'));
    if (!table || entries.size === 0) return iniOptions;
    if (iniOptions[0]?.table.entries.size) {
      const message = 'pytest stops where both [tool.pytest] and [tool.pytest.ini_options] have options';
      refuse('toml-misread', message, 'Keep them in one of the two.', source.placeAt(table.offset));
    }
    return [{ path: NATIVE, table: { ...table, entries } }];
  },

  typeOf,
  combine: (tables) => sectionsOfTables(tables.map((table) => ({ ...table, path: INI_OPTIONS }))),
});
