import fc from 'fast-check';
import { concat, joined, oddCharacter, pick, punctuation, weighted, word } from './text';

const text = joined(weighted([12, word], [6, punctuation], [2, pick('\\;', '\\#')], [1, oddCharacter]), 3);
const value = weighted(
  [10, text],
  [4, pick('true', 'false', '8080', '1.10', '', '"true"', 'TRUE')],
  [2, text.map((content) => JSON.stringify(content))],
  [2, concat("'", text, "'")],
  [1, pick('null', "'8080'", '\'[1, "a"]\'', "'[]'", '\'{"k": {"n": 1.5}}\'', "'-0'", "'1e30'", '"\\ud800"')],
);
const key = weighted(
  [16, pick('a', 'b', 'host', 'db', '1')],
  [6, pick('list[]', 'a[]')],
  [1, pick('__proto__', 'constructor', 'a.b', '"x;y"', 'two words', "'7'", '')],
  [1, text],
);

/** Each comment has a tag, by which a test finds it again. */
const remark = fc.nat(9999).map((number) => `<c${number}>`);
const comment = concat(pick('', '  '), pick(';', '# ', ';; '), remark);
const pair = concat(
  pick('', '', ' ', '\t'),
  key,
  weighted([9, concat(pick('=', ' = '), value)], [1, pick('')]),
  weighted([5, pick('', ' ')], [1, concat(pick(' ; ', '#'), remark)]),
);
const name = weighted(
  [16, pick('db', 'web', 'db.main', 'db.main.pool', 'a', 'web.tls')],
  [
    3,
    pick(
      'a\\.b',
      'a\\.b.c',
      '__proto__',
      '__proto__.x',
      'constructor',
      ' pad ',
      '"q"',
      '',
      'a..b',
      'x;y',
      'list',
    ),
  ],
  [1, text],
);
const header = concat(
  weighted([30, pick('')], [1, pick(' ')]),
  '[',
  name,
  ']',
  weighted([30, pick('', ' ')], [1, concat(' ; ', remark)]),
);

export const nodeIni = fc
  .tuple(
    fc.array(weighted([8, pair], [2, comment], [2, header], [1, pick('')]), { maxLength: 14 }),
    pick('\n', '\n', '\r\n', '\r'),
    pick('', '\n'),
  )
  .map(([lines, lineEnd, last]) => lines.join(lineEnd) + last);
