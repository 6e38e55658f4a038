import { migrate, resolve, verify } from '../../src';

const node = { dialect: 'node' } as const;

test.each([
  ['a number stays a string', 'port = 8080', 'port = "8080"'],
  ['a bare key is true', 'debug', 'debug = true'],
  ['an empty value is a string', 'a =', 'a = ""'],
  ['a quoted boolean is a boolean', 'a = "false"', 'a = false'],
  ['quotes shield a semicolon', 'a = "x;y"', 'a = "x;y"'],
  ['quotes before a comment are part of the value', 'a = "x" ; c', `a = '"x"' # c`],
  ['single quotes hold JSON', `a = '{"k": [1, 2.5]}'`, 'a = { k = [1, 2.5] }'],
  ['a dotted key is one key', 'a.b = 1', '"a.b" = "1"'],
  ['a plain value starts an array', 'a = 1\na[] = 2\na = 3', 'a = [\n  "1",\n  "2",\n  "3",\n]'],
  ['a parent may follow its child', '[a.b]\nx = 1\n[a]\ny = 2', '[a.b]\nx = "1"\n[a]\ny = "2"'],
])('%s', (_, ini, toml) => {
  expect(migrate(ini, node)).toMatchObject({ toml: `${toml}\n`, diagnostics: [] });
});

test.each([
  ['a key that it drops', '__proto__ = 1', '# __proto__ = 1', 'ignored-line'],
  ['a section that another replaces', '[a.b.c]\nx = 1\n[a.b]', '# [a.b.c]\n# x = 1\n[a.b]', 'ignored-line'],
  ['a header with a comment', '[a] ; c', '"[a]" = true # c', 'not-a-section'],
  ['a header after a byte-order mark', '\uFEFF[a]\nx', '[a]\nx = true', 'byte-order-mark'],
  ['an overridden null', 'a = null\na = 1', '# a = null\na = "1"', 'repeated-option'],
])('%s gets a warning', (_, ini, toml, code) => {
  expect(migrate(ini, node)).toMatchObject({ toml: `${toml}\n`, diagnostics: [{ code, line: 1 }] });
});

test.each([
  ['null', 'a = 1\nb = null', 'unsupported-value'],
  ['null in an array', 'a[] = 1\na[] = null', 'unsupported-value'],
  ['a section named like an array', 'a[] = 1\n[a.b]\nx = 1', 'scope-conflict'],
  ['a section that @iarna/toml misreads', 'a = 1\n[constructor]', 'unsupported-name'],
  ['a merge conflict', 'a = 1\n<<<<<<< ours', 'merge-conflict'],
])('%s is refused with its line', (_, ini, code) => {
  expect(migrate(ini, node)).toMatchObject({ ok: false, diagnostics: [{ code, line: 2 }] });
});

test('the check names a string that became a number, and a changed member', () => {
  const { proof } = verify('[db]\nport = 80\nl[] = a\nl[] = b', '[db]\nl = ["a", "c"]\nport = 80', node);
  expect(proof?.differences).toMatchObject([
    { section: 'db', option: 'port', ini: { value: '"80"', line: 2 }, toml: { value: '80', line: 3 } },
    { option: 'l', ini: { items: ['"b"'] }, toml: { items: ['"c"'] } },
  ]);
});

test.each(['# c\r\na = true\r\n', 'a = true\n[constructor]\nleak = 1\n'])(
  'the check fails on %j, which @iarna/toml gets wrong',
  (toml) => {
    expect(verify('a', toml, node)).toMatchObject({ ok: false, diagnostics: [{ code: 'toml-misread' }] });
    expect('leak' in Object).toBe(false);
  },
);

test('resolve gives values', () => {
  const options = [
    { section: '', option: 'a', value: true, inherited: false },
    { section: 'b.c', option: 'l', value: ['1'], inherited: false },
  ];
  expect(resolve('a\n[b.c]\nl[] = 1', 'ini', node)).toMatchObject({ options });
  expect(resolve('a = true\n[b.c]\nl = ["1"]', 'toml', node)).toMatchObject({ options });
});

test.each([
  ['colour = #ff8800', true],
  ['url = https://example.test/#/done', true],
  ['dsn = Server=a;Database=b', true],
  ['border = 1px solid #ccc', true],
  ["version = '1.10'", true],
  ['share = \\\\host\\files', true],
  ['folder = "C:\\temp"', true],
  ['port = 80 ; a comment', false],
  ['port = 80 # a comment', false],
  ['empty = ; a comment', false],
  ['colour = "#ff8800"', false],
  ['escaped = a\\;b', false],
  ['"[x]" = y', false],
])('%s is read otherwise than meant: %s', (ini, warns) => {
  expect(migrate(ini, node).diagnostics).toMatchObject(warns ? [{ code: 'surprising-value', line: 1 }] : []);
});
