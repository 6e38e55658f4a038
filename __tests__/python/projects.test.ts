import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { codesOf, git, ini2toml, makeCheckout, reportOf } from '../support/cli';
import { makeFolder, namesIn, read, snapshot, writeFiles } from '../support/folders';

const PYTHON = ['--dialect', 'python', '.'];
const FINISH = [...PYTHON, '--update-references', '--delete-ini'];
const PYTEST = '[pytest]\n# Why.\ntestpaths = tests\n';
const MYPY = '[mypy]\nstrict = True\n';
const COVERAGE = '[run]\nbranch = True\n';
const SHARED = `[metadata]\nname = shop\n\n# Strict.\n${MYPY}\n[coverage:run]\nbranch = True\n\n[isort]\nprofile = black\n\n[tool:pytest]\nlog_cli = 1\n\n# Lint.\n[flake8]\nselect = E\n`;
const STAYING = '[metadata]\nname = shop\n\n# Lint.\n[flake8]\nselect = E\n';

function expectRefusal(files: Record<string, string>, code: string, flags = FINISH) {
  const folder = makeCheckout(files);
  const before = snapshot(folder);
  const report = reportOf(folder, flags);
  expect([report.exitCode, snapshot(folder)]).toEqual([2, before]);
  expect(codesOf(report)).toContain(code);
  return { folder, report };
}

