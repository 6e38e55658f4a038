import { migrate, resolve, verify } from '../../src';
import { codesOf, filesReadBy, ini2toml, makeCheckout, reportOf } from '../support/cli';
import { namesIn, read, snapshot, writeFiles } from '../support/folders';

const TOX = { tools: ['tox'] };
const FINISH = ['--tools', 'tox', '.', '--update-references', '--delete-ini'];
const PROJECT = '[project]\nname = "shop"\nrequires-python = ">=3.11"\n';
const CORE = '[tox]\nenvlist = py312, lint\n';
const MATRIX = '[tox]\nenvlist = py312-dj{4,5}\n\n[testenv]\ndeps =\n    dj4: Django<5\n    dj5: Django<6\n';

const errorOf = (ini: string) => migrate(ini, TOX).diagnostics.find(({ severity }) => severity === 'error');
const obstaclesOf = (report) =>
  report.files.flatMap(({ diagnostics }) => diagnostics.filter(({ isObstacle }) => isObstacle));
const workflow = (steps: string) =>
  `on: push\njobs:\n  test:\n    strategy:\n      matrix:\n        python: ["3.9", "3.12"]\n    steps:\n      - uses: actions/setup-python@v5\n        with:\n          python-version: \${{ matrix.python }}\n${steps}`;

