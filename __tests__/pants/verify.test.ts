import { verify } from '../../src';

const INI = `[DEFAULT]
root: %(buildroot)s/src
[a]
level: info
on: true
names: ['x', 'y', 'z']
plugins: +['p']
map: {'k': 1, 'm': 2}
[b]
`;
const TOML = `[DEFAULT]
root = "%(buildroot)s/src"
[a]
level = "info"
on = true
names = ["x", "y", "z"]
plugins.add = ["p"]
map = "{'k':1,'m':2}"
[b]
`;

const differences = (ini: string, toml: string) => verify(ini, toml).proof?.differences;
const named = (ini: string, toml: string) =>
  differences(ini, toml)?.map(({ section, option }) => `${section}.${option}`);

test('it says in what sense each option is the same', () => {
  const { ok, proof } = verify(INI, TOML);
  expect(ok).toBe(true);
  expect(proof?.options.map(({ option, same }) => `${option} ${same}`)).toEqual([
    'root text',
    'level text',
    'on boolean',
    'names list',
    'plugins list',
    'map dict',
  ]);
  expect(proof).toMatchObject({ counts: { text: 2, list: 2, dict: 1, boolean: 1 }, inherited: 2 });
});

test.each([
  [
    'a changed value',
    '"info"',
    '"warn"',
    { option: 'level', ini: { value: 'info', line: 4 }, toml: { value: 'warn', line: 4 } },
  ],
  ['a dropped option', 'on = true\n', '', { option: 'on', reason: 'the TOML does not set it', toml: null }],
  ['an added option', '[b]\n', '[b]\nextra = 1\n', { section: 'b', option: 'extra', ini: null }],
  [
    'a reordered list',
    '"x", "y"',
    '"y", "x"',
    { reason: 'the list is in another order', ini: { items: ["'x'", "'y'"] } },
  ],
  ['a changed member', '"z"', '"q"', { option: 'names', ini: { items: ["'z'"] }, toml: { items: ["'q'"] } }],
  [
    'an edit made a replacement',
    'plugins.add',
    'plugins',
    { reason: 'the INI edits the list, but the TOML replaces it' },
  ],
  ['an addition made a removal', '.add', '.remove', { ini: { items: ["+'p'"] }, toml: { items: ["-'p'"] } }],
  [
    'an expanded placeholder, once',
    '%(buildroot)s',
    '/repo',
    { section: 'DEFAULT', option: 'root', ini: { value: '%(buildroot)s/src' } },
  ],
  [
    'a changed entry',
    "'m':2",
    "'m':2.0",
    { option: 'map', ini: { items: ["'m': 2"] }, toml: { items: ["'m': 2.0"] } },
  ],
  ['a reordered dict', "'k':1,'m':2", "'m':2,'k':1", { reason: 'the dict is in another order' }],
  ['a key in another case', 'level =', 'Level = "info"\nlevel =', { option: 'Level' }],
])('it names %s', (_, from, to, expected) => {
  expect(verify(INI, TOML.replace(from, to))).toMatchObject({
    ok: false,
    proof: { differences: [expected] },
  });
});

test.each([
  ['a member with a backslash', "[a]\nx: ['a\\\\b']", "[a]\nx = ['a\\b']", ['a.x']],
  [
    'a quote that a placeholder brings into a member',
    `[a]\nq: "\nx: ['%(q)s']`,
    `[a]\nq = '"'\nx = ["%(q)s"]`,
    ['a.x'],
  ],
  ['a float that loses a digit', '[a]\nx: 1.10', '[a]\nx = 1.10', ['a.x']],
  ['an integer for a float', '[a]\nx: 1.0', '[a]\nx = 1', ['a.x']],
  [
    'an edit in DEFAULT, once',
    "[DEFAULT]\nx: +['a']\n[s]\n[t]",
    '[DEFAULT]\nx.add = ["a"]\n[s]\n[t]',
    ['s.x'],
  ],
  [
    'a default that one section changes',
    '[DEFAULT]\nn: 1\nx: %(n)s\n[s]\nn: 2\n[t]',
    '[DEFAULT]\nn = 1\nx = 1\n[s]\nn = 2\n[t]',
    ['s.x'],
  ],
  ['a quoted scope', '[a.b]\nx: 1', '["a.b"]\nx = 1', ['a.b.x']],
  ['a literal placeholder', '[a]\nx: %%(y)s', '[a]\nx = "%(y)s"', ['a.x']],
  [
    'an escape that could pass for a built-in name',
    "[a]\nx: ['%(buildroot)s']",
    `[a]\nx = "['\\\\udc00']"`,
    ['a.x'],
  ],
  ['a list that does not start the text', "[a]\nx:\n  ['a']", '[a]\nx = ["a"]', ['a.x']],
  ['a spliced line break', '[a]\nb: [1]\nx: %(b)s + [2]', '[a]\nb = "[1]\\n"\nx = "%(b)s + [2]"', ['a.x']],
  ['an edit split inside a comment', "[a]\nx: +['a']", `[a]\nx = "+['a' # ],+[\\n]"`, ['a.x']],
  ['an edit that applies once, not twice', "[DEFAULT]\nx: +['a']\n[s]", `[DEFAULT]\nx = "+['a']"`, ['s.x']],
  [
    'a default that a section edits as a list',
    "[DEFAULT]\nx: false\n[s]\nx: +['a']",
    '[DEFAULT]\nx = false\n[s]\nx.add = ["a"]',
    ['DEFAULT.x'],
  ],
  [
    'Python that it does not understand',
    "[a]\nx: [c for c in 'ab']",
    `[a]\nx = "[c for c in  'ab']"`,
    ['a.x'],
  ],
  ['an unreadable option that was rewritten', '[a]\nx: 50%', '[a]\nx = "half"', ['a.x']],
  [
    'a comment line inside a Python string',
    "[a]\nx: {'k': '''a\n  b'''}",
    `[a]\nx = """\n{'k': '''a\n# c\nb'''}\n"""`,
    ['a.x'],
  ],
])('it is not fooled by %s', (_, ini, toml, expected) => {
  expect(named(ini, toml)).toEqual(expected);
});

test.each([
  ['an expression and its value', "[a]\nx: ['a'] + [','.join(['b', 'c'])]", '[a]\nx = ["a", "b,c"]'],
  ['one item and its addition', "[a]\nx: +['p']", '[a]\nx = "p"'],
  ['an inline table of edits', "[a]\nx: -['q'],+['p']", '[a]\nx = { add = ["p"], remove = ["q"] }'],
  ['an array spliced from the same table', "[a]\nl: ['x']\nt: see %(l)s", '[a]\nl = ["x"]\nt = "see %(l)s"'],
  ['a huge integer', '[a]\nx: 123456789012345678901234567890', '[a]\nx = 123456789012345678901234567890'],
  ['a date', '[a]\nx: 2020-02-11', '[a]\nx = 2020-02-11'],
  ['CRLF outside multi-line strings', '[a]\nx: 1', '# c\r\n[a] # d\r\nx = 1\r\n'],
])('it accepts %s', (_, ini, toml) => {
  expect(differences(ini, toml)).toEqual([]);
});

test('exact accepts only the same text', () => {
  const found = verify(INI, TOML, { exact: true }).proof?.differences;
  expect(found?.map(({ option }) => option)).toEqual(['on', 'names', 'plugins', 'map']);
});

test('it warns of what Pants never reads', () => {
  expect(verify('', 'x = 1\n')).toMatchObject({ ok: true, diagnostics: [{ code: 'toml-ignored', line: 1 }] });
});
