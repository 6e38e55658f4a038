import { codesOf, INI, ini2toml, reportOf, TOML } from '../support/cli';
import { makeFolder, snapshot } from '../support/folders';

test.each([[[]], [['pants.ini']], [['pants.toml']], [['pants.ini', 'pants.toml']], [['.']]])(
  '%j checks the pair once, and writes nothing',
  (paths) => {
    const files = { 'pants.ini': INI, 'pants.toml': "[GLOBAL]\nplugins = \"+('a',)\"\nlevel = 'info'\n" };
    const folder = makeFolder(files);
    expect(reportOf(folder, ['--check', ...paths])).toMatchObject({
      exitCode: 0,
      files: [{ ini: 'pants.ini', status: 'passed' }],
    });
    expect(snapshot(folder)).toEqual(files);
  },
);

test('a difference shows the option, the items that differ, and both lines', () => {
  const folder = makeFolder({
    'pants.ini': INI,
    'pants.toml': '[GLOBAL]\nplugins.add = ["a", "b"]\nlevel = "warn"\n',
  });
  const { status, stdout, stderr } = ini2toml(folder, ['--check']);
  expect(status).toBe(1);
  expect(stdout.split('\n')).toEqual([
    '[GLOBAL] level: the values differ',
    '  pants.ini:3   info',
    '  pants.toml:3  warn',
    '[GLOBAL] plugins: the lists differ',
    '  pants.ini:4   (no other items)',
    "  pants.toml:2  +'b'",
    '',
  ]);
  expect(stderr).toContain('ini2toml pants.ini --force');
});

test.each([
  ['missing', {}, 'toml-missing', "Run: ini2toml 'my pants.ini'"],
  ['invalid', { 'my pants.toml': '[GLOBAL\n' }, 'toml-syntax', "ini2toml 'my pants.ini' --force"],
  ['UTF-16', { 'my pants.toml': Buffer.from(`\uFEFF${TOML}`, 'utf16le') }, 'encoding', '--force'],
  [
    'misread by Pants',
    { 'my pants.toml': '[GLOBAL]\nx = [","]\n' },
    'toml-misread',
    `Write it as: x = "[',']"`,
  ],
])('a TOML that is %s fails, with the command that mends it', (_, files, code, hint) => {
  expect(reportOf(makeFolder({ 'my pants.ini': INI, ...files }), ['--check', 'my pants.ini'])).toMatchObject({
    exitCode: 1,
    files: [
      {
        status: 'failed',
        diagnostics: [{ code, file: 'my pants.toml', hint: expect.stringContaining(hint) }],
      },
    ],
  });
});

test.each([[[]], [['pants.toml']], [['.']]])(
  '%j passes once the INI is gone, even beside the launcher',
  (paths) => {
    const folder = makeFolder({ 'pants.toml': TOML, pants: '#!/bin/sh\n' });
    expect(ini2toml(folder, ['--check', ...paths]).status).toBe(0);
  },
);

test.each(['pants.ini.ci', 'config'])('the TOML of %s leads back to it', (name) => {
  expect(
    ini2toml(makeFolder({ [name]: INI, [`${name}.toml`]: '' }), ['--check', `${name}.toml`]).status,
  ).toBe(1);
});

test('a broken or absent INI is an error, not a failed check', () => {
  expect(reportOf(makeFolder({ 'pants.ini': 'x', 'pants.toml': 'y' }), ['--check'])).toMatchObject({
    exitCode: 2,
    files: [{ diagnostics: [{ file: 'pants.ini' }] }],
  });
  expect(codesOf(reportOf(makeFolder(), ['--check']))).toEqual(['read-failed']);
  expect(codesOf(reportOf(makeFolder(), ['--check', 'pants.toml']))).toEqual(['read-failed']);
});

test('it takes --exact and --dialect', () => {
  expect(ini2toml(makeFolder({ 'pants.ini': INI, 'pants.toml': TOML }), ['--check', '--exact']).status).toBe(
    1,
  );
  const folder = makeFolder({ 'app.ini': 'port = 80', 'app.toml': 'port = 80' });
  const { status, stdout, stderr } = ini2toml(folder, ['--check', '--dialect', 'node', 'app.toml']);
  expect({ status, stdout }).toEqual({
    status: 1,
    stdout: 'port: the ini package gives a string\n  app.ini:1   "80"\n  app.toml:1  80\n',
  });
  expect(stderr).toContain('ini2toml app.ini --dialect node --force');
});
