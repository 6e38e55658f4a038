import { join } from 'node:path';
import { CLI, codesOf, git, ini2toml, makeCheckout, reportOf, runProgram } from '../support/cli';
import { type Files, makeFolder, read, snapshot, writeFiles } from '../support/folders';

const FINISH = ['--tools', 'all', '.', '--update-references', '--delete-ini'];
const SETUP_PY = { 'setup.py': 'from setuptools import setup\nsetup(name="shop", version="1.0")\n' };
const COVERAGERC = { '.coveragerc': '[run]\nbranch = True\n' };
const toxWith = (...commands: string[]) =>
  `[tox]\nenvlist = py38\n\n[testenv]\ndeps = coverage[toml]\ncommands =\n    ${commands.join('\n    ')}\n`;

/**
 * Runs the command once, and copies the project just before each rename and each deletion. A copy is what a kill at
 * that moment would leave, the temporary file included.
 */
function runAndKeepGaps(files: Files) {
  const folder = makeCheckout(files);
  git(folder, ['add', '-A']);
  const copies = makeFolder({
    'hook.cjs': `const fs = require('fs'); let count = 0;
      for (const name of ['renameSync', 'unlinkSync']) {
        const change = fs[name];
        fs[name] = (...args) => (fs.cpSync('.', __dirname + '/' + count++, { recursive: true }), change(...args));
      }
      process.on('exit', () => fs.writeFileSync(__dirname + '/count', String(count)));`,
  });
  const { status, stderr } = runProgram(
    process.execPath,
    ['-r', join(copies, 'hook.cjs'), CLI, ...FINISH],
    folder,
  );
  expect({ status, stderr }).toMatchObject({ status: 0 });
  const gaps = Array.from({ length: Number(read(copies, 'count')) }, (_, index) => join(copies, `${index}`));
  return { finished: snapshot(folder), gaps };
}

