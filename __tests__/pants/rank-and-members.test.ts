import { migrate, verify } from '../../src';
import { codesOf, reportOf } from '../support/cli';
import { makeFolder, read } from '../support/folders';

type Pair = [ini: string, toml: string];

const passes = (pantsVersion: string, [ini, toml]: Pair) => verify(ini, toml, { pantsVersion }).ok;
function checks(version: string, main: Pair, overlay: Pair) {
  const folder = makeFolder({
    'pants.ini': main[0],
    'pants.toml': main[1],
    'pants.ci.ini': overlay[0],
    'pants.ci.toml': overlay[1],
  });
  return reportOf(folder, ['.', '--check', '--pants-version', version]).ok;
}

describe('rank on Pants 2', () => {
  const REPEATED: Pair = ['[DEFAULT]\nskip: True\n[black]\nskip: True', '[DEFAULT]\nskip = true'];

  test('an option that repeats its DEFAULT may go only where it outranks nothing', () => {
    const section: Pair = ['[black]\nskip: False', '[black]\nskip = false'];
    const defaults: Pair = ['[DEFAULT]\nskip: False', '[DEFAULT]\nskip = false'];
    expect(passes('2.17.1', REPEATED)).toBe(true);
    expect(['2.12.0', '2.17.1', '2.24.0'].map((it) => checks(it, section, REPEATED))).toEqual([
      false,
      false,
      true,
    ]);
    expect(['2.12.0', '2.17.1', '2.24.0'].map((it) => checks(it, REPEATED, defaults))).toEqual([
      false,
      false,
      true,
    ]);
  });

  test('a deprecated scope outranks its successor while it sets any option', () => {
    const ini = '[DEFAULT]\nclosed: True\n[dependees]\nclosed: True\n[dependents]\nclosed: ';
    const toml = '[DEFAULT]\nclosed = true\n[dependents]\nclosed = ';
    expect(passes('2.17.1', [`${ini}False`, `${toml}false`])).toBe(false);
    expect(passes('2.17.1', [`${ini}True`, `${toml}true`])).toBe(true);
  });
});

describe('member types', () => {
  const RELEASES = ['1.30.4', '2.6.0', '2.17.1', '2.30.0'];

  test.each([
    ["args: ['-k slow']", 'args = ["-k", "slow"]', [true, true, true, true]],
    ["args: +['-k slow'],+['-v']", 'args.add = ["-k slow", "-v"]', [true, true, false, true]],
    ["args: +['-k slow']", 'args.add = ["-k slow"]\nargs.remove = []', [true, true, false, true]],
    [
      "args: +['-k slow'],-['slow']",
      'args.add = ["-k", "slow"]\nargs.remove = ["slow"]',
      [false, false, false, false],
    ],
    [`args: ['-k "a b"']`, 'args = ["-k", "a", "b"]', [false, false, false, false]],
  ])('%s against %j', (ini, toml, expected) => {
    expect(RELEASES.map((it) => passes(it, [`[pytest]\n${ini}`, `[pytest]\n${toml}`]))).toEqual(expected);
  });

  test("an overlay's removal tells two splits apart on Pants 1", () => {
    const main: Pair = ["[DEFAULT]\nargs: ['-k slow']", '[DEFAULT]\nargs = ["-k", "slow"]'];
    expect(checks('1.30.4', main, ["[pytest]\nargs: -['slow']", '[pytest]\nargs.remove = ["slow"]'])).toBe(
      false,
    );
  });

  test.each(["[pytest]\nargs: +['-k slow'],+['-v']", "[coverage-py]\nreport: -['console'],-['xml']"])(
    '%j stays joined, with a warning',
    (ini) => {
      expect(migrate(ini, { pantsVersion: '2.17.1' })).toMatchObject({
        toml: expect.stringContaining(`"${ini.split(': ')[1]}"`),
        diagnostics: [{ code: 'meaning-shift', line: 2 }, { code: 'backend-off' }],
      });
    },
  );

  test('numbers stay numbers where an overlay removes one', () => {
    const option = '[GLOBAL]\npants_version: 2.17.1\n[python]\ninterpreter_versions_universe: ';
    const folder = makeFolder({ 'pants.ini': `${option}[3.7, 3.8]`, 'pants.ci.ini': `${option}-[3.7]` });
    expect(reportOf(folder, ['.']).ok).toBe(true);
    expect(read(folder, 'pants.toml')).toContain('= "[3.7, 3.8]"');
  });

  test('a number among shell arguments gets a warning', () => {
    expect(migrate("[black]\nargs: ['-l', 100]", { pantsVersion: '2.17.1' })).toMatchObject({
      toml: '[black]\nargs = ["-l", "100"]\n',
      diagnostics: [{ code: 'unreadable-option', message: expect.stringContaining('100 is not a string') }],
    });
  });
});