describe('the TOML', () => {
  test.each([
    [
      'old names',
      'usedevelop = True\nchangedir = {toxinidir}/a',
      'use_develop = true\nchange_dir = "{tox_root}/a"',
    ],
    ['a prefix', 'commands = -rm "a b"', 'commands = [["-", "rm", "a b"]]'],
    ['a variable', 'setenv =\n  # Why.\n  A = 1', '# Why.\nset_env.A = "1"'],
    [
      'neighbours with one condition',
      'deps =\n  lint: a\n  lint: b',
      'deps = [{ replace = "if", condition = "factor.lint", then = ["a", "b"], extend = true }]',
    ],
  ])('spells %s', (_, ini, toml) => {
    expect(migrate(`${CORE}\n[testenv]\n${ini}\n`, TOX).toml).toContain(`[env_run_base]\n${toml}\n`);
  });

  test('a key with no line that can apply becomes a comment', () => {
    const { toml } = migrate(`${CORE}[testenv]\ndeps = a\n[testenv:lint]\ndeps =\n  py312: b\n`, TOX);
    expect(toml).toMatch(/\[env\.lint\]\n# No line .*\n# deps =\n/);
  });

  test('a command of many variables is compared a few words at a time', () => {
    const variables = [...'ABCDEFGHIJKL'].map((name) => `{env:${name}:}`).join(' ');
    const ini = `${CORE}[testenv]\ncommands = run ${variables} "{env:M:a} {env:N:b}"\n`;
    const { toml } = migrate(ini, TOX);
    expect(verify(ini, toml, TOX).proof.differences).toEqual([]);
    expect(verify(ini, toml.replace('{env:L}', '{env:K}'), TOX).proof.differences).toHaveLength(1);
  });

  test('a set_env with a reference and a file is refused, since no order of the two is exact', () => {
    const ini = `${CORE}[base]\nsetenv = B=1\n[testenv]\nsetenv =\n  {[base]setenv}\n  file|.env\n`;
    expect(errorOf(ini)).toMatchObject({ code: 'unproved', line: 6 });
  });

  test('a substitution of base_python shows how that is spelled, which the proof must then keep', () => {
    const ini = (python) => `${CORE}[testenv]\ndescription = under {basepython}\nbasepython =${python}\n`;
    expect(errorOf(ini('\n  py312: python3.12'))).toMatchObject({ code: 'unproved', line: 4 });
    const { toml } = migrate(ini(' python3'), TOX);
    expect(verify(ini(' python3'), toml, TOX).ok).toBe(true);
    expect(verify(ini(' python3'), toml.replace('"python3"', '"py3"'), TOX).ok).toBe(false);
  });

  test.each([
    ['CRLF', MATRIX.replaceAll('\n', '\r\n')],
    ['lone CR', MATRIX.replaceAll('\n', '\r')],
    ['a byte-order mark', `\uFEFF${MATRIX}`],
  ])('%s gives the same TOML', (_, ini) => {
    expect(migrate(ini, TOX).toml).toBe(migrate(MATRIX, TOX).toml);
  });

  test.each([
    ['commands = make {posargs:docs/}html', 'unproved', 4, /whole argument/],
    ['skip_install = {env:SKIP:true}', 'unproved', 4, /true or false/],
    ['skip_install = maybe', 'unreadable-option', 4, /Fix/],
    ['[docker:db]\nimage = postgres', 'unsupported-value', 4, /Keep the INI/],
    [`[testenv:${'{a,b,c,d,e,f}'.repeat(12)}]`, 'limit-exceeded', 4, /fewer/],
  ])('refuses %s', (text, code, line, hint) => {
    expect(errorOf(`${CORE}[testenv]\n${text}\n`)).toMatchObject({
      code,
      line,
      hint: expect.stringMatching(hint),
    });
  });

  test('the check names an environment in which a value differs', () => {
    const { toml } = migrate(MATRIX, TOX);
    expect(verify(MATRIX, toml, TOX).ok).toBe(true);
    expect(verify(MATRIX, toml.replace('Django<5', 'Django<4'), TOX).proof.differences).toMatchObject([
      { option: 'deps', reason: 'the values differ for py312-dj4' },
    ]);
  });

  test('both formats resolve to the same settings', () => {
    const { options } = resolve(MATRIX, 'ini', TOX);
    expect(options).toContainEqual({
      section: 'env.py312-dj4',
      option: 'deps',
      value: ['Django<5'],
      inherited: false,
    });
    expect(resolve(migrate(MATRIX, TOX).toml, 'toml', TOX).options).toEqual(expect.arrayContaining(options));
  });
});

describe('the other sections of tox.ini', () => {
  const FLAKE8 = '# Narrow.\n[flake8]\nmax-line-length   = 20\n';
  const SHARED = `${CORE}\n[testenv]\ncommands =\n    pytest -c {toxinidir}/tox.ini\n    flake8 --config tox.ini\n\n${FLAKE8}\n[pytest]\naddopts = -ra\n`;
  const MAKEFILE = 'all:\n\tflake8 --config=tox.ini\n\tpytest -c tox.ini\n\ttox -c tox.ini\n';

  test('go to their own files, and each mention follows its section', () => {
    const folder = makeCheckout({ 'tox.ini': SHARED, 'pyproject.toml': PROJECT, Makefile: MAKEFILE });
    const first = reportOf(folder, ['--tools', 'tox', '.']);
    expect([first.written, obstaclesOf(first)]).toEqual([['tox.toml'], []]);
    expect(first.diagnostics[0].message).toContain('tox still reads it');
    expect(reportOf(folder, ['--check', '--tools', 'tox', '.']).exitCode).toBe(0);

    expect(reportOf(folder, FINISH).files).toMatchObject([
      { iniDeleted: true, toml: 'tox.toml', alsoInto: ['pyproject.toml', '.flake8'] },
    ]);
    expect(read(folder, '.flake8')).toBe(FLAKE8);
    expect(read(folder, 'pyproject.toml')).toBe(`${PROJECT}\n[tool.pytest.ini_options]\naddopts = "-ra"\n`);
    expect(read(folder, 'tox.toml')).toMatch(
      /"\{tox_root\}\/pyproject.toml"\],\n {2}\["flake8", "--config", ".flake8"\],\n\]\n$/,
    );
    expect(read(folder, 'Makefile')).toBe(
      'all:\n\tflake8 --config=.flake8\n\tpytest -c pyproject.toml\n\ttox -c tox.toml\n',
    );
  });

  test('are not named under their new files while they are still in the INI', () => {
    const folder = makeCheckout({ 'tox.ini': SHARED, 'pyproject.toml': PROJECT, Makefile: MAKEFILE });
    reportOf(folder, FINISH.slice(0, -1));
    expect(read(folder, 'Makefile')).toBe(MAKEFILE.replace('tox -c tox.ini', 'tox -c tox.toml'));
  });

  test.each([
    ['a pyproject.toml would make tox build a package', {}],
    ['pytest is too old for TOML', { 'pyproject.toml': PROJECT, 'requirements.txt': 'pytest==5.4.3\n' }],
  ])('stay INI where %s', (_, files) => {
    const folder = makeCheckout({ 'tox.ini': `${CORE}[testenv]\n\n[pytest]\naddopts = -ra\n`, ...files });
    expect(reportOf(folder, FINISH).written).toEqual(['tox.toml', 'pytest.ini']);
    expect(read(folder, 'pytest.ini')).toBe('[pytest]\naddopts = -ra\n');
    expect(read(folder, 'tox.toml')).not.toContain('addopts');
  });

  test('stay INI where a pyproject.toml would make tox build a package for an environment with no section', () => {
    const folder = makeCheckout({ 'tox.ini': `${CORE}\n[pytest]\naddopts = -ra\n` });
    expect(reportOf(folder, FINISH).written).toEqual(['tox.toml', 'pytest.ini']);
  });

  test('become comments if their tool never read them', () => {
    const folder = makeCheckout({
      'tox.ini': `${CORE}[pytest]\naddopts = -ra\n`,
      'pytest.ini': '[pytest]\n',
    });
    expect(reportOf(folder, FINISH).written).toEqual(['tox.toml']);
    expect(read(folder, 'tox.toml')).toContain(
      '# pytest never read this section in tox.ini.\n# [pytest]\n# addopts = -ra\n',
    );
  });

  test.each([
    ['a section with no known home', { 'tox.ini': `${CORE}[hacking]\na = b\n` }, 3],
    ['a hidden file that would come alive', { 'tox.ini': CORE + FLAKE8, '.flake8': '[flake8]\n' }, 4],
    ['a command that reads the file', { 'tox.ini': `${CORE}[testenv]\ncommands = cat tox.ini\n` }, 4],
    ['a copy of the file', { 'tox.ini': CORE + FLAKE8, Dockerfile: 'FROM python\nCOPY tox.ini /app/\n' }, 2],
    [
      'a table that tox would take',
      { 'tox.ini': CORE, 'pyproject.toml': '[tool.tox]\nenv_list = []\n' },
      undefined,
    ],
  ])('%s is an obstacle', (_, files, line) => {
    const folder = makeCheckout(files);
    const before = snapshot(folder);
    const report = reportOf(folder, FINISH);
    expect([report.exitCode, obstaclesOf(report).map((it) => it.line)]).toEqual([2, [line]]);
    expect(snapshot(folder)).toEqual(before);
  });
});

