import fc from 'fast-check';
import { concat, joined, pick, punctuation, weighted, word } from './text';

const escape = pick(
  '\\n',
  '\\t',
  '\\\\',
  '\\d',
  '\\x41',
  '\\101',
  '\\u00e9',
  '\\U0001F389',
  '\\"',
  "\\'",
  '\\0',
);

/** Python literals. `extra` is more to put in strings and comments; `reference` may stand for a whole value. */
export function pythonLiterals(extra: fc.Arbitrary<string>, reference?: fc.Arbitrary<string>) {
  const content = joined(weighted([12, word], [2, punctuation], [3, extra]), 3);
  const string = fc
    .tuple(
      weighted([12, pick('')], [1, pick('r', 'u', 'R')]),
      pick("'", "'", "'", '"', '"', "'''", '"""'),
      content,
      weighted([9, pick('')], [1, escape]),
    )
    .map(
      ([prefix, quote, text, tail]) =>
        prefix + quote + text.replace(/\\/g, '\\\\').replaceAll(quote[0], `\\${quote[0]}`) + tail + quote,
    );
  const comment = concat('#', content);
  const gap = weighted(
    [6, pick('', ' ')],
    [4, pick('\n', '\n', '\n\n')],
    [1, concat('  ', comment, '\n')],
    [1, concat('\n', comment, '\n')],
  );
  const number = pick(
    '0',
    '1',
    '-3',
    '+5',
    '42',
    '1_000',
    '0x1F',
    '0o17',
    '0b11',
    '2.5',
    '1.0',
    '1.10',
    '-0.0',
    '1e3',
    '1e-7',
    '.5',
    '5.',
    '1e22',
    '12345678901234567890',
  );
  const scalar = weighted(
    [8, string],
    [1, concat(string, pick(' ', '  '), string)],
    [2, number],
    [1, pick('True', 'False', 'None')],
  );
  const bracketed = (open: string, item: fc.Arbitrary<string>, close: string) =>
    fc
      .tuple(gap, fc.array(fc.tuple(item, gap), { maxLength: 4 }), fc.boolean())
      .map(
        ([first, items, hasLastComma]) =>
          open +
          first +
          items
            .map(([text, after], at) => text + (hasLastComma || at < items.length - 1 ? ',' : '') + after)
            .join('') +
          close,
      );

  const strings = bracketed('[', string, ']');
  const listOf = (item: fc.Arbitrary<string>) =>
    weighted([6, bracketed('[', item, ']')], [1, bracketed('(', item, ')')]);
  const dictOf = (item: fc.Arbitrary<string>) => bracketed('{', concat(scalar, pick(':', ': '), item), '}');
  const leaf = reference ? weighted([12, scalar], [1, reference]) : scalar;
  const nested = weighted(
    [8, leaf],
    [2, listOf(leaf)],
    [2, dictOf(leaf)],
    [1, bracketed('{', scalar, '}')],
    [1, concat(string, '.join(', strings, ')')],
  );
  const list = weighted(
    [6, listOf(string)],
    [1, listOf(number)],
    [2, listOf(nested)],
    [1, concat(strings, ' + ', strings)],
  );
  const dict = dictOf(nested);
  return { list, strings, dict, comment, any: fc.oneof(list, dict, nested) };
}