describe('a harmless edit passes', () => {
  const HELPER = '[DEFAULT]\nbase: /b\n[jvm-platform]\ndefault_platform: %(base)s\n';
  const INLINED = '[jvm-platform]\ndefault_platform = "/b"\n';

  test.each<[string, Pair, boolean]>([
    ['a dropped helper', [HELPER, INLINED], true],
    ['a renamed one', [HELPER, '[DEFAULT]\nb = "/b"\n[jvm-platform]\ndefault_platform = "%(b)s"'], true],
    [
      'an added one',
      [
        '[jvm-platform]\ndefault_platform: /b',
        '[DEFAULT]\nb = "/b"\n[jvm-platform]\ndefault_platform = "%(b)s"',
      ],
      true,
    ],
    ['a dropped one that a section sets', [`${HELPER}base: /b`, `${INLINED}base = "/b"`], false],
    ['one that is dropped there too', [`${HELPER}base: /b`, INLINED], true],
    [
      'an unused key, with a plugin',
      ["[DEFAULT]\nx: 1\n[GLOBAL]\nplugins: ['p']", '[GLOBAL]\nplugins = ["p"]'],
      false,
    ],
    ['an addition to an empty default', ["[GLOBAL]\ntag: +['a']", '[GLOBAL]\ntag = ["a"]'], true],
    [
      'an addition to another default',
      ["[GLOBAL]\npants_ignore: +['a']", '[GLOBAL]\npants_ignore = ["a"]'],
      false,
    ],
    [
      'an addition to DEFAULT',
      ["[DEFAULT]\ntag: ['b']\n[GLOBAL]\ntag: +['a']", '[DEFAULT]\ntag = ["b"]\n[GLOBAL]\ntag = ["a"]'],
      false,
    ],
  ])('%s', (_, pair, expected) => expect(passes('1.30.4', pair)).toBe(expected));

  test('an unused helper that is dropped gets a warning', () => {
    expect(verify('[DEFAULT]\nx: 1', '')).toMatchObject({
      ok: true,
      diagnostics: [{ code: 'toml-lacks-helper', line: 2 }],
    });
  });

  test("an overlay's addition builds on the main file from 2.12", () => {
    const overlay: Pair = ["[GLOBAL]\ntag: +['a']", '[GLOBAL]\ntag = ["a"]'];
    expect(checks('2.17.1', ["[GLOBAL]\ntag: ['b']", '[GLOBAL]\ntag = ["b"]'], overlay)).toBe(false);
    expect(checks('2.17.1', ['', ''], overlay)).toBe(true);
  });
});

describe('a meaning that shifts from Pants 1 gets a warning', () => {
  test('edits in two files', () => {
    const files = { 'pants.ini': "[pytest]\nargs: +['-v']", 'pants.ci.ini': "[pytest]\nargs: +['-x']" };
    const warns = (version: string) =>
      codesOf(reportOf(makeFolder(files), ['.', '--pants-version', version])).includes('meaning-shift');
    expect(['1.30.4', '2.17.1'].map(warns)).toEqual([false, true]);
  });

  test.each([
    ['output: build', /not valid for .*\[test\]/],
    ['version: 1.2', /also sets the option version of \[/],
  ])('[DEFAULT] %s', (line, message) => {
    expect(migrate(`[DEFAULT]\n${line}`, { pantsVersion: '2.17.1' }).diagnostics).toMatchObject([
      { code: 'meaning-shift', line: 2, message: expect.stringMatching(message) },
    ]);
  });
});

describe('the newest releases', () => {
  test('a decimal of an unknown option is a string', () => {
    expect(migrate('[mine]\nx: 1.5\n', { pantsVersion: '2.30.0' })).toMatchObject({
      toml: '[mine]\nx = "1.5"\n',
    });
  });

  test('from 2.32 an integer in a string serves for a float', () => {
    const option = '[GLOBAL]\npantsd_timeout_when_multiple_invocations';
    expect(['2.31.0', '2.32.0'].map((it) => passes(it, [`${option}: 80`, `${option} = "80"`]))).toEqual([
      false,
      true,
    ]);
  });

  test.each(['{ a = 1,\n b = 2 }', '{\n a = 1 }', '{ a = 1, }', '"\\e"', '"\\x41"', '07:32'])(
    '%j is named as TOML 1.1',
    (value) => {
      expect(verify('', `[a]\nx = ${value}\n`, { pantsVersion: '2.34.0' }).diagnostics).toMatchObject([
        { line: 2, message: expect.stringContaining('is TOML 1.1') },
      ]);
    },
  );
});

test('--known-options passes over log lines, and is refused for Pants 1', () => {
  const listing = JSON.stringify({ scope_to_help_info: { '': { basic: [], advanced: [] } } }, undefined, 2);
  const folder = makeFolder({
    'pants.ini': '[GLOBAL]\n',
    'options.json': `12:00:00.00 [INFO] Starting {x}\n${listing}`,
  });
  const run = (version: string) =>
    reportOf(folder, ['--stdout', '--known-options', 'options.json', '--pants-version', version]);
  expect([codesOf(run('2.30.0')), codesOf(run('1.30.4'))]).toEqual([[], ['known-options']]);
});
