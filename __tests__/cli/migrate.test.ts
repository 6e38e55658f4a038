import { version } from '../../package.json';
import { readFlags } from '../../src/cli/arguments';
import { SWITCHES, VALUED } from '../../src/cli/flags';
import {
  codesOf,
  filesReadBy,
  INI,
  ini2toml,
  makeCheckout,
  reportOf,
  runProgram,
  TOML,
} from '../support/cli';
import { makeFolder, namesIn, read, snapshot } from '../support/folders';

test('with no arguments it writes pants.toml, keeps the INI, and says what it proved', () => {
  const folder = makeFolder({ 'pants.ini': INI });
  const { status, stdout, stderr } = ini2toml(folder);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(snapshot(folder)).toEqual({ 'pants.ini': INI, 'pants.toml': TOML });
  expect(stderr).toContain('now ignores pants.ini');
  expect(stderr).toMatch(/^Wrote pants.toml. All 2 options are proved identical.\n/);
});

test('--stdout and - print the TOML and write nothing', () => {
  const folder = makeFolder({ 'pants.ini': INI });
  expect(ini2toml(folder, ['--stdout'])).toMatchObject({ status: 0, stdout: TOML });
  expect(ini2toml(folder, ['-'], { input: INI })).toMatchObject({ status: 0, stdout: TOML });
  expect(reportOf(folder, ['--stdout']).files).toMatchObject([
    { status: 'printed', toml: null, output: TOML },
  ]);
  expect(ini2toml(folder, ['-'], { input: 'x' }).stderr).toMatch(/^<stdin>:1:1: error/);
  expect(namesIn(folder)).toEqual(['pants.ini']);
});

test('--exact reaches the rewriter', () => {
  expect(ini2toml(makeFolder(), ['--exact', '-'], { input: '[s]\nx: true' }).stdout).toBe(
    '[s]\nx = "true"\n',
  );
});

test('an existing TOML is left if it agrees, an error if not, and replaced by --force', () => {
  const byHand = "[GLOBAL]\nplugins.add = ['a']\nlevel = 'info'\n";
  const agreeing = makeFolder({ 'pants.ini': INI, 'pants.toml': byHand });
  expect(reportOf(agreeing).files).toMatchObject([{ status: 'unchanged' }]);
  expect(read(agreeing, 'pants.toml')).toBe(byHand);

  for (const other of ['[GLOBAL]\n', 'not toml']) {
    const folder = makeFolder({ 'pants.ini': INI, 'pants.toml': other });
    expect(reportOf(folder, ['--delete-ini'])).toMatchObject({
      exitCode: 2,
      files: [{ diagnostics: [{ code: 'toml-differs' }] }],
    });
    expect(snapshot(folder)).toEqual({ 'pants.ini': INI, 'pants.toml': other });
    expect(ini2toml(folder, ['--force']).stderr).toMatch(/^Replaced pants.toml/);
    expect(read(folder, 'pants.toml')).toBe(TOML);
  }
});

test('one bad file does not stop the others, and its error shows the line', () => {
  const folder = makeFolder({ 'a.ini': '[s]\nx: [\n]\n', 'b.ini': INI });
  const { status, stderr } = ini2toml(folder, ['a.ini', 'b.ini']);
  expect(status).toBe(2);
  expect(stderr).toContain(
    'a.ini:3:1: error: this line is not indented, so it does not continue x\n  3 | ]\n    | ^\n  Indent it',
  );
  expect(stderr).toContain(
    'Wrote b.toml. All 2 options are proved identical.\nNothing was changed for a.ini.',
  );
  expect(namesIn(folder)).toEqual(['a.ini', 'b.ini', 'b.toml']);
});

test('the JSON report has a fixed shape', () => {
  const counts = { text: 1, list: 0, dict: 0, boolean: 0, unreadable: 0, value: 0 };
  const proof = {
    options: [{ section: 'GLOBAL', option: 'pants_version', same: 'text' }],
    counts,
    inherited: 0,
    assumed: 0,
    differences: [],
  };
  expect(
    reportOf(makeFolder({ 'pants.ini': '[GLOBAL]\npants_version: 1.30.4\n', 'ci.sh': 'ls pants.ini\n' }), [
      '--delete-ini',
      '--update-references',
    ]),
  ).toEqual({
    ok: true,
    exitCode: 0,
    mode: 'migrate',
    written: ['pants.toml', 'ci.sh'],
    dialect: 'pants',
    files: [
      { ini: 'pants.ini', toml: 'pants.toml', status: 'written', iniDeleted: true, proof, diagnostics: [] },
    ],
    references: [
      {
        file: 'ci.sh',
        line: 1,
        column: 4,
        sourceLine: 'ls pants.ini',
        name: 'pants.ini',
        status: 'updated',
        class: 'rename',
        rule: 'named',
        newLine: 'ls pants.toml',
      },
    ],
    diagnostics: [],
    summary: {
      files: { written: 1, unchanged: 0, printed: 0, passed: 0, failed: 0, error: 0 },
      options: counts,
      inherited: 0,
      assumed: 0,
      differences: 0,
    },
  });
});

