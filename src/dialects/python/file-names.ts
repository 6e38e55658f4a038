export const PYPROJECT = 'pyproject.toml';

/** Files that several programs keep their sections in. */
export const SHARED_FILES = ['setup.cfg', 'tox.ini'];