test('a list of files gets the new name', () => {
  const text = "cache:\n  - '%LOCALAPPDATA%\\pip -> tox.ini'\n";
  const folder = makeCheckout({ 'tox.ini': CORE, 'appveyor.yml': text });
  expect(reportOf(folder, FINISH).exitCode).toBe(0);
  expect(read(folder, 'appveyor.yml')).toBe(text.replace('tox.ini', 'tox.toml'));
});

test.each([
  ['[tool.hatch.build]\ninclude = [\n  "/tox.ini",\n]\n', 'review', 0],
  ['[tool.poetry]\npackages = [\n  { include = "tox.ini", format = "sdist" },\n]\n', 'obstacle', 2],
  ['[tool.check-manifest]\nignore = ["tox.ini"]\n', 'obstacle', 2],
])('a list of files in pyproject.toml keeps its bytes, and is reported: %j', (text, kind, exitCode) => {
  const folder = makeCheckout({ 'tox.ini': CORE, 'pyproject.toml': PROJECT + text });
  expect(reportOf(folder, FINISH)).toMatchObject({
    exitCode,
    references: [{ class: kind, remedy: 'Put tox.toml in its place.' }],
  });
  expect(read(folder, 'pyproject.toml')).toBe(PROJECT + text);
});

describe('other places of the INI', () => {
  test('setup.cfg keeps its other sections', () => {
    const folder = makeCheckout({
      'setup.cfg': '[metadata]\nname = shop\n\n[tox:tox]\nenvlist = a\n\n[testenv]\ndeps = x\n',
    });
    reportOf(folder, FINISH);
    expect([read(folder, 'setup.cfg'), read(folder, 'tox.toml')]).toEqual([
      '[metadata]\nname = shop\n',
      'requires = ["tox>=4.39"]\nenv_list = ["a"]\n\n[env_run_base]\ndeps = ["x"]\n',
    ]);
  });

  test('legacy_tox_ini is checked, and then taken out of pyproject.toml', () => {
    const legacy = `${PROJECT}\n[tool.tox]\nlegacy_tox_ini = """\n${CORE}"""\n\n[tool.black]\n`;
    const folder = makeCheckout({ 'pyproject.toml': legacy });
    expect(reportOf(folder, ['--tools', 'tox', '.']).written).toEqual(['tox.toml']);
    expect(reportOf(folder, ['--check', '--tools', 'all', 'tox.toml']).files).toMatchObject([
      { status: 'passed', ini: 'pyproject.toml' },
    ]);
    writeFiles(folder, { 'pyproject.toml': legacy.replace('lint', 'docs') });
    expect(
      reportOf(folder, ['--check', '--tools', 'all', 'pyproject.toml']).files[0].proof.differences,
    ).toMatchObject([{ ini: { line: 8 } }]);
    writeFiles(folder, { 'pyproject.toml': legacy });
    reportOf(folder, FINISH);
    expect(read(folder, 'pyproject.toml')).toBe(`${PROJECT}\n[tool.black]\n`);
  });
});

