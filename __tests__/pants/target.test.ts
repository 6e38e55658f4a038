import { migrate, resolve, verify } from '../../src';

const pinned = (version: string, rest: string, mark = ': ') =>
  `[GLOBAL]\npants_version${mark}${mark === ': ' ? version : `"${version}"`}\n${rest}`;
const tomlOf = (ini: string, options = {}) => (migrate(ini, options) as { toml: string }).toml;
const named = (ini: string, toml: string) =>
  verify(ini, toml).proof?.differences.map(({ section, option }) => `[${section}] ${option}`.trim());

describe('a section counts even when it is empty', () => {
  const TOP = [
    '[DEFAULT]\ncolors: True\n[GLOBAL]\ncolors: False\n',
    '[DEFAULT]\ncolors = true\n[GLOBAL]\ncolors = false\n',
  ];

  test.each([
    ['that outranks a parent', '[test]', '', ['[test] colors']],
    ['that only the TOML has', '', '[test]', ['[test] colors']],
    ['that has only child tables', '[test]\n[test.junit]', '[test.junit]', ['[test] colors']],
    ['of a plugin', '[mine]', '', ['[mine] colors']],
    ['that Pants would refuse', '[test]', '[test]\n["a.b"]', ['[a.b]']],
  ])('one %s is a difference', (_, ini, toml, expected) => {
    expect(named(TOP[0] + ini, TOP[1] + toml)).toEqual(expected);
  });

  test.each([
    [
      'an option that is not handed down',
      '[DEFAULT]\ntag: [1]\n[GLOBAL]\ntag: [2]\n[test]',
      '[DEFAULT]\ntag = [1]\n[GLOBAL]\ntag = [2]',
    ],
    [
      'a parent that says the same',
      '[DEFAULT]\ncolors: True\n[GLOBAL]\n[test]',
      '[DEFAULT]\ncolors = true\n[GLOBAL]',
    ],
    ['a known scope in the TOML', '', '[test]'],
    [
      'an unknown one, with verify_config off',
      '[GLOBAL]\nverify_config: False',
      '[GLOBAL]\nverify_config = false\n[mine]',
    ],
  ])('there is no alarm for %s', (_, ini, toml) => {
    expect(named(ini, toml)).toEqual([]);
  });

  test.each(['', '[GLOBAL]\n', '[test]\n'])(
    "an edit of a plugin's option may not be handed down from %j",
    (parent) => {
      const ini = `[DEFAULT]\nmine: +['a']\n${parent}[test.junit]`;
      expect(named(ini, `[DEFAULT]\nmine = "+['a']"\n${parent}`)).toEqual(['[test.junit] mine']);
    },
  );

  test.each([
    ["[DEFAULT]\nmine: +['a']\n[GLOBAL]\n[test]\n[test.junit]", /\[test\]\n#.*\nmine.add = \["a"\]\n/],
    [`${TOP[0]}[test]\n[test.junit]`, /\[test\]\n#.*\ncolors = true\n\[test.junit\]/],
    ["[DEFAULT]\nx: +['a']\n[s]\n[s.t]", /\[s\]\n#.*\nx.add = \["a"\]\n/],
    ['[DEFAULT]\nread_from: a\n[cache]\n[cache.compile]', /\[cache\]\n#.*\nread_from = "a"\n/],
    ['[DEFAULT]\ncolors: True\n[test]\n[test.junit]', /\[test\]\n\[test.junit\]/],
  ])('the rewriter keeps it present just where that matters: %j', (ini, expected) => {
    expect(tomlOf(ini)).toMatch(expected);
  });
});

describe("the pinned release's reader", () => {
  test.each([
    ['[{ x=true }]', "[{'x': True}]"],
    ['[{a = {b = "c"}}, {a = {b = "d"}}]', "[{'a': {'b': 'c'}}, {'a': {'b': 'd'}}]"],
  ])('%s fails on 1.26 and 1.27 alone', (toml, ini) => {
    const passes = (version: string) =>
      verify(pinned(version, `[s]\nx: ${ini}`), pinned(version, `[s]\nx = ${toml}`, ' = ')).ok;
    expect(['1.26.0', '1.27.0', '1.28.0', '1.30.4', '1.20.0'].map(passes)).toEqual([
      false,
      false,
      true,
      true,
      false,
    ]);
  });

  test('1.26.0.dev0 follows no reference within a section', () => {
    const ini = (version: string) =>
      `[DEFAULT]\nn: a\nlate: %(n)s!\n${pinned(version, '[s]\nn: b\nx: %(n)s/%(late)s\n')}`;
    expect(tomlOf(ini('1.26.0.dev0'))).toMatch(/x = "b\/b!"\n#.*\nlate = "b!"/);
    expect(verify(ini('1.26.0.dev0'), tomlOf(ini('1.26.0')).replace('1.26.0', '1.26.0.dev0')).ok).toBe(false);
  });

  test('2.0 to 2.13 keep the spellings, with a warning on each built-in name that they lack', () => {
    const ini = "[s]\na: %(pants_supportdir)s\nb: %(pants_configdir)s\nd: {'k': 1}\n";
    const lacking = (pantsVersion: string) =>
      migrate(ini, { pantsVersion })
        .diagnostics.filter(({ code }) => code === 'retired-built-in')
        .map(({ line }) => line);
    expect(['2.1.0', '2.2.0', '2.13.1'].map(lacking)).toEqual([[], [3], [2, 3]]);
    expect(tomlOf(ini, { pantsVersion: '2.13.1' })).toBe(tomlOf(ini));
  });
});

describe('real types', () => {
  test.each([
    ["[publish.jar]\npush_postscript: ['skip ci']", `push_postscript = "['skip ci']"`],
    ['[pytest]\nargs: false', 'args = "false"'],
    ['[cache.compile.rsc]\nresolver: true', 'resolver = "true"'],
    ["[DEFAULT]\npants_bin_name: ['a']", `pants_bin_name = "['a']"`],
    ["[DEFAULT]\nb: ['a']\ndefault_platform: %(b)s\n[pytest]\n[jvm-platform]", `b = "['a']"`],
  ])('%j keeps its text', (ini, line) => {
    expect(tomlOf(ini)).toContain(line);
  });

  test('a value that does not fit its type keeps its text, with a warning', () => {
    expect(migrate("[GLOBAL]\ncolors: ['a']")).toMatchObject({
      toml: `[GLOBAL]\ncolors = "['a']"\n`,
      diagnostics: [{ code: 'unreadable-option', line: 2 }],
    });
  });

  test('the check takes another spelling of the same number or item', () => {
    expect(
      named(
        '[cache]\npinger_timeout: 1.50\nread_from: a',
        '[cache]\npinger_timeout = 1.5\nread_from.add = ["a"]',
      ),
    ).toEqual([]);
  });

  test('the proof says which options rest on their shape', () => {
    const { proof } = migrate("[GLOBAL]\ntag: ['a']\n[mine]\nx: ['a']\ny: a") as { proof };
    expect([proof.assumed, proof.options.filter(({ assumed }) => assumed)]).toMatchObject([
      1,
      [{ section: 'mine', option: 'x' }],
    ]);
  });
});

describe('what the target will refuse', () => {
  const INI =
    "[DEFAULT]\nhelper: 1\n[GLOBAL]\nplugins: ['p']\n[pytset]\nx: 1\n[pytest]\nhelper: 2\ntimeout_defualt: 1\n[jvm-platform]\n";
  const refused = (ini: string, pantsVersion?: string) =>
    migrate(ini, { pantsVersion }).diagnostics.filter(({ code }) => code.startsWith('unknown-'));

  test('goes by the rule of that release, with what helps', () => {
    expect(refused(INI, '1.26.0')).toMatchObject([
      {
        code: 'unknown-section',
        severity: 'warning',
        line: 5,
        section: 'pytset',
        hint: 'Did you mean [pytest]? A plugin may define it.',
      },
      {
        code: 'unknown-option',
        line: 9,
        option: 'timeout_defualt',
        hint: expect.stringContaining('Did you mean timeout_default?'),
      },
    ]);
    expect(refused(INI, '2.17.1')).toMatchObject([
      { line: 5 },
      { line: 8 },
      { line: 9 },
      { line: 10, hint: expect.stringContaining('Pants 1.30 was the last') },
    ]);
  });

  test('is a note with verify_config off, and unsaid without a version or in a check', () => {
    expect(refused('[GLOBAL]\nverify_config: False\n[x]', '1.30.4')).toMatchObject([{ severity: 'note' }]);
    expect(refused(INI)).toEqual([]);
    expect(verify(INI, tomlOf(INI), { pantsVersion: '1.26.0' })).toMatchObject({ ok: true, diagnostics: [] });
  });

  test('for a release that the catalogue lacks is only a dotted section', () => {
    expect(migrate('[x]\n[a.b]', { pantsVersion: '2.30.0' }).diagnostics).toMatchObject([
      { code: 'unknown-section', line: 2 },
      { code: 'names-unchecked' },
    ]);
  });
});

test.each(['1.25.0', 'latest', '2', '2.17.x'])('the version %s is a TypeError', (pantsVersion) => {
  expect(() => migrate('', { pantsVersion })).toThrow(TypeError);
});

describe('for Pants 2', () => {
  const pantsVersion = '2.30.0';
  const codesOf = (result) =>
    result.diagnostics.map(({ code }) => code).filter((code) => code !== 'names-unchecked');

  test.each([
    [
      'a number for a string option',
      '[python]\ndefault_resolve: 2024',
      '[python]\ndefault_resolve = "2024"',
      [],
    ],
    ['numbers in a list of strings', '[source]\nroot_patterns: [1]', '[source]\nroot_patterns = ["1"]', []],
    [
      'a float that Rust cannot parse',
      '[GLOBAL]\npantsd_timeout_when_multiple_invocations: .5',
      '[GLOBAL]\npantsd_timeout_when_multiple_invocations = 0.5',
      [],
    ],
    ['an edit in DEFAULT', "[DEFAULT]\ntag: +['a']", '[DEFAULT]\ntag.add = ["a"]', []],
    [
      'a scope with only a table',
      "[python]\n# Why.\nresolves: +{\n  'a': 'b',\n  }",
      '[python.resolves.add]\n# Why.\na = "b"',
      [],
    ],
    [
      'a key that reads as an edit',
      "[s]\nx: {'add': ['a']}  # Why.",
      `[s]\nx = "{'add': ['a']}"  # Why.`,
      [],
    ],
    ['a placeholder in a key', "[s]\nx: {'%(user)s': 1}", `[s]\nx = "{'%(user)s': 1}"`, []],
    ['a literal placeholder', "[s]\nx: ['%%(a)s']", `[s]\nx = "['\\\\x25(a)s']"`, []],
    [
      'a reference outside quotes',
      "[s]\na: ['x']\nb: {'k': %(a)s}",
      `[s]\na = "['x']"\nb = "{'k': %(a)s}"`,
      [],
    ],
    [
      'an expression',
      "[s]\na: ['x']\nb: %(a)s + ['y']",
      '[s]\na = ["x"]\nb = ["x", "y"]',
      ['reference-inlined'],
    ],
    [
      'a product, which is never computed',
      "[s]\nx: ['a'] * 99999999999",
      `[s]\nx = "['a'] * 99999999999"`,
      ['unreadable-in-rust'],
    ],
    ['an environment variable', '[s]\nx: %(env.My_Var)s', '[s]\nx = "%(env.My_Var)s"', []],
    [
      'a retired name',
      '[s]\nx: %(pants_configdir)s',
      '[DEFAULT]\npants_configdir = "%(homedir)s/.config/pants"  # Pants 1 had this name built in.\n\n[s]\nx = "%(pants_configdir)s"',
      ['retired-built-in'],
    ],
    [
      'a real option that a section rebinds',
      '[DEFAULT]\nn: a\ndefault_resolve: %(n)s\n[jvm]\nn: b\n[mine]\nn: c',
      '[DEFAULT]\nn = "a"\ndefault_resolve = "%(n)s"\n[jvm]\nn = "b"\n# As in [DEFAULT], with the names of this section.\ndefault_resolve = "%(n)s"\n[mine]\nn = "c"',
      ['meaning-shift'],
    ],
  ])('%s', (_, ini, toml, codes) => {
    const result = migrate(ini, { pantsVersion });
    expect([(result as { toml }).toml, codesOf(result)]).toEqual([`${toml}\n`, codes]);
  });

  test.each([
    ['a name that nothing defines', '[s]\nx: %(nope)s', 'undefined-placeholder'],
    ['a section that would be an option', '# c\n[python.resolves]\na: b', 'scope-conflict'],
  ])('%s is refused with its line', (_, ini, code) => {
    expect(migrate(ini, { pantsVersion })).toMatchObject({ ok: false, diagnostics: [{ code, line: 2 }] });
  });

  test('a value with no spelling passes the check with its warning, and so does any text under exact', () => {
    expect(verify("[s]\nx: {'a': None}", `[s]\nx = "{'a': None}"`, { pantsVersion })).toMatchObject({
      ok: true,
      diagnostics: [{ code: 'unreadable-in-rust' }],
    });
    const result = migrate("[s]\na: ['x']\nb: %(a)s + ['y']\n", { pantsVersion, exact: true });
    expect([(result as { toml }).toml, codesOf(result)]).toEqual([
      `[s]\na = "['x']"\nb = "%(a)s + ['y']"\n`,
      ['unreadable-in-rust'],
    ]);
  });

  test('2.22 takes its values from Python, but does not start on what the Rust parser cannot load', () => {
    const passes = (version: string, toml: string) =>
      verify('[s]\nn: 1\nx: [%(n)s] + [2]', `[s]\n${toml}`, { pantsVersion: version }).ok;
    expect(['2.21.0', '2.22.0'].map((version) => passes(version, 'n = 1\nx = "[%(n)s] + [2]"'))).toEqual([
      true,
      false,
    ]);
    expect(['2.22.0', '2.24.0'].map((version) => passes(version, 'n = 1\nx = "[1] + [2]"'))).toEqual([
      true,
      false,
    ]);
  });

  test('resolve finds a dict where Pants 1 finds a scope', () => {
    expect(resolve('[python.resolves]\na = "b"', 'toml', { pantsVersion })).toMatchObject({
      options: [{ section: 'python', option: 'resolves', value: "{'a': 'b'}" }],
    });
  });
});
