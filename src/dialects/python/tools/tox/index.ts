import { PYPROJECT } from '../../file-names';
import { foundAt } from '../tables';
import type { Tool } from '../tool';
import { PACKAGE, FIRST_WITH_TOML } from './releases';
import { isToxSection, sectionsOf } from './sections';

export const tox: Tool = {
  ...PACKAGE,
  files: ['tox.ini', 'setup.cfg', PYPROJECT, 'tox.toml'],
  ownsSharedFile: 'tox.ini',
  output: 'tox.toml',
  tomlPaths: [[]],
  holdsCommands: true,
  otherTable: { file: PYPROJECT, path: ['tool', 'tox'], iniKey: 'legacy_tox_ini' },
  reader: { library: 'configparser', allowsRepeats: false, allowsByteOrderMark: true },
  isMeantFor: isToxSection,
  ownSections: [],
  firstWithToml: { ...PACKAGE, version: FIRST_WITH_TOML },
  programs: /^tox$/,
  flags: { own: /^TOX_CONFIG_FILE$/, common: ['-c', '--conf'] },
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a run that moves tox loads this code
  loadConverter: () => (require('./converter') as typeof import('./converter')).converter,

  tablesOfIni(tree, fileName) {
    const sections = sectionsOf(tree, fileName);
    return sections.length > 0 ? [{ path: [], sections, entries: new Map() }] : [];
  },

  tablesOfToml: (root, source) => (source.text === '' ? [] : foundAt(root, [], source)),
};
