// Odd text, old releases, and the limits of the proof. The tests in real-python/ have the real tox confirm these values.
import { migrate, verify } from '../../src';
import { codesOf, ini2toml, makeCheckout, reportOf } from '../support/cli';
import { read } from '../support/folders';

const TOX = { tools: ['tox'] };
const FINISH = ['--tools', 'tox', '.', '--update-references', '--delete-ini'];

const iniWith = (keys: string) => `[tox]\nenvlist = a, b\n[testenv]\n${keys}\n`;
const errorOf = (ini: string) => migrate(ini, TOX).diagnostics.find(({ severity }) => severity === 'error');
const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index)).join('');

describe('odd text', () => {
  test.each([
    ['names as tox 3 took them', 'passenv = CI TOX_*', 'pass_env = ["CI", "TOX_*"]'],
    ['a brace that is never closed', 'description = a { b: c', 'description = "a { b: c"'],
    ['braces that tox does not know', 'commands = run {0} {}', String.raw`["run", '\{0\}', '\{\}']`],
    [
      'requirements in a command',
      'commands = pip {[s]deps}\n[s]\ndeps =\n  a >= 1\n  -rdev.txt',
      '["pip", "a >= 1", "-r", "dev.txt"]',
    ],
    [
      'a path for Windows',
      String.raw`commands = run tests\unit`,
      String.raw`condition = "factor.win32", then = ['tests\unit'], else = [`,
    ],
  ])('%s', (_, keys, toml) => {
    expect(migrate(iniWith(keys), TOX).toml.replace(/\s+/g, ' ')).toContain(toml);
  });

  test.each([
    ['envlist = a', /only under \[tox\]/],
    ['command = run', /typo for commands/],
  ])('%s gets a note', (keys, message) => {
    expect(migrate(iniWith(keys), TOX).diagnostics).toMatchObject([
      { line: 4, message: expect.stringMatching(message) },
    ]);
  });

  test('a pasted text without a substitution keeps its backslashes', () => {
    const ini = iniWith('description = {[s]k}\n[s]\nk = a\\:b');
    const passes = (value: string) =>
      verify(ini, `env_list = ["a", "b"]\n[env_run_base]\ndescription = ${value}\n[s]\nk = 'a\\:b'\n`, TOX)
        .ok;
    expect([passes('"{[s]k}"'), passes('"a:b"')]).toEqual([true, false]);
  });

  test.each([
    ['[tox]\nenvlist = py{311,312\n', 'unreadable-option', 2],
    [iniWith('commands =\n  run {posargs:a\n  run b}'), 'unproved', 4],
    [iniWith('commands = {[s]deps}\n[s]\ndeps = -ra.txt'), 'unproved', 4],
    [iniWith('envdir = a\n  b'), 'unproved', 4],
    [iniWith('setenv = A {toxinidir}'), 'unreadable-option', 4],
    [iniWith('passenv =\n  CI\n  commands = run'), 'unreadable-option', 4],
    [iniWith('deps = a\n[testenv:a\ndeps = b'), 'ini-syntax', 5],
    [iniWith('deps = {[testenv]deps}'), 'limit-exceeded', 4],
    [iniWith('commands =\n  win32: run tests\\unit'), 'unproved', 4],
  ])('%j gets an error with its line', (ini, code, line) => {
    expect(errorOf(ini)).toMatchObject({ code, line });
  });

  test('the check fails a TOML that splits a requirement, or that loses a backslash on Windows', () => {
    const passes = (keys: string, words: string) =>
      verify(iniWith(keys), `env_list = ["a", "b"]\n[env_run_base]\ncommands = [[${words}]]\n`, TOX).ok;
    const requirement = 'commands = pip {[s]deps}\n[s]\ndeps = a >= 1';
    expect([passes(requirement, '"pip", "a >= 1"'), passes(requirement, '"pip", "a", ">=", "1"')]).toEqual([
      true,
      false,
    ]);
    expect(passes(String.raw`commands = run a\b`, '"run", "ab"')).toBe(false);
  });
});

