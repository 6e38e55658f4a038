import fc from 'fast-check';
import { concat, damaged, joined, pick, punctuation, weighted, word } from './text';

// TOML as people write it by hand: every kind of spelling, with no regard for what Pants can read.

const mark = pick(...'#,[]{}= :.\t', ', ', '],', '\xa0', 'u');
const escape = pick('\\"', '\\"', '\\\\', '\\n', '\\t', '\\u0041', '\\u0022', '\\u005C', '\\U0001F389');
const basicBody = weighted([5, word], [5, mark], [3, escape], [2, pick("'", "''")]);
const literalBody = weighted([5, word], [5, mark], [4, pick('"', '""', '\\', '\\\\')]);
const lineBreak = pick('\n', '\n', '\n  ', '\n\n', ' \n', '\\\n', '\\\n  ');

const oneLine = fc.oneof(concat('"', joined(basicBody, 4), '"'), concat("'", joined(literalBody, 4), "'"));
const triple = fc.oneof(
  concat(
    '"""',
    pick('', '\n', '\n'),
    joined(weighted([6, basicBody], [2, lineBreak], [2, pick('"', '"k"', '""')]), 8),
    '"""',
  ),
  concat(
    "'''",
    pick('', '\n', '\n'),
    joined(weighted([6, literalBody], [2, lineBreak], [2, pick("'", "'k'", "''")]), 8),
    "'''",
  ),
);
const number = pick(
  '0',
  '7',
  '-3',
  '+5',
  '-0',
  '1_000',
  '0x1F',
  '0xE',
  '0o17',
  '0b11',
  '1.5',
  '1.0',
  '-0.0',
  '0.0',
  '1e3',
  '0e0',
  '1E-2',
  '1_0.5',
  'inf',
  '-inf',
  'nan',
  '12345678901234567890',
);
const date = pick(
  '2020-02-11',
  '07:32:00',
  '1979-05-27T07:32:00Z',
  '1979-05-27 07:32:00',
  '1979-05-27T00:32:00.5-07:00',
  '1979-05-27T00:32:00-07:00',
);
const scalar = weighted([8, oneLine], [1, triple], [3, number], [1, pick('true', 'false')], [1, date]);

const comment = concat('#', joined(fc.oneof(basicBody, literalBody), 3));
const gap = weighted([6, pick('', ' ')], [2, pick('\n  ')], [1, concat(' ', comment, '\n')]);
const arrayOf = (item: fc.Arbitrary<string>) =>
  fc
    .tuple(fc.array(concat(gap, item), { maxLength: 3 }), pick('', ','), gap)
    .map(([items, comma, last]) => `[${items.join(',')}${items.length ? comma : ''}${last}]`);

const bare = pick('a', 'b', 'add', 'remove', 'x-y', '1');
const keyPart = weighted([8, bare], [1, pick('"k"', "'k'", '"a.b"', '"a b"', "'a b'")], [1, oneLine]);
const key = weighted(
  [6, keyPart],
  [3, concat(keyPart, weighted([9, pick('.')], [1, pick(' . ', '. ', ' .')]), keyPart)],
  [1, joined(keyPart, 3, '.', 3)],
);
const equals = pick(' = ', ' = ', '=', '\t= ');
const inlineOf = (item: fc.Arbitrary<string>) =>
  concat('{', pick('', ' '), joined(concat(key, equals, item), 3, ', '), pick('', ' '), '}');

const array = weighted(
  [6, arrayOf(oneLine)],
  [1, arrayOf(scalar)],
  [1, arrayOf(number)],
  [1, arrayOf(arrayOf(oneLine))],
  [1, arrayOf(inlineOf(scalar))],
);
const value = weighted(
  [4, scalar],
  [4, triple],
  [5, array],
  [2, inlineOf(fc.oneof(scalar, array, inlineOf(scalar)))],
);

const lineEnd = weighted([12, pick('\n')], [1, pick(' \n', '\r\n')], [2, concat(' ', comment, '\n')]);
const assignment = concat(pick('', '', '  '), key, equals, value, lineEnd);
const header = weighted(
  [12, concat('[', key, ']')],
  [1, concat('[ ', key, ' ]')],
  [1, concat('[[', key, ']]')],
);

const handWrittenToml = weighted(
  [3, concat('[s]\n', assignment)],
  [1, joined(concat(header, lineEnd, joined(assignment, 2)), 3, '', 1)],
);

export const anyToml = fc.oneof(
  handWrittenToml,
  handWrittenToml,
  damaged(handWrittenToml, fc.oneof(punctuation, pick('\n', '\x01'))),
);
