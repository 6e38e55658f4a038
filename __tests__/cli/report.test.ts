import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { looksSecret } from '../../src/plan/secrets';
import { quoteWord } from '../../src/shell-words';
import { CLI, codesOf, ENV, ini2toml, makeCheckout, reportOf, runProgram } from '../support/cli';
import { makeFolder, namesIn } from '../support/folders';

const FINISH = ['.', '--update-references', '--delete-ini'];
const PYTHON = ['--dialect', 'python', ...FINISH];
const pin = (version) => `[GLOBAL]\npants_version: ${version}\n`;
const OWN_LAUNCHER = '#!/bin/sh\ngrep pants_version pants.ini\n';
const COVERAGE = '[run]\nbranch = True\n';
const PYTEST = '[pytest]\ntestpaths = tests\n';
const many = (count, name, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [name(n), text]));

describe('the last line of a report is a command that works', () => {
  const bin = makeFolder();
  symlinkSync(CLI, join(bin, 'ini2toml'));
  const env = { ...ENV, SHELL: '/bin/sh', PATH: `${bin}:${process.env.PATH}` };

  test.each([
    [
      'a plain run',
      { "it's here/pants.ini": pin('1.30.4'), "it's here/README.md": 'pants.ini\n' },
      ["it's here/pants.ini"],
      ["it's here/README.md", "it's here/pants.toml"],
    ],
    [
      'an overlay that was left',
      { 'pants.ini': pin('1.30.4'), 'pants.ci.ini': '[GLOBAL]\nlevel: info\n' },
      [],
      ['pants.ci.toml', 'pants.toml'],
    ],
    [
      'a dry run',
      { 'pants.ini': pin('1.30.4') },
      [...FINISH, '--dry-run', '--exclude', '*.x'],
      ['pants.toml'],
    ],
    ['an old pin', { 'pants.ini': pin('1.3.0') }, [], ['pants.toml']],
    ['a refusal for an old pin', { 'pants.ini': pin('1.3.0') }, FINISH, ['pants.toml']],
    [
      'a launcher of its own',
      { 'pants.ini': pin('1.3.0'), pants: OWN_LAUNCHER },
      [],
      ['pants', 'pants.orig', 'pants.toml'],
    ],
    [
      'a refused upgrade',
      { 'pants.ini': pin('1.3.0'), pants: OWN_LAUNCHER },
      [...FINISH, '--upgrade'],
      ['pants', 'pants.orig', 'pants.toml'],
    ],
    [
      'an old pin and a script that reads the INI',
      { 'pants.ini': pin('1.3.0'), pants: OWN_LAUNCHER, 'a.sh': 'grep x pants.ini\n' },
      [],
      ['a.sh', 'pants', 'pants.ini', 'pants.orig', 'pants.toml'],
    ],
    [
      'a mention still to rename',
      { 'pants.ini': pin('1.30.4'), 'README.md': 'pants.ini\n' },
      ['--delete-ini'],
      ['README.md', 'pants.toml'],
    ],
    [
      "one tool's obstacle",
      {
        'setup.cfg': '[mypy]\nstrict = 1\n[coverage:run]\nbranch = 1\n',
        'requirements.txt': 'coverage~=4.5\n',
      },
      PYTHON,
      ['pyproject.toml', 'requirements.txt', 'setup.cfg'],
    ],
    [
      'a table that differs',
      { 'pytest.ini': PYTEST, 'pyproject.toml': '[tool.pytest.ini_options]\nx = 1\n' },
      PYTHON,
      ['pyproject.toml', 'pytest.ini'],
    ],
    [
      'a tool that was not chosen',
      { 'pytest.ini': PYTEST, 'mypy.ini': '[mypy]\n' },
      ['--tools', 'mypy', ...FINISH],
      ['pyproject.toml'],
    ],
  ])('after %s', (_, files, args, names) => {
    const folder = makeCheckout(files);
    const command = ini2toml(folder, args, { env }).stderr.trimEnd().split('\n').at(-1);
    expect(command).toMatch(/^ {2}ini2toml /);
    expect(runProgram('sh', ['-c', command], folder, { env }).status).toBe(0);
    expect(namesIn(folder)).toEqual(names);
  });
});

test.each([
  [{ SHELL: '/bin/bash' }, 'linux', "'it'\\''s a\\b'"],
  [{ SHELL: '/usr/bin/fish' }, 'linux', "'it\\'s a\\\\b'"],
  [{ PROMPT: '$P$G' }, 'win32', '"it\'s a\\b"'],
  [{}, 'win32', "'it''s a\\b'"],
])('a word is quoted for the shell of %j on %s', (env, platform, quoted) => {
  expect(quoteWord("it's a\\b", env, platform)).toBe(quoted);
});

