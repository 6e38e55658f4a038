import { codesOf, ini2toml, makeCheckout, reportOf } from '../support/cli';
import { namesIn, snapshot } from '../support/folders';

const PYTHON = ['--dialect', 'python', '.'];
const FINISH = [...PYTHON, '--update-references', '--delete-ini'];
const MYPY = '[mypy]\nstrict = True\n';
const PYTEST = '[pytest]\ntestpaths = tests\n';

function outcomeOf(files: Record<string, string>, args: string[]) {
  const folder = makeCheckout(files);
  const before = snapshot(folder);
  const report = reportOf(folder, args);
  if (report.exitCode === 0) return 'done';
  expect(snapshot(folder)).toEqual(before);
  return report.references.find((it) => it.class === 'obstacle')?.rule ?? codesOf(report)[0];
}

const TESTS = { 'conftest.py': '', 'tests/mypy.ini': MYPY, 'tests/test_a.py': '' };

test.each([
  ['would hide a conftest.py from pytest', TESTS, 'new-pyproject'],
  ['is below the settings of pytest', { ...TESTS, 'tox.ini': PYTEST }, 'done'],
  ['is beside no tests', { 'conftest.py': '', 'docs/mypy.ini': MYPY }, 'done'],
  ['is beside the setup.py that was the root', { ...TESTS, 'tests/setup.py': '' }, 'done'],
  [
    'would give a package below another conftest.py',
    { 'mypy.ini': MYPY, 'conftest.py': '', 'a/setup.py': '', 'a/test_a.py': '' },
    'new-pyproject',
  ],
  [
    'would make tox build a package',
    { 'mypy.ini': MYPY, 'tox.ini': '[testenv]\ndeps = mypy\n' },
    'new-pyproject',
  ],
  [
    'is beside a tox that installs nothing',
    { 'mypy.ini': MYPY, 'tox.ini': '[testenv]\nskip_install = True\n' },
    'done',
  ],
  [
    'is beside a tox that builds already',
    { 'mypy.ini': MYPY, 'tox.ini': '[testenv]\n', 'setup.cfg': '' },
    'done',
  ],
])('a new pyproject.toml that %s, with no flags: %#', (_, files, outcome) => {
  expect(outcomeOf(files, PYTHON)).toBe(outcome);
});

const TWO_FOLDERS = { 'ci/pytest.ini': PYTEST, 'pyproject.toml': '' };

test.each([
  [
    'tox refers to its section',
    { 'tox.ini': `[tox]\nskipsdist = True\n[testenv]\ncommands = x {[pytest]testpaths}\n${PYTEST}` },
    'foreign-section',
  ],
  ['a script copies it to the top', { ...TWO_FOLDERS, 'a.sh': 'cp ci/pytest.ini .\n' }, 'copied-onto-config'],
  [
    'an image gets it on top of the project',
    { ...TWO_FOLDERS, Dockerfile: 'COPY . .\nCOPY ci/pytest.ini ./\n' },
    'copied-onto-config',
  ],
  [
    'an image gets it in its own folder',
    { ...TWO_FOLDERS, Dockerfile: 'COPY . .\nCOPY ci/pytest.ini ci/\n' },
    'done',
  ],
  [
    'Super-Linter is pointed at its folder',
    { '.mypy.ini': MYPY, '.github/workflows/a.yml': 'env:\n  LINTER_RULES_PATH: .\n' },
    'found-by-name',
  ],
])('an INI that is to go, where %s', (_, files, outcome) => {
  expect(outcomeOf(files, FINISH)).toBe(outcome);
});

test("the folder of a linter's configs is left alone, and the project is finished", () => {
  const folder = makeCheckout({ '.github/linters/.mypy.ini': MYPY, 'mypy.ini': MYPY });
  expect(codesOf(reportOf(folder, FINISH))).toEqual(['found-by-name']);
  expect(namesIn(folder)).toEqual(['.github/linters/.mypy.ini', 'pyproject.toml']);
  expect(ini2toml(folder, ['.github/linters/.mypy.ini', '--delete-ini']).status).toBe(2);
});

test.each([
  ['{{cookiecutter.name}}', { 'cookiecutter.json': '{}', 'hooks/post.py': 'os.remove("mypy.ini")\n' }],
  ['project', { 'copier.yml': '_subdirectory: project\n' }],
  ['templates/web', { 'copier.yaml': '_subdirectory: "templates/{{ kind }}"\n' }],
])('the template in %s is left, and the project beside it is finished', (template, settings) => {
  const files = {
    ...settings,
    [`${template}/pytest.ini`]: '{% if x %}\n',
    [`${template}/lint.sh`]: 'mypy --config-file mypy.ini\n',
  };
  const folder = makeCheckout({ ...files, 'mypy.ini': MYPY });
  expect(codesOf(reportOf(folder, FINISH))).toEqual(['template']);
  expect(snapshot(folder)).toEqual({ ...files, 'pyproject.toml': '[tool.mypy]\nstrict = true\n' });
  expect(ini2toml(folder, ['--check', ...PYTHON]).status).toBe(0);
});

test.each([
  ['[run]\nbranch = True\n[paths]\na = b\n', {}, 'foreign-config'],
  ['[mypy]\nstrict = True\n', {}, 'foreign-config'],
  ['[pytest]\nrequirements: pytest<5\n', {}, 'done'],
  ['[pytest]\ntimeout: 5\n', { 'ci.sh': './pants --pants-config-files=other.cfg\n' }, 'done'],
])("%j under another name is not taken for Pants's, unless Pants gets it", (text, files, outcome) => {
  expect(outcomeOf({ 'other.cfg': text, ...files }, ['other.cfg'])).toBe(outcome);
});