describe('a proof that covers less than usual', () => {
  test.each([
    ['commands = run --to={env:A:x}', /holds a space/],
    ['passenv = CI HOME', /tox fails on the INI too, because names in pass_env/],
    [String.raw`commands = find . -exec ls \;`, /on Windows/],
    [
      'skip_install = {[s]k}\n[s]\nk = true\n[testenv:py312]\nbasepython = python3.11',
      /tox fails on the INI too/,
    ],
  ])('says so for %j, in the run and in the check', (keys, limit) => {
    const folder = makeCheckout({ 'tox.ini': iniWith(keys) });
    for (const flags of [[], ['--check']]) {
      const { status, stdout, stderr } = ini2toml(folder, ['--tools', 'tox', '.', ...flags]);
      expect([status, stdout + stderr]).toEqual([0, expect.stringMatching(limit)]);
      expect(stdout + stderr).toMatch(/\(tox\.ini:\d\)/);
    }
  });

  test('says so for a default environment with a stray dash', () => {
    const folder = makeCheckout({ 'tox.ini': '[tox]\nenvlist = py312-{a,}\n' });
    const { status, stdout, stderr } = ini2toml(folder, ['--tools', 'tox', '.']);
    expect([status, stdout + stderr]).toEqual([0, expect.stringMatching(/py312- has a stray dash/)]);
  });

  test('is not claimed for a variable in quotes', () => {
    expect(migrate(iniWith('commands = run "{env:A:x}"'), TOX).proof.limits).toBeUndefined();
  });
});

describe('the stated minimum', () => {
  test('a matrix is a product only beyond 24 environments', () => {
    const tomlOf = (count: number) => migrate(`[tox]\nenvlist = py{311,312}-dj{1-${count}}\n`, TOX).toml;
    expect(tomlOf(12)).not.toContain('product');
    expect(tomlOf(13)).toMatch(/tox>=4\.43[^]*product/);
  });

  test('a key that another environment inherits is referred to by its path', () => {
    const { toml } = migrate(
      iniWith('deps = x\n[testenv:a]\n[testenv:b]\ndeps =\n  {[testenv:a]deps}\n  y'),
      TOX,
    );
    expect(toml).toMatch(/tox>=4\.21\.1[^]*of = \["env_run_base", "deps"\]/);
  });

  test.each([
    ['[testenv:a]\ndescription = {envname}\n[testenv:b]\ndescription = {[testenv:a]description}', 7],
    ['deps = x\n[testenv:a]\ndeps =\n  b: y', 6],
    ['setenv =\n  {[s]e}\n  A = 1\n[s]\ne = A = 2', 5],
    ['commands = run a#b', 4],
    ['setenv = A = a\\;b', 4],
  ])('a pinned tox that reads %j otherwise is an obstacle on line %i', (keys, line) => {
    const finish = (pin: string) =>
      reportOf(makeCheckout({ 'tox.ini': iniWith(keys), 'requirements.txt': `tox==${pin}\n` }), FINISH);
    expect(finish('4.30.3').files[0].diagnostics.filter(({ isObstacle }) => isObstacle)).toMatchObject([
      { file: 'tox.ini', line, message: expect.stringContaining('requirements.txt:1') },
    ]);
    expect(finish('4.71.1').exitCode).toBe(0);
  });
});

describe('a first pyproject.toml', () => {
  test.each([
    ['[tox]\nenvlist = a\n[testenv]\nskipsdist = true\n', true],
    ['[tox]\nenvlist = a\nskip_install = true\n', true],
    ['[tox]\nenvlist = a, b\n[testenv]\nskip_install =\n  a: true\n', true],
    ['[tox]\nenvlist = a\nskipsdist = yes\n', false],
    ['[tox]\nenvlist = a{1,2}\n[testenv:a{1,2}]\npackage = skip\n', false],
  ])('beside %j makes tox build a package: %s', (ini, builds) => {
    const folder = makeCheckout({ 'tox.ini': ini, 'pytest.ini': '[pytest]\naddopts = -q\n' });
    expect(codesOf(reportOf(folder, ['--dialect', 'python', '.'])).includes('new-pyproject')).toBe(builds);
  });
});

test('a section moves out of a file with lone CRs as it does out of one with LF', () => {
  const folder = makeCheckout({ 'tox.ini': '[testenv]\rdeps = x\r\r[flake8]\rignore =\r    E1\r' });
  expect(reportOf(folder, FINISH).exitCode).toBe(0);
  expect(read(folder, '.flake8')).toBe('[flake8]\nignore =\n    E1\n');
});

describe('work that multiplies', () => {
  test('hundreds of conditional commands and variables convert', () => {
    const commands = times(300, (index) => `\n  f${index}: run ${index} {posargs}`);
    const variables = times(300, (index) => `\n  f${index}: V = ${index}`);
    expect(migrate(iniWith(`commands =${commands}\nsetenv =${variables}`), TOX).ok).toBe(true);
  });

  test.each([
    ['joined variables', `commands = run ${times(30, (index) => `{env:V${index}:a}`)}`],
    ['nested variables', `commands = run ${times(200, (index) => `{env:V${index}:`)}${'}'.repeat(200)}`],
    ['ranges', `depends =${times(200, (index) => `\n  e${index}-{1-1900}`)}`],
  ])('%s end in a limit', (_, keys) => {
    expect(errorOf(iniWith(keys))).toMatchObject({ code: 'limit-exceeded', line: 4 });
  });
});