describe('the short report', () => {
  test('counts obstacles, which --verbose and --json list', () => {
    const folder = makeCheckout({
      'pants.ini': pin('1.30.4'),
      ...many(30, (n) => `t${n}.py`, 'open("pants.ini")\n'),
    });
    const named = (args) => ini2toml(folder, args).stderr.match(/t\d+\.py/g).length;
    expect([named([]), named(['--verbose']), named(FINISH)]).toEqual([4, 30, 30]);
    expect(codesOf(reportOf(folder)).filter((code) => code === 'obstacle')).toHaveLength(30);
  });

  test('says once what holds for many files', () => {
    const { stderr } = ini2toml(makeCheckout(many(40, (n) => `r${n}/pants.ini`, pin('1.3.0'))), ['.']);
    expect(stderr.split('\n').slice(0, 2)).toEqual([
      'Wrote 40 TOML files. All 40 options are proved identical.',
      expect.stringMatching(/^r0\/pants.ini:2, .* and 37 more: warning: Pants 1.3.0 reads only INI/),
    ]);
  });

  test('starts with what blocks the run, as an error', () => {
    const folder = makeCheckout({ '.coveragerc': COVERAGE, 'requirements.txt': 'coverage~=4.5\n' });
    expect(ini2toml(folder, PYTHON).stderr).toMatch(/^requirements.txt:1:9: error: [^]*Nothing was changed/);
  });

  test("says how to keep a table's values", () => {
    const files = {
      'setup.cfg': '[coverage:run]\nbranch = 1\n',
      'pyproject.toml': '[tool.coverage.run]\nbranch = false\n',
    };
    expect(ini2toml(makeCheckout(files), PYTHON).stderr).toContain(
      "To keep the TOML's values, delete [coverage:run] from setup.cfg.",
    );
  });

  test('names each INI config that is left, with its reason', () => {
    const files = {
      'setup.cfg': '[mypy]\n[flake8]\n',
      '.pylintrc': '[A]\n',
      'sub/pytest.ini': PYTEST,
      'data/x.ini': '[a]\n',
    };
    expect(reportOf(makeCheckout(files), ['--tools', 'mypy', ...FINISH]).remaining).toEqual([
      { file: '.pylintrc', reason: expect.stringContaining('Pylint') },
      { file: 'setup.cfg', sections: ['flake8'], reason: 'Flake8 reads no TOML' },
      { file: 'sub/pytest.ini', reason: '--tools pytest moves these', tool: 'pytest' },
    ]);
  });
});

describe('a warning needs a cause', () => {
  test.each([
    ['import os, sys\nfrom setuptools import setup\n"""\nimport numpy\n"""\n', {}, false],
    ['import os, numpy\n', {}, true],
    ['try:\n    from Cython.Build import cythonize\nexcept ImportError:\n    pass\n', {}, true],
    ['import shop\n', { 'shop/__init__.py': 'import logging\n' }, false],
    ['import shop\n', { 'shop/__init__.py': 'from .core import x\n' }, true],
  ])('isolation, for a setup.py of %j', (script, files, warns) => {
    const report = reportOf(makeCheckout({ 'pytest.ini': PYTEST, 'setup.py': script, ...files }), PYTHON);
    expect(codesOf(report)).toEqual(warns ? ['new-pyproject'] : []);
  });

  test.each([
    ['api_key = abc', true],
    ['    DB_PASSWORD=hunter2', true],
    ['url = https://me:pw@example.invalid/', true],
    ['addopts = --token abc123', true],
    ['profile = black', false],
    ['passenv = HOME', false],
    ['exclude_lines = pass', false],
  ])('secrets, in %j', (line, isSecret) => expect(looksSecret(line)).toBe(isSecret));

  test.each([
    ['a.py', 'sys.stdout.write(open("pants.ini").read())', 'reads-content'],
    ['a.py', 'output = parser.read(os.path.join(root, "pants.ini"))', 'reads-content'],
    ['a.sh', 'diff -i pants.ini old', 'reads-content'],
    ['a.sh', 'tee copy < pants.ini', 'reads-content'],
    ['a.py', 'open(os.path.join(root, "pants.ini"), "w")', 'writes-content'],
    ['a.py', 'write_config("pants.ini")', 'writes-content'],
    ['a.sh', 'sed -i s/a/b/ pants.ini', 'writes-content'],
  ])('writing, in %s with %s', (name, line, rule) => {
    const report = reportOf(makeCheckout({ 'pants.ini': pin('1.30.4'), [name]: `${line}\n` }), ['--dry-run']);
    expect(report.references).toMatchObject([{ rule }]);
  });
});