describe('the tox that a project runs', () => {
  test('a pin below the minimum is an obstacle that names the feature', () => {
    const folder = makeCheckout({
      'tox.ini': `${CORE}[testenv]\ninstall_command = pip install {packages}\n`,
      'requirements.txt': 'tox==4.30.3\n',
    });
    expect(obstaclesOf(reportOf(folder, FINISH))).toMatchObject([
      {
        file: 'requirements.txt',
        line: 1,
        message: expect.stringContaining(
          'pins tox 4.30.3, and tox.toml needs 4.37 or later: an older release cannot read install_command (line 4',
        ),
      },
    ]);
  });

  test('a small matrix is written out for CI that runs tox on Python 3.9', () => {
    const folder = makeCheckout({
      'tox.ini': MATRIX,
      '.github/workflows/ci.yml': workflow('      - run: pip install tox && tox\n'),
    });
    expect(ini2toml(folder, ['--tools', 'tox', '.']).stderr).toContain(
      'except for the names that -e accepts',
    );
    expect(read(folder, 'tox.toml')).toContain('"tox>=4.21.1"');
    expect(read(folder, 'tox.toml')).toContain('[env.py312-dj4]\ndeps = ["Django<5"]\n');
    expect(reportOf(folder, ['--check', '--tools', 'tox', '.']).exitCode).toBe(0);
    expect(reportOf(folder, FINISH).exitCode).toBe(0);
  });

  test.each([
    ['pip install tox && tox -e py-dj4', [6]],
    ['uv tool install --python 3.13 tox && tox -e py-dj4', []],
    ['pipx install tox && tox -e py-dj4', []],
  ])('CI that runs "%s" has obstacles on the lines %j', (command, lines) => {
    const folder = makeCheckout({
      'tox.ini': MATRIX,
      '.github/workflows/ci.yml': workflow(`      - run: ${command}\n`),
    });
    expect(obstaclesOf(reportOf(folder, FINISH)).map(({ line }) => line)).toEqual(lines);
  });
});

test('a tox.toml that differs is replaced only with --force', () => {
  const folder = makeCheckout({ 'tox.ini': CORE, 'tox.toml': 'env_list = ["other"]\n' });
  expect(codesOf(reportOf(folder, ['--tools', 'tox', '.']))).toEqual(['toml-differs']);
  reportOf(folder, ['--tools', 'tox', '.', '--force']);
  expect(read(folder, 'tox.toml')).toBe('requires = ["tox>=4.21.1"]\nenv_list = ["py312", "lint"]\n');
});

test('without --tools, tox stays, its code is not loaded, and the report names the flag', () => {
  const folder = makeCheckout({ 'tox.ini': CORE });
  expect(ini2toml(folder, ['tox.ini']).stderr).toContain('--tools tox');
  expect(filesReadBy(folder, ['tox.ini'])).not.toMatch(/tool-(tox|setuptools)/);
  expect(namesIn(folder)).toEqual(['tox.ini']);
  expect(filesReadBy(folder, ['--tools', 'tox', 'tox.ini'])).toContain('tool-tox.js');
});
