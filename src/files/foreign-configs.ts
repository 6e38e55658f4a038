/** INI files of other tools, and where each tool wants its TOML. */
export const FOREIGN_CONFIGS: ReadonlyMap<string, string> = new Map([
  ['setup.cfg', 'setuptools reads [project] and [tool.setuptools] in pyproject.toml'],
  ['tox.ini', 'tox reads [tool.tox] in pyproject.toml'],
  ['pytest.ini', 'pytest reads [tool.pytest.ini_options] in pyproject.toml'],
  ['mypy.ini', 'mypy reads [tool.mypy] in pyproject.toml'],
]);
