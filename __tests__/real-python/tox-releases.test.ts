// The release of tox that a TOML states as its minimum must read that TOML as the newest tox reads the INI.
import { migrate } from '../../src';
import { NEWEST_RELEASE } from '../../src/dialects/python/tools/tox/releases';
import { askTox, differencesBetween } from '../support/real-tox';

function differencesAt(release: string, ini: string, toml: string): string[] {
  const [before] = askTox(NEWEST_RELEASE, [{ files: { 'tox.ini': ini }, texts: ini + toml }]);
  const [after] = askTox(release, [{ files: { 'tox.toml': toml }, texts: ini + toml }]);
  // Each release has its own way to name the environments that build the package.
  return differencesBetween(before, after).filter((line) => !/^on Windows| > \.pkg|base_python/.test(line));
}

const usual = (keys: string) => `[tox]\nenvlist = a, b\n[testenv]\n${keys}\n`;

test.each([
  [
    '4.21.1',
    'references and posargs',
    `${usual('deps = x\nsetenv = A=1\ncommands = - run {posargs:a b} "c d"')}[testenv:b]\ndeps = {[testenv]deps}\ncommands = {[testenv]commands}`,
  ],
  ['4.24.2', 'a file of variables', usual('setenv =\n  A=1\n  file|.env')],
  ['4.33', 'a marker', usual("setenv =\n  A=1; sys_platform == 'linux'\n  B=1; sys_platform == 'none'")],
  ['4.37', 'install_command', usual('install_command = pip install -U {packages}')],
  ['4.37', 'a name with a dot', '[tox]\nenvlist = a1.2\n[testenv:a1.2]\ndeps = x'],
  ['4.39', 'base', `${usual('extras = e')}[testenv:{a,b}]\ndeps = x`],
  ['4.39', 'a variable in set_env', usual('setenv =\n  A=1\n  B={env:A}{env:GIVEN:z}')],
  ['4.40', 'a variable that may be left out', usual('commands = run {env:GIVEN:} x')],
  [
    '4.42',
    'conditions',
    usual(
      'deps =\n  a: x\n  !a: y\nsetenv =\n  A=1\n  b: B=2\nskip_install =\n  a: true\ncommands =\n  a: run {posargs}',
    ),
  ],
  ['4.42', 'a conditional Python', usual('basepython =\n  a: python3')],
  [
    '4.43',
    'a product',
    '[tox]\nenvlist = {a,b,c,d}-{k,l,m,n}, {e,f,g}-{one,two,three}\n[testenv]\ndeps =\n  a: x',
  ],
  ['4.46', 'a name that only a condition has', usual('deps =\n  a-other: x')],
  ['4.50', 'a factor with a dot', '[tox]\nenvlist = a-d1.2, b\n[testenv]\ndeps =\n  d1.2: x'],
  ['4.56.1', 'an argument that may be empty', usual('commands = run {tty:--color:} x')],
  [
    '4.56.2',
    'a variable that is used twice',
    usual('commands =\n  a {env:GIVEN:one} {env:B:x}\n  b {env:GIVEN:two}'),
  ],
  ['4.21.1', 'braces that are no substitution', usual('commands = run {0} {} {_,} "{"')],
  ['4.21.1', 'requirements in a command', usual('deps = a >= 1\ncommands = pip {[testenv]deps}')],
  ['4.40', 'a glob', usual('commands = run {glob:*.py}')],
  ['4.67.5', 'braces in a default', usual('commands = run "{env:GIVEN:\\{\\}}"')],
  ['4.67.3', 'a substitution in a glob', usual('commands = run {glob:{toxinidir}/*.py}')],
  [
    '4.64.8',
    "another environment's requirements",
    `${usual('deps = {envname}')}[testenv:b]\ndeps = {[testenv:a]deps}`,
  ],
])('tox %s reads %s', (release, _, ini) => {
  const { toml } = migrate(ini, { tools: ['tox'] });
  expect(toml).toContain(`"tox>=${release}"`);
  expect(differencesAt(release, ini, toml)).toEqual([]);
});

test('the oldest tox reads a list with a comment, a helper and labels', () => {
  const ini = `[tox]\nenvlist = a\nlabels =\n  all = a\n[base]\nname = 1\ndeps = x\n[testenv]\ndeps =\n  # Why.\n  {[base]deps}\n  y`;
  const { toml } = migrate(ini, { tools: ['tox'] });
  const [, release] = /tox>=([\d.]+)/.exec(toml);
  expect(differencesAt(release, ini, toml)).toEqual([]);
});