describe('a project', () => {
  test('loses only what moved, and a second run and a check find nothing to do', () => {
    const folder = makeCheckout({ 'setup.cfg': SHARED, 'sub/tox.ini': PYTEST, 'other/setup.cfg': STAYING });
    const report = reportOf(folder, FINISH);
    expect(report.files).toMatchObject([
      {
        ini: 'setup.cfg',
        toml: 'pyproject.toml',
        sections: ['mypy', 'coverage:run', 'isort', 'tool:pytest'],
        sectionsRemoved: true,
      },
      { ini: 'sub/tox.ini', iniDeleted: true },
    ]);
    expect(codesOf(report)).toEqual(['needs-toml-extra', 'sections-stay']);
    expect(namesIn(folder)).toEqual(['other/setup.cfg', 'pyproject.toml', 'setup.cfg', 'sub/pyproject.toml']);
    expect(read(folder, 'setup.cfg')).toBe(STAYING);
    expect(read(folder, 'pyproject.toml')).toMatch(/^# Strict\.\n\[tool\.mypy\]/);
    const after = snapshot(folder);
    for (const flags of [FINISH, [...PYTHON, '--check']]) expect(ini2toml(folder, flags).status).toBe(0);
    expect(snapshot(folder)).toEqual(after);
  });

  test('ends the same in two steps as in one, and as by the patch of a dry run', () => {
    const files = {
      'setup.cfg': SHARED,
      'pytest.ini': PYTEST,
      'pyproject.toml': '[project]',
      Makefile: 'a:\n\tmypy --config-file setup.cfg\n',
    };
    const [atOnce, inSteps, patched] = [0, 1, 2].map(() => makeCheckout(files));
    ini2toml(atOnce, FINISH);
    expect(codesOf(reportOf(inSteps, PYTHON))).toContain('ini-kept');
    expect(ini2toml(inSteps, [...PYTHON, '--check']).status).toBe(0);
    ini2toml(inSteps, FINISH);
    git(patched, ['apply'], ini2toml(patched, [...FINISH, '--dry-run']).stdout);
    expect(read(atOnce, 'Makefile')).toContain('pyproject.toml');
    expect([snapshot(inSteps), snapshot(patched)]).toEqual([snapshot(atOnce), snapshot(atOnce)]);
  });

  test.each([
    ['CRLF', (text: string) => Buffer.from(text.replaceAll('\n', '\r\n')), []],
    [
      'Latin-1',
      (text: string) => Buffer.from(text.replace('shop', 'café'), 'latin1'),
      ['--encoding', 'latin1'],
    ],
  ])('in %s keeps the bytes that stay', (_, save, flags) => {
    const folder = makeCheckout({ 'setup.cfg': save(SHARED) });
    expect(ini2toml(folder, [...FINISH, ...flags]).status).toBe(0);
    expect(snapshot(folder)['setup.cfg']).toBe(save(STAYING).toString('latin1'));
  });

  test('is refused whole for one broken file, and the next project is not', () => {
    const folder = makeCheckout({
      'a/pytest.ini': PYTEST,
      'a/mypy.ini': '[mypy]\nx',
      'b/pytest.ini': PYTEST,
    });
    const { status, stderr } = ini2toml(folder, FINISH);
    expect([status, stderr.match(/a\/mypy\.ini:2:1: error/g)?.length]).toEqual([2, 1]);
    expect(namesIn(folder)).toEqual(['a/mypy.ini', 'a/pytest.ini', 'b/pyproject.toml']);
  });

  test('prints one TOML for all its files, and converts standard input', () => {
    const folder = makeFolder({ 'pytest.ini': PYTEST, 'mypy.ini': MYPY });
    expect(ini2toml(folder, [...PYTHON, '--stdout']).stdout).toBe(
      '[tool.mypy]\nstrict = true\n\n[tool.pytest.ini_options]\n# Why.\ntestpaths = ["tests"]\n',
    );
    expect(ini2toml(folder, ['--dialect', 'python', '-'], { input: COVERAGE }).stdout).toBe(
      '[tool.coverage.run]\nbranch = true\n',
    );
  });
});

describe('the dialect', () => {
  test('follows from a named file, and not from a folder', () => {
    const folder = makeCheckout({ 'pytest.ini': PYTEST, 'mypy.ini': MYPY });
    expect(ini2toml(folder, ['.'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--dialect python'),
    });
    expect(reportOf(folder, ['pytest.ini', '--delete-ini'])).toMatchObject({ ok: true, dialect: 'python' });
    expect(namesIn(folder)).toEqual(['mypy.ini', 'pyproject.toml']);
  });

  test('does not move a file that no tool looks for', () => {
    expectRefusal({ 'strict.ini': MYPY }, 'foreign-config', ['--dialect', 'python', 'strict.ini']);
  });

  test('takes a missing file for migrated only if its tool has a table', () => {
    const folder = makeFolder({ 'pyproject.toml': '[tool.mypy]\n' });
    expect(['mypy.ini', 'pytest.ini'].map((name) => codesOf(reportOf(folder, [name])))).toEqual([
      ['already-migrated'],
      ['read-failed'],
    ]);
  });

  test('says so where a named file has nothing to move', () => {
    expect(reportOf(makeFolder({ 'setup.cfg': STAYING }), ['setup.cfg'])).toMatchObject({
      ok: true,
      diagnostics: [{ code: 'nothing-to-move' }],
    });
  });
});

describe('a table that is there already', () => {
  const pyproject =
    '[a]\n# Mine.\n[tool.mypy]\nstrict = false\n\n[[tool.mypy.overrides]]\nmodule = "a"\n\n# Black.\n[tool.black]\n';

  test('is shown where it differs, and --force replaces it alone', () => {
    const { folder, report } = expectRefusal(
      { 'mypy.ini': MYPY, 'pytest.ini': '', 'pyproject.toml': pyproject },
      'toml-differs',
    );
    expect(report.files[0].proof.differences[0]).toMatchObject({
      option: 'strict',
      ini: { line: 2 },
      toml: { line: 4 },
    });
    expect(ini2toml(folder, ['mypy.ini', '--force']).status).toBe(0);
    expect(read(folder, 'pyproject.toml')).toBe(
      '[a]\n# Mine.\n[tool.mypy]\nstrict = true\n\n# Black.\n[tool.black]\n',
    );
  });

  test('gets the comments that would go with the INI', () => {
    const table = '[tool.pytest.ini_options]\ntestpaths = "tests"\n';
    const folder = makeCheckout({ 'pytest.ini': PYTEST, 'pyproject.toml': table });
    expect(ini2toml(folder, FINISH).status).toBe(0);
    expect(read(folder, 'pyproject.toml')).toMatch(
      /^\[tool.pytest.ini_options\]\ntestpaths = "tests"\n\n#.*\n# Why\.\n$/,
    );
  });

  test('fails the check once either file drifts, whichever file the hook passes', () => {
    const folder = makeCheckout({ 'setup.cfg': SHARED });
    ini2toml(folder, ['setup.cfg']);
    writeFiles(folder, { 'setup.cfg': SHARED.replace('black', 'django') });
    for (const name of ['setup.cfg', 'pyproject.toml'])
      expect(ini2toml(folder, ['--check', name])).toMatchObject({
        status: 1,
        stdout: expect.stringContaining('[tool.isort] profile'),
      });
  });
});

describe('a dead section', () => {
  test('is not moved, and becomes a comment before it could come alive', () => {
    const folder = makeCheckout({ '.coveragerc': COVERAGE, 'tox.ini': '[tox]\n[coverage:run]\ntimid = 1\n' });
    expect(codesOf(reportOf(folder, ['.coveragerc', '--delete-ini']))).toContain('dead-section');
    expect(read(folder, 'pyproject.toml')).toBe('[tool.coverage.run]\nbranch = true\n');
    expect(read(folder, 'tox.ini')).toMatch(/^\[tox\]\n#.*\n# \[coverage:run\]\n# timid = 1\n$/);
  });

  test.each([
    [{ 'pytest.ini': PYTEST, '.pytest.ini': '' }],
    [{ '.coveragerc': COVERAGE, '.coveragerc.toml': '' }],
    [
      {
        '.coveragerc': COVERAGE,
        'tox.ini': '[coverage:run]\ntimid = 1\n',
        'ci.sh': 'coverage run --rcfile=tox.ini',
      },
    ],
  ])('that would come alive is an obstacle: %j', (files) => {
    expectRefusal(files, 'dead-section');
  });
});

describe('a flag that names the file', () => {
  const statusesOf = (cases: string[][], files: Record<string, string>) => {
    const all = cases.flatMap(([name, text], index) =>
      Object.entries({ ...files, [name]: `${text}\n` }).map(([file, it]) => [`${index}/${file}`, it]),
    );
    const { references } = reportOf(makeFolder(Object.fromEntries(all)), [
      ...PYTHON,
      '--update-references',
      '--dry-run',
    ]);
    return cases.map(([name, text], index) => {
      const reference = references.find(({ file }) => file === `${index}/${name}`);
      return [name, text, reference?.status === 'updated' ? 'updated' : reference?.class];
    });
  };
  const script = (expected: string, ...lines: string[]) => lines.map((line) => ['ci.sh', line, expected]);

  test('is renamed for a file that stays, if it is the flag of a tool that moves', () => {
    const cases = [
      ...script(
        'updated',
        'pytest -c setup.cfg',
        'py.test --inifile=setup.cfg',
        'python -m pytest --config-file ./setup.cfg',
        'PYTEST_ADDOPTS="-c setup.cfg"',
      ),
      ...script(
        'updated',
        'mypy --config-file setup.cfg',
        'dmypy run -- --config=setup.cfg',
        'mypy a \\\n  --config-file "$ROOT/setup.cfg"',
        'stubtest --mypy-config-file setup.cfg',
      ),
      ...script(
        'updated',
        'coverage run --rcfile=setup.cfg',
        'coveralls --rcfile setup.cfg',
        'x --cov-config setup.cfg',
        'export COVERAGE_RCFILE=setup.cfg',
        'COVERAGE_PROCESS_START=setup.cfg x',
      ),
      ...script(
        'updated',
        'isort --settings-path setup.cfg',
        'x --settings-file=setup.cfg',
        'isort --sp setup.cfg',
        'isort --settings setup.cfg',
      ),
      ['tox.ini', '[testenv]\ncommands = mypy --config-file {toxinidir}/setup.cfg', 'updated'],
      ['.pre-commit-config.yaml', '- id: mypy\n  files: a\n  args: [--config-file, setup.cfg]', 'updated'],
      [
        '.pre-commit-config.yaml',
        '- id: mypy\n  args:\n    - --strict\n    - --config-file=setup.cfg',
        'updated',
      ],
      ['ci.yml', 'env:\n  COVERAGE_RCFILE: setup.cfg', 'updated'],
      ['noxfile.py', 'session.run(\n  "mypy",\n  "--config-file",\n  "setup.cfg",\n)', 'updated'],
      ['run.py', 'Coverage(config_file="setup.cfg")', 'updated'],
      ...script(
        'leave',
        'flake8 --config setup.cfg',
        'mypy a && pylint --rcfile=setup.cfg',
        'grep version setup.cfg',
        'md5sum setup.cfg',
      ),
      ['.pre-commit-config.yaml', '- id: mypy\n- id: flake8\n  args: [--config=setup.cfg]', 'leave'],
      ['MANIFEST.in', 'include setup.cfg', 'leave'],
      ['README.md', 'The version is in setup.cfg.', 'leave'],
      ['README.md', 'We set mypy up in setup.cfg.', 'review'],
      ...script(
        'obstacle',
        'mypy a\n$CHECK --config-file setup.cfg',
        'grep log_cli setup.cfg',
        'F=setup.cfg\nexport F\nmypy --config-file $F',
      ),
      ['Dockerfile', 'COPY setup.cfg /app/', 'obstacle'],
      ['conf.py', 'import configparser\np.read("setup.cfg")\np["tool:pytest"]', 'obstacle'],
    ];
    expect(statusesOf(cases, { 'setup.cfg': SHARED })).toEqual(cases);
  });

  test('is renamed for a file that goes, and pyproject.toml is never left out', () => {
    const cases = [
      ...script('updated', '$CHECK --config-file mypy.ini'),
      ['MANIFEST.in', 'include pyproject.toml mypy.ini', 'updated'],
      ['MANIFEST.in', 'exclude mypy.ini', 'leave'],
      ['MANIFEST.in', 'include *.ini', 'leave'],
      ['.gitattributes', 'mypy.ini export-ignore', 'leave'],
      ['ci.yml', 'paths-ignore:\n  - mypy.ini', 'leave'],
      ['pyproject.toml', '[tool.check-manifest]\nignore = [\n  "mypy.ini",\n]', 'leave'],
      ['pyproject.toml', '# See mypy.ini.', 'review'],
      ['README.md', 'See mypy.ini and tox.ini.', 'review'],
      ...script(
        'obstacle',
        'mv mypy.ini out/',
        'pytest -c mypy.ini',
        'pytest --mypy-ini-file=mypy.ini',
        'cp *.ini out/',
      ),
      ['a.py', 'open("mypy.ini")', 'obstacle'],
    ];
    expect(statusesOf(cases, { 'mypy.ini': MYPY })).toEqual(cases);
  });

  test('is renamed in addopts as that moves, and the kept INI still passes the check', () => {
    const folder = makeCheckout({
      'pytest.ini': '[pytest]\naddopts = --cov-config setup.cfg\n',
      'setup.cfg': '[coverage:run]\nbranch = 1\n',
    });
    ini2toml(folder, PYTHON);
    expect(read(folder, 'pyproject.toml')).toContain('"--cov-config pyproject.toml"');
    expect(ini2toml(folder, [...PYTHON, '--check']).status).toBe(0);
  });

  test('is renamed in a table that moved earlier', () => {
    const folder = makeCheckout({
      'pytest.ini': '[pytest]\naddopts = --cov-config=.coveragerc\n',
      '.coveragerc': COVERAGE,
    });
    ini2toml(folder, ['pytest.ini', '--delete-ini']);
    expect(read(folder, 'pyproject.toml')).toContain('=.coveragerc');
    ini2toml(folder, FINISH);
    expect(read(folder, 'pyproject.toml')).toContain('"--cov-config=pyproject.toml"');
  });
});

describe('obstacles', () => {
  test('a tool that is held to a release without TOML', () => {
    const cases: [string, string, boolean][] = [
      ['requirements.txt', 'pytest==5.4.3', true],
      ['requirements/test.in', 'PyTest >=4, <6', true],
      ['requirements.txt', 'pytest~=5.0', true],
      ['requirements.txt', 'isort==4.*', true],
      ['requirements.txt', 'isort==5.0.8', true],
      ['setup.py', "tests_require=['coverage[x]<=4.5']", true],
      ['tox.ini', '[testenv]\ndeps = old: mypy==0.812', true],
      ['pyproject.toml', '[tool.poetry.dev-dependencies]\npytest = "^5.2"', true],
      ['Pipfile', 'mypy = {version = "==0.782"}', true],
      ['poetry.lock', '[[package]]\nname = "pytest"\nversion = "5.4.3"', true],
      ['Pipfile.lock', '{"develop": {"coverage": {\n"hashes": [],\n"version": "==4.5.4"}}}', true],
      ['environment.yml', 'dependencies:\n  - pytest=5', true],
      ['.pre-commit-config.yaml', '- repo: https://example.invalid/mirrors-mypy\n  rev: v0.812', true],
      [
        'requirements.txt',
        'pytest==6\npytest>=4\npytest<7\npytest!=5.0\nisort~=5.0\nisort==5.*\nmypy==0.991\nmypy==1.0',
        false,
      ],
      ['requirements.txt', 'pytest-cov==2.8\nflake8-isort==4.0\nmypy-extensions==0.4\n# pytest==4', false],
      ['pyproject.toml', '[tool.poetry.dev-dependencies]\nisort = "^5.0"\npytest = "^5 || ^6"', false],
      ['inner/setup.py', "['pytest<5']", false],
    ];
    const files = cases.flatMap(([name, text], index) => [
      [`${index}/setup.cfg`, SHARED],
      [`${index}/${name}`, `${text}\n`],
    ]);
    const report = reportOf(makeFolder(Object.fromEntries(files)), [...PYTHON, '--dry-run']);
    const isHeld = (index: number) =>
      report.files
        .find(({ ini }) => ini === `${index}/setup.cfg`)
        .diagnostics.some(({ code }) => code === 'old-tool');
    expect(cases.map(([name, text], index) => [name, text, isHeld(index)])).toEqual(cases);
    expectRefusal({ 'pytest.ini': PYTEST, 'requirements.txt': 'pytest<6' }, 'old-tool');
  });

  test("another program's section in a tool's own file, which --force keeps as a comment", () => {
    const { folder } = expectRefusal(
      { 'pytest.ini': `${PYTEST}[pytest-watch]\nclear = 1\n` },
      'foreign-section',
    );
    ini2toml(folder, [...FINISH, '--force']);
    expect(read(folder, 'pyproject.toml')).toContain('# [pytest-watch]\n# clear = 1\n');
  });

  test('a plugin of mypy that would lose its section, even with the INI kept', () => {
    expectRefusal({ 'setup.cfg': `${MYPY}[mypy.plugins.shop]\na = 1\n` }, 'foreign-section', PYTHON);
  });

  test('a section that would join the value above it', () => {
    expectRefusal({ 'setup.cfg': '[a]\nx = 1\n[mypy]\n  [b]\n  y = 2\n' }, 'unproved');
  });

  test('a shared file that is a link', () => {
    const folder = makeCheckout({ 'common.cfg': SHARED });
    symlinkSync('common.cfg', join(folder, 'setup.cfg'));
    expect([ini2toml(folder, FINISH).status, read(folder, 'common.cfg')]).toEqual([2, SHARED]);
  });

  test('an INI that git ignores, even with --force', () => {
    const flags = ['pytest.ini', 'mypy.ini', '--update-references', '--force'];
    expectRefusal(
      { 'pytest.ini': PYTEST, 'mypy.ini': MYPY, '.gitignore': 'pytest.ini\n' },
      'git-ignore',
      flags,
    );
  });
});

test.each([
  [{ 'setup.py': 'import numpy\n' }, ['new-pyproject', 'needs-toml-extra']],
  [{ 'requirements.txt': 'coverage[toml]\n', '.dockerignore': '.coveragerc\n' }, []],
  [
    {
      'requirements.txt': 'coverage[toml]\n',
      '.dockerignore': '.coveragerc\n',
      '.coveragerc': '[run]\ncommand_line = a --token=abc\n',
    },
    ['package-ignore'],
  ],
  [{ 'requirements.txt': 'pytest-cov\n' }, []],
  [{ 'pyproject.toml': '[project]\nrequires-python = ">=3.11"\n', 'setup.py': '' }, []],
])('beside %j it warns of %j', (files, codes) => {
  const report = reportOf(makeCheckout({ '.coveragerc': COVERAGE, ...files }), FINISH);
  expect([report.ok, codesOf(report)]).toEqual([true, codes]);
});

test.each([
  ['shares no option with its table is dead', 'multi_line_output = 4', 0, 'dead-section'],
  ['has drifted from its table fails', 'profile = google', 1, 'toml-differs'],
  ['has a misspelt name fails', 'profle = black', 1, 'toml-differs'],
  ['has gained an option fails', 'profile = black\nline_length = 9', 1, 'toml-differs'],
])('in a check, a hidden section that %s', (_, options, exitCode, code) => {
  const folder = makeCheckout({
    'setup.cfg': `[isort]\n${options}\n[tool:pytest]\naddopts = -ra\n`,
    'pyproject.toml': '[tool.isort]\nprofile = "black"\n[tool.pytest.ini_options]\naddopts = "-ra"\n',
  });
  const report = reportOf(folder, ['--check', '--dialect', 'python', '.']);
  expect([report.exitCode, codesOf(report)]).toEqual([exitCode, [code]]);
});
