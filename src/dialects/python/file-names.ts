import { dirname, join } from 'node:path';

export const PYPROJECT = 'pyproject.toml';

/** Files that several programs keep their sections in. */
export const SHARED_FILES = ['setup.cfg', 'tox.ini'];

export const INI_FILES = [
  ...SHARED_FILES,
  '.pytest.ini',
  'pytest.ini',
  '.mypy.ini',
  'mypy.ini',
  '.coveragerc',
  '.isort.cfg',
];

export function pyprojectBeside(ini: string): string {
  return join(dirname(ini), PYPROJECT);
}
