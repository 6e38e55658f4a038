import { hasEntry } from '../../../../files/read';
import { PYPROJECT } from '../../file-names';
import { foundAt } from '../tables';
import type { Tool } from '../tool';
import { FIRST_WITH_TOML, PACKAGE } from './releases';
import { isToxSection, sectionsOf } from './sections';

function loadConverter(): typeof import('./converter') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a run that needs this code loads it
  return require('./converter') as typeof import('./converter');
}

const IN_PYPROJECT = ['tool', 'tox'];
/** By default, tox builds and installs a package in any folder that has one of these files. */
const PACKAGE_FILES = [PYPROJECT, 'setup.py', 'setup.cfg'];

export const tox: Tool = {
  ...PACKAGE,
  files: ['tox.ini', 'setup.cfg', PYPROJECT, 'tox.toml'],
  countsIfEmpty: ['tox.ini'],
  output: 'tox.toml',
  tomlPaths: [[]],
  iniStrings: { [PYPROJECT]: [...IN_PYPROJECT, 'legacy_tox_ini'] },
  reader: { usualHeader: '[tox]', library: 'configparser', allowsRepeats: false, allowsByteOrderMark: true },
  isMeantFor: isToxSection,
  ownSections: [],
  leftoverReason: 'tox does not read these settings, unless it is handed the file',
  firstWithToml: { ...PACKAGE, version: FIRST_WITH_TOML },
  programs: /^tox$/,
  flags: { own: /^TOX_CONFIG_FILE$/, common: ['-c', '--conf'] },
  projectFolder: /\{(toxinidir|tox_root)\}/,
  workFolders: /\.tox\b|\{tox\w*\}/,
  sectionReference: /\{\[([^\]\n]+)\]/g,
  loadModel: () => loadConverter().model,
  loadWriter: () => loadConverter().writer,

  newFileHarm(name, neighbourhood) {
    const isPackage = PACKAGE_FILES.some((it) => hasEntry(neighbourhood.folders[0], it));
    const config = PACKAGE_FILES.includes(name) && !isPackage ? neighbourhood.configName() : undefined;
    return config === undefined ? undefined : loadConverter().packageHarm(config, neighbourhood);
  },

  tablesOfIni(tree, fileName, isTaken) {
    const sections = sectionsOf(tree, fileName, isTaken);
    return sections.length > 0 ? [{ path: [], sections, entries: new Map() }] : [];
  },

  tablesOfToml: (root, source, fileName) =>
    source.text === '' ? [] : foundAt(root, fileName === PYPROJECT ? IN_PYPROJECT : [], source),
};