describe('folders', () => {
  const made = (folder: string) => namesIn(folder).filter((name) => name.endsWith('.toml'));

  test('are searched for Pants config at any depth, less what git ignores', () => {
    const names = [
      'pants.ini',
      'pants.ci.ini',
      'pants.ini.ci',
      'a/b/pants-x.ini',
      'tox.ini',
      'pantsy.ini',
      'pants.ini.orig',
      'dist/pants.ini',
      'node_modules/p/pants.ini',
    ];
    const folder = makeCheckout({
      '.gitignore': 'dist/\n',
      ...Object.fromEntries(names.map((name) => [name, INI])),
    });
    expect(ini2toml(folder, ['.', 'pants.ini']).stderr).toContain('All 8 options');
    expect(made(folder)).toEqual(['a/b/pants-x.toml', 'pants.ci.toml', 'pants.ini.ci.toml', 'pants.toml']);
    expect(ini2toml(folder, ['.']).stderr).toContain('already the same as the INI. All 8 options');
  });

  test('may hold checkouts, each with its own ignore rules', () => {
    const folder = makeFolder({
      'r/.gitignore': 'out\n',
      'r/pants.ini': INI,
      'r/out/pants.ini': INI,
      'out/pants.ini': INI,
    });
    runProgram('git', ['init', '-q', 'r'], folder);
    ini2toml(folder, ['.']);
    expect(made(folder)).toEqual(['out/pants.toml', 'r/pants.toml']);
  });

  test('without any config are an error, but not once they are migrated', () => {
    expect(codesOf(reportOf(makeFolder({ 'tox.ini': INI }), ['.']))).toEqual(['no-input']);
    expect(reportOf(makeFolder({ 'pants.toml': TOML }), ['.']).ok).toBe(true);
  });

  test('in the node dialect hold any INI but those of other tools', () => {
    const folder = makeFolder({ 'conf/app.ini': 'a = 1', 'tox.ini': INI, 'pants.ini': INI });
    ini2toml(folder, ['--dialect', 'node', '.']);
    expect(made(folder)).toEqual(['conf/app.toml']);
  });
});

test('two inputs never share an output', () => {
  const folder = makeFolder({ 'build.ini': INI, build: '[s]\n' });
  expect(codesOf(reportOf(folder, ['--force', 'build.ini', 'build']))).toContain('output-conflict');
  expect(read(folder, 'build.toml')).toBe(TOML);
});

test.each(['.flake8', 'alembic.ini', '.pylintrc', 'php.ini'])(
  '%s belongs to another program, and is refused unless the dialect is named',
  (name) => {
    const folder = makeFolder({ [name]: INI });
    for (const flag of ['--delete-ini', '--stdout', '--check'])
      expect(reportOf(folder, [name, flag])).toMatchObject({
        exitCode: 2,
        files: [{ diagnostics: [{ code: 'foreign-config' }] }],
      });
    expect(reportOf(folder, [name, '--dialect', 'pants']).files).toMatchObject([
      { status: 'written', diagnostics: [{ code: 'foreign-config' }] },
    ]);
  },
);

describe('arguments', () => {
  test.each([
    '--check --force',
    '--check --dry-run',
    '--check --stdout',
    '--check --delete-ini',
    '--check --update-references',
    '--check -',
    '--stdout --dry-run',
    '--stdout --delete-ini',
    '--stdout --force',
    '- pants.ini',
    '- --update-references',
    '--stdout pants.ini b.ini',
    '--nope',
    '--dialect php',
    '--encoding',
    '--encoding klingon',
  ])('%s is a usage error', (line) => {
    const folder = makeFolder({ 'pants.ini': INI, 'b.ini': INI });
    expect(reportOf(folder, line.split(' '))).toMatchObject({
      exitCode: 2,
      diagnostics: [{ code: 'usage' }],
    });
    expect(namesIn(folder)).toEqual(['b.ini', 'pants.ini']);
  });

  test('--help names every option, and --version the version', () => {
    const { status, stdout } = ini2toml(makeFolder(), ['--help']);
    expect(status).toBe(0);
    for (const name of Object.keys({ ...SWITCHES, ...VALUED })) expect(stdout).toContain(`--${name}`);
    expect(ini2toml(makeFolder(), ['--version']).stdout).toBe(`${version}\n`);
  });

  test.each([
    ['1e3 --json 007', ['1e3', '007'], ['json']],
    ['- --exact', ['-'], ['exact']],
    ['--exclude a . --force --force', ['.'], ['force']],
    ['--check=true --force=false --json false x', ['x'], ['check']],
  ])('%s is read as paths and switches', (line, paths, switches) => {
    expect(readFlags(line.split(' '))).toMatchObject({ paths, switches: new Set(switches) });
  });

  test.each([
    ['--dryrun', '--dry-run'],
    ['--delete', '--delete-ini'],
    ['--update-refs', '--update-references'],
    ['--chekc', '--check'],
    ['-force', '--force'],
  ])('%s gets the suggestion %s', (typed, meant) => {
    expect(ini2toml(makeFolder(), [typed])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`Did you mean ${meant}?`),
    });
  });

  test('a path after -- is a path', () => {
    expect(ini2toml(makeFolder({ '--x.ini': INI }), ['--stdout', '--', '--x.ini']).stdout).toBe(TOML);
  });
});

test('a Pants run loads no dependency, and nothing of the node dialect', () => {
  const folder = makeFolder({ 'pants.ini': INI });
  expect(filesReadBy(folder)).not.toMatch(/dialect-node|node_modules/);
  expect(filesReadBy(folder, ['--dialect', 'node', '--stdout', 'pants.ini'])).toMatch(
    /dialect-node[^]*node_modules/,
  );
});
