import { migrate } from '../../src';
import { makeCheckout, reportOf } from '../support/cli';
import { namesIn, read } from '../support/folders';

const FINISH = ['--dialect', 'python', '.', '--update-references', '--delete-ini'];
const tomlOf = (ini) => migrate(ini, { dialect: 'python' }).toml;
const long = (letter) => letter.repeat(40);
const IGNORE = 'ignore_missing_imports = True\n';

test('a list that would pass 100 columns gets a line for each member, or for a flag and its value', () => {
  const [a, b, c] = ['a', 'b', 'c'].map(long);
  expect(tomlOf(`[pytest]\ntestpaths = ${a} ${b} ${c}\n`)).toContain(
    `testpaths = [\n  "${a}",\n  "${b}",\n  "${c}",\n]\n`,
  );
  expect(tomlOf(`[pytest]\naddopts =\n  -ra -q\n  --cov ${a} --ignore=${b} -x -p ${c}\n`)).toContain(
    `addopts = [\n  "-ra", "-q",\n  "--cov", "${a}",\n  "--ignore=${b}",\n  "-x",\n  "-p", "${c}",\n]\n`,
  );
});

test('neighbouring overrides with the same settings and no comments become one', () => {
  const ini = `[mypy]\n[mypy-a.*]\n${IGNORE}\n[mypy-b,c]\nignore_missing_imports = true\n\n# Why.\n[mypy-d]\n${IGNORE}[mypy-e]\n${IGNORE}[mypy-f]\nstrict_optional = 0\n`;
  expect(tomlOf(ini).match(/^(module|#).*/gm)).toEqual([
    'module = ["a.*", "b", "c"]',
    '# Why.',
    'module = "d"',
    'module = "e"',
    'module = "f"',
  ]);
});

describe('a setup.cfg that is left with only comments', () => {
  const files = { '.coveragerc': '[run]\nbranch = 1\n', 'setup.cfg': '; Old.\n[coverage:run]\nomit = x\n' };

  test.each([[''], ['\n[mypy]\nstrict = 1\n']])('goes, and its comments move along (%j)', (more) => {
    const folder = makeCheckout({ ...files, 'setup.cfg': files['setup.cfg'] + more });
    expect(reportOf(folder, FINISH).ok).toBe(true);
    expect(namesIn(folder)).toEqual(['pyproject.toml']);
    expect(read(folder, 'pyproject.toml')).toMatch(
      /# Old\.\n.*never read.*\n# \[coverage:run\]\n# omit = x\n$/,
    );
  });

  test('stays if a script names it', () => {
    const folder = makeCheckout({ ...files, Dockerfile: 'COPY setup.cfg .\n' });
    expect([reportOf(folder, FINISH).ok, namesIn(folder).includes('setup.cfg')]).toEqual([true, true]);
  });
});

test.each([
  ['include LICENSE pytest.ini mypy.ini\n', 'include LICENSE pyproject.toml\n'],
  ['include mypy.ini\r\ninclude pytest.ini\r\ninclude a\r\n', 'include pyproject.toml\r\ninclude a\r\n'],
  ['include mypy.ini pytest.ini\ninclude pyproject.toml\n', 'include pyproject.toml\n'],
  ['include pyproject.toml\ninclude mypy.ini  # Types.\n', 'include pyproject.toml\n# Types.\n'],
])('a rename adds no second pyproject.toml to a MANIFEST.in of %j', (before, after) => {
  const folder = makeCheckout({ 'pytest.ini': '[pytest]\n', 'mypy.ini': '[mypy]\n', 'MANIFEST.in': before });
  expect([reportOf(folder, FINISH).ok, read(folder, 'MANIFEST.in')]).toEqual([true, after]);
});
