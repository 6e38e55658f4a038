// The release of tox that a TOML states as its minimum must read that TOML as the newest tox reads the INI.
import { join } from 'node:path';
import { installPackages } from '../../scripts/python-tools/install';
import { migrate } from '../../src';
import { ENV, runProgram } from '../support/cli';
import { makeFolder } from '../support/folders';

const NEWEST = '4.71.1';
const KEYS = [
  'deps',
  'commands',
  'set_env',
  'install_command',
  'description',
  'skip_install',
  'base_python',
  'extras',
];

function settingsBy(release: string, files: Record<string, string>): string[] {
  const tox = join(installPackages(`tox-${release}`, [`tox==${release}`]), 'tox');
  const folder = makeFolder({ ...files, 'setup.py': '', '.env': 'FILED=1\n' });
  return [{}, { GIVEN: 'x' }, { GIVEN: '' }].map((variables, index) => {
    const args = [
      'config',
      '-e',
      'ALL',
      '--hashseed',
      '1',
      '--colored',
      'no',
      '-k',
      ...KEYS,
      ...(index === 1 ? ['--', '-k', 'a b'] : []),
    ];
    const { stdout, stderr } = runProgram(tox, args, folder, { env: { ...ENV, ...variables } });
    expect({ stderr, stdout }).toEqual({ stderr: '', stdout: expect.not.stringContaining('Exception') });
    // Releases differ in the variables that they set themselves, in how they spell their own Python, and in whether
    // they show the prefix of a command and an empty `extras`.
    return stdout
      .replaceAll(folder, '')
      .replace(/^ +(PYTHON|PIP_|TOX_|VIRTUAL)\w*=.*\n/gm, '')
      .replace(/^(base_python = \/.*|extras = )\n/gm, '')
      .replace(/^commands = - /gm, 'commands = ');
  });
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
  ['4.43', 'a product', '[tox]\nenvlist = {a,b,c,d}-{one,two,three}\n[testenv]\ndeps =\n  a: x'],
  ['4.46', 'a name that only a condition has', usual('deps =\n  a-other: x')],
  ['4.50', 'a factor with a dot', '[tox]\nenvlist = a-d1.2, b\n[testenv]\ndeps =\n  d1.2: x'],
  ['4.56.1', 'an argument that may be empty', usual('commands = run {env:GIVEN:one} {tty:--color:} x')],
])('tox %s reads %s', (release, _, ini) => {
  const { toml } = migrate(ini, { tools: ['tox'] });
  expect(toml).toContain(`"tox>=${release}"`);
  expect(settingsBy(release, { 'tox.toml': toml })).toEqual(settingsBy(NEWEST, { 'tox.ini': ini }));
});

test('the oldest tox reads a list with a comment, a helper and labels', () => {
  const ini = `[tox]\nenvlist = a\nlabels =\n  all = a\n[base]\nname = 1\ndeps = x\n[testenv]\ndeps =\n  # Why.\n  {[base]deps}\n  y`;
  const { toml } = migrate(ini, { tools: ['tox'] });
  const [, release] = /tox>=([\d.]+)/.exec(toml);
  expect(settingsBy(release, { 'tox.toml': toml })).toEqual(settingsBy(NEWEST, { 'tox.ini': ini }));
});
