// Each fault in the tools' data, tried on the last release that has it and on the first that does not.
import { installPackages } from '../../scripts/python-tools/install';
import { ini2toml, makeCheckout, runProgram } from '../support/cli';

const FINISH = ['--dialect', 'python', '.', '--update-references', '--delete-ini'];
const HARD_REGEX = {
  '.coveragerc': `[report]\nexclude_lines =\n  a\n  ^\\s*if __name__ == ['"]__main__['"]:\n`,
};
const COVERAGE_CONFIG = 'coverage debug config | grep -v contents | grep -e " branch" -e __main__';
const PYTEST = 'pytest -q -p no:cacheprovider | grep -o "^[0-9]* passed"';
const MYPY = 'mypy --cache-dir=/dev/null a.py | tail -1';

const FAULTS = [
  {
    releases: ['pytest==6.2.5', 'pytest==7.0.0'],
    files: { ...HARD_REGEX, 'test_a.py': 'def test_a(): pass\n' },
    probe: PYTEST,
  },
  {
    releases: ['mypy==0.910', 'mypy==0.920'],
    files: { ...HARD_REGEX, 'mypy.ini': '[mypy]\nstrict = True\n', 'a.py': 'def a(): pass\n' },
    probe: MYPY,
  },
  {
    releases: ['isort==5.9.3', 'isort==5.10.0'],
    files: { ...HARD_REGEX, '.isort.cfg': '[settings]\nline_length = 99\n' },
    probe: 'isort --show-config | grep line_length',
  },
  { releases: ['coverage[toml]==5.5', 'coverage[toml]==6.0'], files: HARD_REGEX, probe: COVERAGE_CONFIG },
  {
    releases: ['coverage[toml]==6.5.0', 'coverage[toml]==7.0.0'],
    files: { '.coveragerc': '[run]\nbranch = ${B-true}\n' },
    probe: COVERAGE_CONFIG,
  },
  {
    releases: ['pytest==8.4.2', 'pytest==9.0.0'],
    python: '3.12',
    files: {
      'pytest.ini': '[pytest]\npython_files = check_*.py\n',
      'pyproject.toml': '[tool.pytest]\npython_files = ["check_*.py"]\n',
      'check_a.py': 'def test_a(): pass\n',
    },
    probe: PYTEST,
  },
  {
    releases: ['pytest==9.1.1', 'pytest==9.2.0'],
    python: '3.12',
    files: {
      'pytest.ini': '[pytest]\nlog_level = 10\n',
      'pyproject.toml': '[tool.pytest]\nlog_level = 10\n',
      'test_a.py': 'def test_a(): pass\n',
    },
    probe: PYTEST,
  },
  {
    releases: ['coverage[toml]==6.5.0', 'coverage[toml]==7.0.0'],
    files: { '.coveragerc': '[run]\nbranch = True\n', 'pyproject.toml': 'other = "${NOT_SET?}"\n' },
    probe: COVERAGE_CONFIG,
  },
  {
    releases: ['pytest-cov==6.3.0', 'pytest-cov==7.0.0'],
    python: '3.12',
    files: {
      '.coveragerc': '[run]\nbranch = True\n',
      'pytest.ini': '[pytest]\naddopts = --cov=shop\n',
      'shop/__init__.py': 'a = 1\n',
      'test_a.py':
        'import os, subprocess, sys, shop\ndef test_a(tmp_path):\n' +
        '  subprocess.run([sys.executable, "-c", "import shop"], cwd=tmp_path, env={**os.environ, "PYTHONPATH": os.getcwd()})\n',
    },
    probe: 'pytest -q -p no:cacheprovider 2>&1 | grep -o -e "^[0-9]* passed" -e DataError',
  },
  {
    releases: ['pydantic==1.8.2', 'pydantic==1.9.0'],
    alongside: ['mypy==0.910'],
    files: {
      'mypy.ini': '[mypy]\nplugins = pydantic.mypy\n[pydantic-mypy]\ninit_forbid_extra = True\n',
      'a.py': 'import pydantic\nclass A(pydantic.BaseModel): pass\nA(b=1)\n',
    },
    probe: MYPY,
  },
  {
    releases: ['django-stubs==1.8.0', 'django-stubs==1.9.0'],
    alongside: ['mypy==0.910', 'django==3.2.25'],
    files: {
      'mypy.ini':
        '[mypy]\nplugins = mypy_django_plugin.main\n[mypy.plugins.django-stubs]\ndjango_settings_module = a\n',
      'a.py': 'SECRET_KEY = "a"\n',
    },
    probe: MYPY,
  },
];

test.each(FAULTS)(
  'the boundary between $releases',
  ({ releases, alongside = [], python = '3.8', files, probe }) => {
    const outcomes = releases.map((release) => {
      const programs = installPackages(
        `release-${release.replace(/\W+/g, '-')}`,
        [release, ...alongside],
        python,
      );
      const env = { PATH: `${programs}:${process.env.PATH}`, PYTHONDONTWRITEBYTECODE: '1', PYTHONPATH: '.' };
      const migrated = (pins: Record<string, string>) => {
        const folder = makeCheckout({ ...files, ...pins });
        const before = runProgram('sh', ['-c', probe], folder, { env }).stdout;
        expect(before).not.toBe('');
        const { status } = ini2toml(folder, FINISH);
        return { status, isSame: runProgram('sh', ['-c', probe], folder, { env }).stdout === before };
      };
      return { unpinned: migrated({}), pinned: migrated({ 'requirements.txt': release }) };
    });
    expect(outcomes).toMatchObject([
      { unpinned: { status: 0, isSame: false }, pinned: { isSame: true } },
      { unpinned: { status: 0, isSame: true }, pinned: { status: 0, isSame: true } },
    ]);
  },
);
