/** The programs whose INI files have well-known names. */
const OWNERS: [name: RegExp, owner: string][] = [
  [/^setup\.cfg$/, 'setuptools and other Python tools'],
  [/^tox\.ini$/, 'tox'],
  [/^\.?pytest\.ini$/, 'pytest'],
  [/^\.?mypy\.ini$/, 'mypy'],
  [/^\.coveragerc$/, 'coverage.py'],
  [/^\.isort\.cfg$/, 'isort'],
  [
    /^\.(flake8|pycodestyle|pydocstyle|bandit|bumpversion\.cfg|style\.yapf|importlinter|pypirc)$/,
    'a Python tool',
  ],
  [/^\.?pylintrc$/, 'Pylint'],
  [/^alembic\.ini$/, 'Alembic'],
  [/^pip\.(ini|conf)$/, 'pip'],
  [/^(ansible|buildout|scrapy|airflow|luigi)\.cfg$/, 'the program of that name'],
  [/^(uwsgi|platformio|grafana|pgbouncer|odbc|odbcinst|my|wpt)\.(ini|cnf)$/, 'the program of that name'],
  [/^supervisord?\.(ini|conf)$/, 'Supervisor'],
  [/^(php|\.user)\.ini$/i, 'PHP'],
  [/^desktop\.ini$/i, 'Windows'],
  [/^\.editorconfig$/, 'EditorConfig'],
  [/^\.git(config|modules)$/, 'git'],
  [/^\.(npmrc|hgrc|buckconfig|flowconfig)$/, 'the program of that name'],
];

/** Who reads a file of this name, if that is neither Pants nor the user's own program. */
export function ownerOfConfig(name: string): string | undefined {
  const owner = OWNERS.find(([pattern]) => pattern.test(name))?.[1];
  return name === '.flake8' ? 'Flake8' : owner;
}
