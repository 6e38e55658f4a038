import { Source } from '../src/diagnostics/source';
import { editToml } from '../src/toml/editor';
import { loadToml } from '../src/toml/load';

function parse(text: string) {
  const source = new Source(text.replaceAll('\r\n', '\n'), 'toml');
  return { source, document: loadToml(source) };
}

const table = (place, replaces = undefined) => ({ kind: 'add table', lines: ['[new]'], place, replaces });
const extend = { kind: 'extend array', path: ['a'], members: ['y'] };
const replace = (path) => ({ kind: 'replace string', path, value: 'z' });

const CASES = [
  ['a table to an empty file', '', table('after tools'), '[new]\n'],
  [
    'a table after the tools',
    '[tool.a]\n# Of a.\n\n[b]\n',
    table('after tools'),
    '[tool.a]\n# Of a.\n\n[new]\n\n[b]\n',
  ],
  [
    'a table before the tools',
    '[project]\n\n# Of a.\n[tool.a]\n',
    table('before tools'),
    '[project]\n\n[new]\n\n# Of a.\n[tool.a]\n',
  ],
  [
    'a table in place of others',
    '# Top.\n[tool.a]\nx = 1\n\n[tool.a.b]\n\n[c]\n',
    table('after tools', [['tool', 'a']]),
    '# Top.\n[new]\n\n[c]\n',
  ],
  [
    'a key under a header',
    '[a]  # Note.\nx = 1\n',
    { kind: 'add key', at: ['a'], lines: ['y = 2'] },
    '[a]  # Note.\ny = 2\nx = 1\n',
  ],
  ['a member in an empty array', 'a = []\n', extend, 'a = ["y"]\n'],
  ['a member on the same line', `a = ['x']  # "Note"\n`, extend, `a = ['x', "y"]  # "Note"\n`],
  [
    'a member on a line of its own',
    'a = [\n    "x"  # Note, "x".\n]\n',
    extend,
    'a = [\n    "x",  # Note, "x".\n    "y",\n]\n',
  ],
  ['another string in an array', 'a = ["é", "x", "x"]\n', replace(['a', 2]), 'a = ["é", "x", "z"]\n'],
  [
    'a part of a string, after an escape',
    'a = "\\u00e9 x"\n',
    { ...replace(['a']), value: 'é x[y]', keepsQuotes: true },
    'a = "\\u00e9 x[y]"\n',
  ],
  [
    'a part of a literal string',
    "a = '''\nx\nz'''\n",
    { ...replace(['a']), value: 'x[y]\nz', keepsQuotes: true },
    "a = '''\nx[y]\nz'''\n",
  ],
  ['a first member', 'a = ["x"]\n', { ...extend, atStart: true }, 'a = ["y", "x"]\n'],
  [
    'a key in an inline table',
    'a = { b = 1 }\n',
    { kind: 'add inline key', after: ['a', 'b'], entry: 'c = 2' },
    'a = { b = 1, c = 2 }\n',
  ],
  [
    'an inline table around a value',
    'a = 1\n',
    { kind: 'add inline key', after: ['a'], entry: 'c = 2', ownKey: 'b' },
    'a = { b = 1, c = 2 }\n',
  ],
  ['another string under a key', '"x" = "x"  # "x"\n', replace(['x']), '"x" = "z"  # "x"\n'],
  [
    'no key, and no empty table',
    '[a]\n\n[b]\nx = """\n1\n"""\n\n[c]\n',
    { kind: 'remove key', path: ['b', 'x'] },
    '[a]\n\n[c]\n',
  ],
];

describe.each(['\n', '\r\n'])('with the line end %j, the editor gives', (lineEnd) => {
  test.each(CASES)('%s', (_, before: string, edit: never, after: string) => {
    const [text, expected] = [before, after].map((it) => (before ? it.replaceAll('\n', lineEnd) : it));
    expect(editToml(text, [edit], parse).text).toBe(expected);
  });
});

test('the editor ends the last line before it adds a table, and tells old lines from new', () => {
  const { text, oldLines } = editToml('a = [\n  "x",\n]', [extend, table('after tools')] as never, parse);
  expect(text).toBe('a = [\n  "x",\n  "y",\n]\n\n[new]\n');
  expect(oldLines.slice(0, 6)).toEqual([1, 2, 0, 3, 0, 0]);
});