/** A name, the project, and a pattern for each of some finished files. */
const PROJECTS: [string, Files, Record<string, RegExp>][] = [
  [
    'a tox.ini with the sections of other programs, and commands that name it',
    {
      ...SETUP_PY,
      'tox.ini': `${toxWith('flake8 --config tox.ini', 'coverage run --rcfile=tox.ini x.py')}
# Wide screens.\n[flake8]\nmax-line-length = 100\n\n[pep8]\nignore = E2\n\n[pytest]\naddopts = -q\n\n[coverage:run]\nbranch = True\n`,
      'setup.cfg': '[tool:pytest]\naddopts = -x\n',
      Makefile: 'lint:\n\tflake8 --config=tox.ini\n',
    },
    { 'setup.cfg': /# addopts = -x\n\n\[pep8\]\nignore = E2\n$/, 'tox.toml': /"\.flake8"/ },
  ],
  [
    'a package whose requirements get an extra',
    {
      ...COVERAGERC,
      'setup.cfg': `[metadata]\nname = shop\nversion = 1.0\n\n[options]\npy_modules = shop\npython_requires = >=3.8\n
[options.extras_require]\ntest =\n    coverage\n\n[tool:pytest]\naddopts = --cov-config=.coveragerc\n\n[bdist_wheel]\nuniversal = 1\n`,
      'pyproject.toml': '[tool.black]\nline-length = 99\n',
      'tox.ini': toxWith('coverage run --rcfile=.coveragerc x.py').replace('[toml]', ''),
      'MANIFEST.in': 'include .coveragerc tox.ini\n',
    },
    {
      'pyproject.toml': /"coverage\[toml\]"/,
      'tox.toml': /coverage\[toml\]/,
      'setup.cfg': /^\[bdist_wheel\]/,
    },
  ],
  [
    'dead sections, and a file that is left with only comments',
    {
      ...SETUP_PY,
      ...COVERAGERC,
      'tox.ini': `${toxWith('pytest')}\n[coverage:run]\nbranch = False\n`,
      'setup.cfg': '# Our settings.\n\n[tool:pytest]\naddopts = --cov-config=.coveragerc\n',
    },
    { 'tox.toml': /# branch = False/ },
  ],
  [
    'a section that stays INI for an old pytest',
    {
      ...SETUP_PY,
      'tox.ini': `${toxWith('mypy --config-file mypy.ini .')}\n[pytest]\naddopts = -q\n`,
      'mypy.ini': '[mypy]\nstrict = True\n',
      'requirements.txt': 'pytest==5.4.3\n',
    },
    { 'pytest.ini': /^\[pytest\]\naddopts = -q\n$/ },
  ],
  [
    'several projects, one with legacy_tox_ini and one with CRLF',
    {
      'a/pyproject.toml': `[tool.black]\nline-length = 99\n\n[tool.tox]\nlegacy_tox_ini = """\n${toxWith('pytest')}"""\n`,
      'b/tox.ini': `${toxWith('flake8')}\n[flake8]\nignore =\n    E1,\n    E2\n`.replaceAll('\n', '\r\n'),
      'ci.sh': 'tox -c b/tox.ini\n',
    },
    { 'ci.sh': /b\/tox.toml/, 'a/tox.toml': /pytest/ },
  ],
];

test.each(PROJECTS)('the same command finishes from every gap: %s', (_, files, patterns) => {
  const { finished, gaps } = runAndKeepGaps(files);
  for (const [name, pattern] of Object.entries(patterns)) expect(finished[name]).toMatch(pattern);
  expect(gaps.length).toBeGreaterThan(3);
  for (const [gap, folder] of gaps.entries()) {
    const { status, stderr } = ini2toml(folder, FINISH);
    expect({ gap, status, stderr, tree: snapshot(folder) }).toEqual({
      gap,
      status: 0,
      stderr,
      tree: finished,
    });
  }
});

describe.each([
  ['tox.ini', toxWith('coverage run --rcfile=.coveragerc x.py')],
  ['pytest.ini', '[pytest]\naddopts = --cov-config=.coveragerc\n'],
])('%s, which names .coveragerc,', (name, text) => {
  test('is deleted first, but can also be deleted last', () => {
    const { finished, gaps } = runAndKeepGaps({ ...SETUP_PY, ...COVERAGERC, [name]: text });
    const states = gaps.map(snapshot);
    expect(states.filter((state) => name in state && !('.coveragerc' in state))).toEqual([]);

    const folder = makeCheckout(finished);
    writeFiles(folder, { [name]: text });
    expect(ini2toml(folder, FINISH).status).toBe(0);
    expect(snapshot(folder)).toEqual(finished);
  });
});

test('a pytest.ini that names tox.ini is deleted before it', () => {
  const { gaps } = runAndKeepGaps({
    ...SETUP_PY,
    'tox.ini': `${toxWith('pytest')}\n[coverage:run]\nbranch = True\n`,
    'pytest.ini': '[pytest]\naddopts = --cov-config=tox.ini\n',
  });
  expect(Object.keys(snapshot(gaps.at(-1) as string))).toEqual([
    'pyproject.toml',
    'setup.py',
    'tox.ini',
    'tox.toml',
  ]);
});

test('a .flake8 that differs from the section is not taken for the work of an earlier run', () => {
  const files = {
    'tox.ini': `${toxWith('flake8')}\n[flake8]\nignore = E1\n`,
    '.flake8': '[flake8]\nignore = E2\n',
  };
  const folder = makeCheckout(files);
  expect(ini2toml(folder, FINISH).status).toBe(2);
  expect(snapshot(folder)).toEqual(files);
});

test('an INI that takes sections gets no warning about CRLF', () => {
  const folder = makeCheckout({ 'tox.ini': `${toxWith('flake8')}\n[flake8]\nignore =\n    E1,\n    E2\n` });
  git(folder, ['config', 'core.autocrlf', 'true']);
  expect(codesOf(reportOf(folder, FINISH))).not.toContain('line-ends');
  expect(read(folder, '.flake8')).toContain('E2');
});
