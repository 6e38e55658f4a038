import { verify } from '../../src';
import { askPython, describeWithPython } from '../support/outside';

const MISREAD = [
  ['a # after a bare quote', 'x = """\n{\n  "k": "#0af"\n}\n"""', 4],
  ['a bracket after a bare quote', 'x = """\n{"k": "[a"\n}\n"""\ny = 1', 3],
  ['a comment after closing triple quotes', 'x = """\na\nb\n"""  # why', 5],
  ['a space after closing triple quotes', "x = '''\na\nb\n''' ", 5],
  ['CRLF in a multi-line string', 'x = """\r\na\r\nb"""', 2],
  ['an empty first line', 'x = """\n\na\nb"""', 3],
  ['a space at the end of the first line', 'x = """\na \nb"""', 3],
  ['a line that ends in two quotes', 'x = """\na\nb\'\'\nc"""', 4],
  ['a literal line that ends in a backslash', "x = '''\na\\\nb'''", 3],
  ['a multi-line string under a dotted key', 'x.y = """\na\nb"""', 2],
  ['quotes that a backslash joins', 'x = """a""\\\n  "b"c"""', 2],
  ['quotes that a backslash moves to the start', 'x = """\\\n""a"b"""', 3],
  ['three quotes after a backslash', `x = '''a'b\\"""'''`, 2],
  ['a lone quote', 'x = "\\""', 2],
  ['an escaped backslash by number', 'x = "\\u005Cn"', 2],
  ['a member that starts with a comma', 'x = ["a", ", b"]', 2],
  ['a literal member that ends in a backslash', "x = ['a\\', 'b']", 2],
  ['members of two types', 'x = [1, "a"]', 2],
  ['spaces in a dotted key', 'x . add = ["a"]', 2],
  ['a literal key part after a basic one', '"x".\'add\' = ["a"]', 2],
  ['a comma that cuts an inline table short', 'x = { add = ["a],", "b"] }', 2],
] as const;

const HARMLESS = [
  'x = """\n{"k": ["a", "b"], "m": "it"}\n"""',
  "x = '''\n{\n  'k': ['a'],  # why\n}\n'''",
  'x = """one line"""  # why',
  'x = """\nfirst \\\n  second\n"""',
  'x = [  # why\n  "a, b",  # it\'s "so"\n  \'c\\d\',\n]',
  'x = { add = ["a", "b"], remove = [] }',
  'x.add = ["a"]\n"y.z" = 1\n\'a b\'.add = []',
  '"a b".add = ["a"]\n"x"."remove" = ["b"]\n\'y\'."add" = []',
  'x = "\\\\\\u0041"',
  'x = 1  #\ta tab, and CRLF\r',
  'x = [[1, 2], [3]]\ny = [{ org = "a", name = "b" }]',
  'x = "caf\\u00e9"\ny = 1_000\nz = 0x1F',
];

const findingsOn = (body: string) => verify('', `[s]\n${body}\n`).diagnostics;

test.each(MISREAD)('%s fails the check, at its line', (_, body, line) => {
  expect(verify('', `[s]\n${body}\n`)).toEqual({
    ok: false,
    diagnostics: [expect.objectContaining({ code: 'toml-misread', line, hint: expect.stringMatching(/\w/) })],
  });
});

test.each(HARMLESS)('%j raises no alarm', (body) => {
  expect(findingsOn(body)).toEqual([]);
});

test('the spelling that it offers passes', () => {
  const ini = '[s]\nx: {"k": "#0af"}';
  const [{ hint = '' }] = verify(ini, '[s]\nx = """\n{"k":\n"#0af"}\n"""\n').diagnostics;
  expect(verify(ini, `[s]\n${hint.replace('Write it as: ', '')}\n`).ok).toBe(true);
});

test('a byte-order mark fails the check', () => {
  expect(verify('', '\uFEFF[s]\n')).toMatchObject({
    ok: false,
    diagnostics: [{ code: 'toml-syntax', line: 1 }],
  });
});

test.each([
  ['x =\xa01', 'U+00A0'],
  ['x = 1\ry = 2', 'LF line ends'],
])('the error on %j names what cannot be seen', (body, cause) => {
  expect(findingsOn(body)).toMatchObject([
    { code: 'toml-syntax', line: 2, hint: expect.stringContaining(cause) },
  ]);
});

test.each(['[0.,]', '2021-02-30', '24:00:00', '2021-01-01T24:00:00', '1_.5'])(
  '%s is not valid TOML',
  (value) => {
    expect(findingsOn(`x = ${value}`)).toMatchObject([{ code: 'toml-syntax', line: 2 }]);
  },
);

test.each([
  ['a header twice', '[s.a]\n[s.a]'],
  ['a header for a dotted table', 'a.b = 1\n[s.a]'],
  ['a header in an inline table', 'a = {}\n[s.a.b]'],
  ['a header for an array of tables', '[[s.a]]\n[s.a]'],
  ['an array of tables for an array', 'a = []\n[[s.a]]'],
  ['a dotted key in an inline table', 'a = {}\na.b = 1'],
  ['a dotted key in a value', 'a = 1\na.b = 1'],
  ['a key twice', 'a = 1\n"a" = 1'],
])('%s is not valid TOML', (_, body) => {
  expect(findingsOn(body)).toMatchObject([{ code: 'toml-syntax', line: 3 }]);
});

describeWithPython('these examples, against the library that Pants uses', () => {
  const isReadRight = (bodies: readonly string[]) =>
    askPython(
      'toml',
      bodies.map((body) => `[s]\n${body}\n`),
    ).map(({ pants, standard }) => JSON.stringify(pants) === JSON.stringify(standard));

  test('it does get the first kind wrong', () => {
    const right = isReadRight(MISREAD.map(([, body]) => body));
    expect(MISREAD.filter((_, index) => right[index])).toEqual([]);
  });

  test('and the second kind right', () => {
    const right = isReadRight(HARMLESS);
    expect(HARMLESS.filter((_, index) => !right[index])).toEqual([]);
  });
});
