import { dirname, join, relative } from 'node:path';
import { error, type FileDiagnostic } from '../../../../diagnostics/diagnostic';
import { hasEntry } from '../../../../files/read';
import { PYPROJECT } from '../../file-names';
import type { Neighbourhood } from '../tool';
import { ROOT_FROM_PYPROJECT } from './releases';

const TEST_FILE = /(^|\/)(test_[^/]*|[^/]*_test)\.py$/;
const SETUP_FILE = /(^|\/)setup\.py$/;
const CONFTEST = 'conftest.py';

/**
 * Finds a conftest.py that a new pyproject.toml would hide or wake. Without settings, pytest takes the nearest
 * pyproject.toml for its root, and loads no conftest.py above that.
 */
export function rootdirHarm(
  name: string,
  { folders, files, hasSettings, pathsIn }: Neighbourhood,
): FileDiagnostic | undefined {
  const [home] = folders;
  if (
    name !== PYPROJECT ||
    files.isPinnedBefore(ROOT_FROM_PYPROJECT) ||
    pathsIn(home, TEST_FILE).length === 0 ||
    folders.some(hasSettings)
  )
    return undefined;
  const oldRoot =
    folders.find((it) => hasEntry(it, PYPROJECT)) ?? folders.find((it) => hasEntry(it, 'setup.py'));
  const above = folders.slice(1, oldRoot === undefined ? undefined : folders.indexOf(oldRoot) + 1);
  const hidden = above.find((it) => hasEntry(it, CONFTEST));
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
  if (!hasEntry(home, CONFTEST) || folders.some((it) => hasEntry(it, PYPROJECT))) return undefined;
  const inner = pathsIn(home, SETUP_FILE)
    .map((path) => dirname(path))
    .find(
      (it) =>
        it !== home && !hasEntry(it, PYPROJECT) && !hasSettings(it) && pathsIn(it, TEST_FILE).length > 0,
    );
  return inner === undefined
    ? undefined
    : harm(`load the ${CONFTEST} here for the tests in ${relative('.', inner)} too`, inner);
}
