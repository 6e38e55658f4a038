import { codesOf, ini2toml, jscodeshift, reportOf } from '../support/cli';
import { makeFolder, namesIn, read } from '../support/folders';

const pin = (version: string) => `[GLOBAL]\npants_version: ${version}\n`;
const DICT = "[python]\nresolves: {'a': 'b'}\n";

test('an overlay goes by the pin of its main file', () => {
  const folder = makeFolder({ 'pants.ini': pin('2.17.1'), 'pants.ci.ini': DICT });
  ini2toml(folder, ['pants.ci.ini']);
  expect(read(folder, 'pants.ci.toml')).toContain('resolves = { a = "b" }');
});

test('a check without a target says so where the TOML is for Pants 2, and only there', () => {
  const check = (toml: string) => {
    const folder = makeFolder({ 'pants.ini': pin('1.25.0') + DICT, 'pants.toml': toml });
    return ini2toml(folder, ['--check']);
  };
  const toml = '[GLOBAL]\npants_version = "1.25.0"\n[python.resolves]\na = "b"\n';
  expect(check(toml)).toMatchObject({ status: 1, stderr: expect.stringContaining('agree for Pants 2') });
  expect(check(toml.replace('"b"', '"c"'))).toMatchObject({
    status: 1,
    stderr: expect.not.stringContaining('Pants 2'),
  });
});

test('a main file keeps a section present for the sake of an overlay, and the check knows why', () => {
  const folder = makeFolder({
    'pants.ini': '[DEFAULT]\nread: True\n[cache]\n[cache.compile]\n',
    'pants.ci.ini': '[DEFAULT]\nread: False\n',
    'pants.toml': '[DEFAULT]\nread = true\n[cache.compile]\n',
  });
  expect(ini2toml(folder, ['--check'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('[cache] read'),
  });
  ini2toml(folder, ['--force']);
  expect(read(folder, 'pants.toml')).toMatch(/\[cache\]\n#.*\nread = true/);
});

test('a TOML that the pinned Pants would misread is shown, but written only by force', () => {
  const folder = makeFolder({ 'pants.ini': pin('1.30.4') + DICT });
  const flags = ['--pants-version', '2.17.1'];
  expect(reportOf(folder, flags)).toMatchObject({
    exitCode: 2,
    files: [{ diagnostics: [{ code: 'pin-differs', line: 2 }, { code: 'pinned-misread' }] }],
  });
  for (const flag of ['--stdout', '--dry-run']) {
    expect(ini2toml(folder, [...flags, flag])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('{ a = "b" }'),
    });
  }
  expect(namesIn(folder)).toEqual(['pants.ini']);
  expect(ini2toml(folder, [...flags, '--force']).status).toBe(0);
  expect(read(folder, 'pants.toml')).toContain('pants_version = "1.30.4"');
});

test('an old pin gets the count and the command, and the flag lifts no obstacle', () => {
  const folder = makeFolder({ 'pants.ini': `${pin('1.7.0')}[gone]\n` });
  expect(ini2toml(folder, ['--dry-run', '--verbose']).stderr).toContain(
    'Add --upgrade, to take the repository to Pants 1.26.0, which would refuse 1 name in this file as it is.',
  );
  const { status, stderr } = ini2toml(folder, ['--pants-version', '1.26.0', '--delete-ini', '--verbose']);
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: expect.stringMatching(
      /Add --upgrade, to take the repository to Pants 1.26.0.*pants.ini:3: \[gone\]/s,
    ),
  });
});

test('unknown names are capped in the terminal, and all in the JSON', () => {
  const folder = makeFolder({
    'pants.ini': pin('1.30.4') + Array.from({ length: 40 }, (_, n) => `[gone${n}]\n`).join(''),
  });
  expect(ini2toml(folder, ['--stdout'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('and 35 more'),
  });
  expect(codesOf(reportOf(folder, ['--stdout']))).toHaveLength(40);
});

test('that names were not checked is said once', () => {
  const folder = makeFolder({ 'pants.ini': pin('2.30.0'), 'pants.ci.ini': DICT });
  expect(codesOf(reportOf(folder, ['.']))).toEqual(['names-unchecked', 'ini-kept']);
});

describe('--known-options', () => {
  const scope = (...basic: object[]) => ({ basic, advanced: [], deprecated: [] });
  const help = {
    scope_to_help_info: {
      '': scope({ config_key: 'pants_version', typ: 'str' }),
      mine: scope({ config_key: 'label', typ: 'str' }),
    },
  };

  test('takes the place of the catalogue', () => {
    const folder = makeFolder({
      'pants.ini': `${pin('2.30.0')}[mine]\nlabel: 7\n[python]\n`,
      'help.json': JSON.stringify(help),
    });
    expect(reportOf(folder, ['--known-options', 'help.json', '--stdout'])).toMatchObject({
      files: [
        {
          output: expect.stringContaining('label = "7"'),
          diagnostics: [{ code: 'unknown-section', section: 'python' }],
        },
      ],
      diagnostics: [],
    });
  });

  test.each(['Usage: pants', '[]', 'null', '{"scope_to_help_info": {"": {"basic": [1], "advanced": []}}}'])(
    'refuses %s',
    (text) => {
      const folder = makeFolder({ 'pants.ini': '', 'help.json': text });
      expect(reportOf(folder, ['--known-options', 'help.json'])).toMatchObject({
        exitCode: 2,
        diagnostics: [{ code: 'known-options', file: 'help.json' }],
      });
      expect(namesIn(folder)).toEqual(['help.json', 'pants.ini']);
    },
  );
});

test.each(['--pants-version 1.25.0', '--pants-version new', '--pants-version 2.17.1 --dialect node'])(
  '%s is a usage error',
  (line) => {
    expect(codesOf(reportOf(makeFolder({ 'pants.ini': '' }), line.split(' ')))).toEqual(['usage']);
  },
);

test.each([
  ['1.28.0', `level = '"debug"'`],
  ['1.29.0', 'level = "debug"'],
])('under Pants %s, an overlay without a suffix that parses as TOML becomes %s', (version, line) => {
  const folder = makeFolder({ 'pants.ini': pin(version), 'pants.ini.ci': '[GLOBAL]\nlevel = "debug"\n' });
  expect([['.'], ['.', '--check']].map((args) => ini2toml(folder, args).status)).toEqual([0, 0]);
  expect(read(folder, 'pants.ini.ci.toml')).toBe(`[GLOBAL]\n${line}\n`);
});

test.each([
  ['  pants_version = "1.30.4"', ['launcher-misread']],
  ['pants_version = "1.30.4"  # Why.', ['launcher-misread']],
  ['pants_version = "1.30.4"', []],
])('the check of %j gives %j', (line, codes) => {
  const report = reportOf(makeFolder({ 'pants.ini': pin('1.30.4'), 'pants.toml': `[GLOBAL]\n${line}\n` }), [
    '--check',
  ]);
  expect([report.exitCode, codesOf(report)]).toEqual([0, codes]);
});

test('the transform takes pantsVersion', () => {
  const folder = makeFolder({ 'pants.ini': DICT });
  jscodeshift(folder, 'pants-ini.ts', ['--extensions=ini', '--pantsVersion=2.17.1', '.']);
  expect(read(folder, 'pants.toml')).toContain('{ a = "b" }');
});
