import fc from 'fast-check';
import { isSameButLayout } from '../../src/dialects/pants/python/plain-data';
import { NoValue } from '../../src/dialects/pants/python/values';
import { isPlainly, meaningOf, shapeOf } from '../../src/dialects/pants/resolve/meaning';
import { concat, damage, joined, pick, punctuation, weighted } from '../generators/text';
import { checkInBatches } from '../support/property';

const string = pick("'a'", '"a"', "''", "'a b'", '"#"', "'a,]'", "'],+['");
const gap = pick('', '', ' ', '\n', '  # it\'s "so", ]\n');
const bracketed = (open: string, item: fc.Arbitrary<string>, close: string) =>
  concat(open, gap, joined(concat(item, gap, ',', gap), 2), fc.option(concat(item, gap), { nil: '' }), close);
const dictOf = (item: fc.Arbitrary<string>) => bracketed('{', concat(string, pick(':', ': '), item), '}');
const leaf = weighted(
  [4, string],
  [1, pick('0', '10', 'None', "('a', 'b')", "('a',)")],
  [1, bracketed('[', string, ']')],
);
const list = bracketed('[', weighted([4, leaf], [1, dictOf(leaf)]), ']');
const data = concat(pick('', '', '+'), fc.oneof(list, dictOf(leaf), concat(list, ' + ', list)));
const edit = fc.tuple(fc.nat(), fc.nat(1), fc.oneof(punctuation, pick('', ' ', '\n', ',', '0', '# c\n')));

test('texts that are plainly the same have one meaning to the parser', () => {
  const share = checkInBatches(fc.tuple(data, edit), (cases) =>
    cases.map(([before, how]) => {
      const input = [before, damage([before, ...how])] as const;
      const type = shapeOf(before) as 'list' | 'dict';
      if (!input.every((text) => isPlainly(text, type))) return 'left to the parser';
      const [a, b] = input.map((text) => meaningOf(text, type));
      if (a instanceof NoValue || b instanceof NoValue) return { fault: 'not valid', input };
      if (!isSameButLayout(...input)) return 'not the same';
      return JSON.stringify(a) === JSON.stringify(b) ? 'same' : { fault: 'not one meaning', input };
    }),
  );
  expect(share('same')).toBeGreaterThan(0.1);
  expect(share('not the same')).toBeGreaterThan(0.03);
});
