import { migrate } from '../../src';

const tomlOf = (ini: string, exact = false) => (migrate(ini, { exact }) as { toml: string }).toml;

describe('refusals', () => {
  test.each([
    ['an option before any section', '# c\nx: 1', 'missing-section', 2, /--dialect node/],
    ['a bare key', '[a]\nverbose', 'ini-syntax', 2, /--dialect node/],
    ['an unindented bracket', "[a]\nx: [\n  'a',\n]", 'ini-syntax', 4, /Indent it deeper than line 2/],
    ['an unclosed header', '[a\nx: 1', 'ini-syntax', 1, /\[name\]/],
    ['an option without a name', '[a]\n= 1', 'ini-syntax', 2, /name/],
    ['a merge conflict', '[a]\n<<<<<<< ours\nx: 1', 'merge-conflict', 2, /merge/],
    ['a literal placeholder in text', '[a]\nx: %%(y)s', 'literal-placeholder', 2, /@path/],
    ['an option that is a scope too', '[a]\nb: 1\n[a.b.c]', 'scope-conflict', 2, /Remove one/],
    ['an option named add in a child scope', '[a.b]\nadd: 1', 'scope-conflict', 2, /Rename/],
    ['a scope under DEFAULT', '[DEFAULT.a]\nx: 1', 'scope-conflict', 1, /Rename/],
    ['an empty part of a scope', '[a..b]\nx: 1', 'unsupported-name', 1, /Rename/],
    [
      'an overridden name with a dash',
      '[DEFAULT]\na-b: 1\nx: %(a-b)s\n[s]\na-b: 2',
      'unsupported-name',
      3,
      /Rename a-b/,
    ],
    ['half a character', '[a]\nx: \ud800', 'encoding', 2, /Retype/],
  ])('%s', (_, ini, code, line, hint) => {
    expect(migrate(ini)).toEqual({
      ok: false,
      diagnostics: [
        expect.objectContaining({
          code,
          severity: 'error',
          line,
          sourceLine: ini.split('\n')[line - 1],
          hint: expect.stringMatching(hint),
        }),
      ],
    });
  });
});

describe('warnings', () => {
  test.each([
    ['an unknown name', "x: ['%(nope)s']", `x = "['%(nope)s']"`, 'unreadable-option'],
    ['a lone percent sign', 'x: 5% off', 'x = "5% off"', 'unreadable-option'],
    ['an unclosed quote', "x: ['a, 'b']", `x = "['a, 'b']"`, 'unreadable-option'],
    ['an unclosed bracket', "x: {'a': 1", `x = "{'a': 1"`, 'unreadable-option'],
    ['a no-break space in a list', 'x: [1,\xa02]', 'x = "[1,\xa02]"', 'unreadable-option'],
    ['curly quotes in a list', 'x: [‘a’]', 'x = "[‘a’]"', 'unreadable-option'],
    ['a circle of references', 'x: %(X)s!', 'x = "%(x)s!"', 'unreadable-option'],
    ['what looks like a comment', 'x: 1 # one', 'x = "1 # one"', 'inline-comment'],
    ['a control character in a value', 'x: a\x1bb', 'x = "a\\u001bb"', 'control-character'],
    ['a control character beside \\u', 'x: \x01\\u', 'x = "\\U00000001\\\\u"', 'control-character'],
    ['a control character in a comment', '# a\x07b', '# a b', 'control-character'],
    ['a stray carriage return', 'x: a\rb', 'x = "a\\rb"', 'control-character'],
    ['a repeated option', 'x: 1\nX: 2', '# x: 1\nx = 2', 'repeated-option'],
    ['a repeated section', '[s]\nx: 1', '\nx = 1', 'repeated-section'],
  ])('%s is carried over', (_, ini, toml, code) => {
    expect(migrate(`[s]\n${ini}\n`)).toMatchObject({
      toml: `[s]\n${toml}\n`,
      diagnostics: [{ code, severity: 'warning', line: 2 }],
    });
  });

  test('a default that only its heirs can read is no oddity', () => {
    expect(migrate("[DEFAULT]\nx: ['%(n)s']\n[s]\nn: 1\n")).toMatchObject({
      toml: expect.stringContaining('x = ["%(n)s"]'),
      diagnostics: [],
    });
  });
});

describe('the ladder', () => {
  test('steps down only what has to', () => {
    expect(tomlOf('[s]\na: false\nb: False\nc: true\nt: %(a)s %(b)s\n')).toBe(
      '[s]\na = "false"\nb = false\nc = true\nt = "%(a)s %(b)s"\n',
    );
  });

  test('steps an array down when a section gives it a quote', () => {
    expect(tomlOf(`[DEFAULT]\nq: a\nx: ['%(q)s']\n[s]\nq: "b"\n`)).toContain(`x = "['%(q)s']"`);
  });

  test('inlines a name that a child scope hides', () => {
    expect(tomlOf('[DEFAULT]\njava: %(homedir)s/j\n[s]\nx: %(java)s/bin\n[s.java]\n')).toContain(
      'x = "%(homedir)s/j/bin"',
    );
  });

  test('moves a comment at which Pants would split an edit', () => {
    expect(tomlOf("[s]\nx: +[\n  # like ],+[ this\n  {'a': 1}]\n")).toBe(
      `[s]\n# like ],+[ this\nx = """\n+[\n{'a': 1}]"""\n`,
    );
  });

  test('exact keeps the text, and is native where that is the same', () => {
    expect(tomlOf(`[s]\na: ['x']\nb: ["x", "y"]\nc: true\nd: True\n`, true)).toBe(
      `[s]\na = "['x']"\nb = ["x", "y"]\nc = "true"\nd = true\n`,
    );
  });
});

test.each([
  ['a tab in a comment that an exact string escapes', 'x: []  # a\tb', '# a\tb\nx = "[]  # a\\tb"'],
  ['U+FEFF at the end of an overridden line', 'x: a\uFEFF\nx: b', '# x: a\uFEFF\nx = "b"'],
])('%s is kept', (_, ini, toml) => {
  expect(tomlOf(`[s]\n${ini}\n`, true)).toBe(`[s]\n${toml}\n`);
});

test('names that JavaScript objects have are data', () => {
  const ini = "[constructor]\nleak: 1\n[a.toString]\nvalueof: 1\n__proto__: +['x']\n[__proto__]\nleak: 2\n";
  expect(migrate(ini)).toMatchObject({ ok: true, proof: { counts: { text: 3, list: 1 } } });
  expect('leak' in Object).toBe(false);
});

test('a header ends at its first ]', () => {
  expect(migrate('[test.junit]  # overrides [jvm]\nx: 1\n[a]b]\n')).toMatchObject({
    toml: '[test.junit]  # overrides [jvm]\nx = 1\n[a]  # b]\n',
    diagnostics: [],
  });
});

test('an empty file gives an empty file', () => {
  expect(tomlOf('')).toBe('');
});
