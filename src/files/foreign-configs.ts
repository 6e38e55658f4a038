/** Well-known names of INI files. The Pants and Node dialects pass these over without loading any other dialect. */
const OWNERS: [name: RegExp, owner: string][] = [
  [/^(setup\.cfg|tox\.ini|\.?(pytest|mypy)\.ini|\.coveragerc|\.isort\.cfg|\.pypirc)$/, 'a Python tool'],
  [/^\.(pycodestyle|pydocstyle|bandit|bumpversion\.cfg|style\.yapf|importlinter)$/, 'a Python tool'],
  [/^\.flake8$/, 'Flake8'],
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
  return OWNERS.find(([pattern]) => pattern.test(name))?.[1];
}
