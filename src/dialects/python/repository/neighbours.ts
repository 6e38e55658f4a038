// A new pyproject.toml, or an INI that loses its sections, can change what other programs do.
import { error, type FileDiagnostic, unlessRefused, warning } from '../../../diagnostics/diagnostic';
import { isTomlPath } from '../../../files/paired-paths';
import { foldersUpTo } from '../../../files/paths';
import { hasEntry } from '../../../files/read';
import { SourceFile } from '../../../survey/source-file';
import { PYPROJECT, SHARED_FILES } from '../file-names';
import type { FolderDraft } from '../rewrite/migrate-folder';
import type { Target } from '../target/target';
import { ALL_TOOLS } from '../tools';
import type { Tool } from '../tools/tool';
import type { WholeIni, TomlText } from '../tools/whole-converter';
import type { Folder } from '../verify/folder';
import type { CheckoutIndex } from './checkout-index';

/** The harm that a folder's first pyproject.toml would do, if the draft creates that file. */
export function newFileHarm(
  home: string,
  { outputs }: FolderDraft,
  folderAt: (path: string) => Folder,
  index: CheckoutIndex,
  target: Target,
): FileDiagnostic | undefined {
  if (!outputs.has(PYPROJECT) || hasEntry(home, PYPROJECT)) return undefined;
  const harms = ALL_TOOLS.map((tool) =>
    tool.newFileHarm?.({
      folders: [home, ...foldersUpTo(home, index.checkout.folder).slice(1)],
      hasSettings: (path) => Boolean(unlessRefused(() => folderAt(path).filesReadBy(tool).length)),
      pathsIn: (folder, pattern) => index.pathsIn(folder, pattern),
      isPinnedBefore: (release) => target.isPinnedBefore(release),
    }),
  );
  return toxPackageHarm(home, folderAt(home)) ?? harms.find(Boolean);
}

/** tox builds and installs a package wherever it finds a pyproject.toml, a setup.py or a setup.cfg. */
export function toxPackageHarm(home: string, folder: Folder): FileDiagnostic | undefined {
  if (hasEntry(home, 'setup.py') || hasEntry(home, 'setup.cfg')) return undefined;
  const tox = ALL_TOOLS.find(({ ownsSharedFile }) => ownsSharedFile) as Tool;
  const [name] = unlessRefused(() => folder.filesReadBy(tox)) ?? [];
  // A tox.ini may be there only for the sections of other tools.
  if (name === undefined || !(isTomlPath(name) || folder.hasSectionFor(name, tox))) return undefined;
  const config = (): WholeIni | TomlText =>
    isTomlPath(name) ? folder.tomlFile(name) : { tree: folder.treeOf(name, tox), fileName: name, folder };
  // A config that cannot be worked out may well start to build.
  if (unlessRefused(() => tox.loadConverter?.().startsPackage?.(config())) === false) return undefined;
  const message = `tox would start to build this folder as a package, once it has a ${PYPROJECT}`;
  const hint =
    name === 'tox.ini' ? 'Add no_package = true under [tox].' : 'Add no_package = true at the top.';
  return folder.inFile(name, error('new-pyproject', message, hint));
}

/** tox can take a value from any section of its file, as in `{[pytest]testpaths}`. */
export function toxReferenceObstacles(
  folder: Folder,
  fileName: string,
  goneSections: string[],
): FileDiagnostic[] {
  const text = SHARED_FILES.includes(fileName) ? (folder.textOf(fileName) ?? '') : '';
  const source = new SourceFile({ path: fileName, text, encoding: 'utf8' }, '');
  return source
    .inCode(/\{\[([^\]\n]+)\]/g)
    .filter(([, section = '']) => goneSections.includes(section))
    .map(({ 1: section, index }) =>
      folder.inFile(
        fileName,
        warning(
          'foreign-section',
          `tox takes a value from [${section}], and would not find it in ${PYPROJECT}`,
          'Write the value out here.',
          source.placeAt(index),
        ),
      ),
    );
}
