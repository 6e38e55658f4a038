// A new pyproject.toml, or an INI that loses its sections, can change what other programs do.
import { dirname, join, relative } from 'node:path';
import { error, type FileDiagnostic, unlessRefused, warning } from '../../../diagnostics/diagnostic';
import { foldersUpTo } from '../../../files/paths';
import { readTextIfAny, statIfAny } from '../../../files/read';
import { SourceFile } from '../../../survey/source-file';
import { PYPROJECT, SHARED_FILES } from '../file-names';
import type { Target } from '../target/target';
import { pytest, ROOT_FROM_PYPROJECT } from '../tools/pytest';
import type { Folder } from '../verify/folder';
import type { CheckoutIndex } from './checkout-index';

const TEST_FILE = /(^|\/)(test_[^/]*|[^/]*_test)\.py$/;
const SETUP_FILE = /(^|\/)setup\.py$/;
const CONFTEST = 'conftest.py';

/** The harm that the first pyproject.toml of a folder would do, if any. */
export function newFileHarm(
  home: string,
  folderAt: (path: string) => Folder,
  index: CheckoutIndex,
  target: Target,
): FileDiagnostic | undefined {
  if (has(home, PYPROJECT)) return undefined;
  const movesRoot = target.holdsBefore(ROOT_FROM_PYPROJECT).every((hold) => 'python' in hold);
  return toxPackageHarm(home, folderAt(home)) ?? (movesRoot ? rootdirHarm(home, folderAt, index) : undefined);
}

function has(folder: string, name: string): boolean {
  return statIfAny(join(folder, name)) !== undefined;
}

/** tox builds and installs a package wherever it finds a pyproject.toml, a setup.py or a setup.cfg. */
function toxPackageHarm(home: string, folder: Folder): FileDiagnostic | undefined {
  if (has(home, 'setup.py') || has(home, 'setup.cfg')) return undefined;
  const name = ['tox.ini', 'tox.toml'].find((it) => has(home, it));
  const text = name && readTextIfAny(join(home, name));
  if (!name || !text || /^\s*(skipsdist|no_package)\s*[=:]\s*true/im.test(text)) return undefined;
  const sections = text.split(/^(?=\[)/m);
  const skips = (section: string): boolean =>
    /^(skip_install\s*[=:]\s*true|package\s*[=:]\s*"?skip)/im.test(section);
  const isBase = (section: string): boolean => /^\[(testenv|env_run_base)\]/.test(section);
  const environments = sections.filter((it) => isBase(it) || /^\[(testenv:|env\.)/.test(it));
  if (environments.every(skips) || environments.filter(isBase).some(skips)) return undefined;
  const message = `tox would start to build this folder as a package, once it has a ${PYPROJECT}`;
  const hint =
    name === 'tox.ini' ? 'Add no_package = true under [tox].' : 'Add no_package = true at the top.';
  return folder.inFile(name, error('new-pyproject', message, hint));
}

/** Where pytest finds no settings, the nearest pyproject.toml is its root, and it loads no conftest.py above that. */
function rootdirHarm(
  home: string,
  folderAt: (path: string) => Folder,
  index: CheckoutIndex,
): FileDiagnostic | undefined {
  const folders = foldersUpTo(home, index.checkout.folder);
  const hasSettings = (path: string): boolean =>
    unlessRefused(() => folderAt(path).chosenBy(pytest)) !== undefined;
  if (index.pathsIn(home, TEST_FILE).length === 0 || folders.some(hasSettings)) return undefined;
  const oldRoot = folders.find((it) => has(it, PYPROJECT)) ?? folders.find((it) => has(it, 'setup.py'));
  const above = folders.slice(1, oldRoot === undefined ? undefined : folders.indexOf(oldRoot) + 1);
  const hidden = above.find((it) => has(it, CONFTEST));
  const harm = (effect: string, folder: string): FileDiagnostic => ({
    file: join(home, PYPROJECT),
    ...error(
      'new-pyproject',
      `pytest would take this new file's folder for its rootdir, and ${effect}`,
      `Give pytest settings in ${relative('.', folder) || 'the top folder'}, such as an empty [tool.pytest.ini_options], so that its rootdir stays there.`,
    ),
  });
  if (hidden) return harm(`no longer load ${relative('.', join(hidden, CONFTEST))}`, oldRoot ?? hidden);

  // A package further down has been its own root, and would now get this folder's conftest.py too.
  if (!has(home, CONFTEST) || folders.some((it) => has(it, PYPROJECT))) return undefined;
  const inner = index
    .pathsIn(home, SETUP_FILE)
    .map((path) => dirname(path))
    .find(
      (it) =>
        it !== home && !has(it, PYPROJECT) && !hasSettings(it) && index.pathsIn(it, TEST_FILE).length > 0,
    );
  return inner === undefined
    ? undefined
    : harm(`load the ${CONFTEST} here for the tests in ${relative('.', inner)} too`, inner);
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
