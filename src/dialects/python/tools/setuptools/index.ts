import { PYPROJECT } from '../../file-names';
import { foundAt } from '../tables';
import type { Tool } from '../tool';
import { PACKAGE, PROJECT_TABLE } from './releases';
import { isOwnSection, READER } from './sections';

function loadConverter(): typeof import('./converter') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a run that needs this code loads it
  return require('./converter') as typeof import('./converter');
}

export const setuptools: Tool = {
  ...PACKAGE,
  files: ['setup.cfg', PYPROJECT],
  merges: true,
  countsIfEmpty: [],
  output: PYPROJECT,
  tomlPaths: [['project'], ['tool', 'setuptools'], ['build-system']],
  reader: READER,
  isMeantFor: isOwnSection,
  ownSections: [],
  firstWithToml: PROJECT_TABLE,
  programs: /^setuptools$/,
  flags: {},
  otherReaders:
    /read_configuration|bump2?version:(file|glob)|pip[- ]compile|setup\.cfg:\w|^\s*(src|filename|path) *= *["']?setup\.cfg/,
  leftoverReason: 'these keys have no safe equivalent in pyproject.toml',
  loadModel: () => loadConverter().model,
  loadWriter: () => loadConverter().writer,

  tablesOfIni(tree) {
    const sections = tree.sections.filter(({ name }) => isOwnSection(name));
    return sections.length > 0 ? [{ path: ['project'], sections, entries: new Map() }] : [];
  },

  tablesOfToml: (root, source) => foundAt(root, ['project'], source),
};
