import fc from 'fast-check';

export const pick = fc.constantFrom;

export function weighted<T>(...choices: [number, fc.Arbitrary<T>][]): fc.Arbitrary<T> {
  return fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

export function joined(piece: fc.Arbitrary<string>, most: number, separator = '', least = 0) {
  return fc.array(piece, { minLength: least, maxLength: most }).map((pieces) => pieces.join(separator));
}

export function concat(...parts: (string | fc.Arbitrary<string>)[]) {
  return fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.join(''));
}

export const word = pick('a', 'src/java', '-Xmx1g', 'x y', 'v1.2', 'u', 'Zoë', '日本', '🎉');
export const punctuation = pick(
  ...'"\'\\#;,[](){}=: +-@\t.',
  '""',
  "''",
  '],+[',
  '\\\\',
  ' # ',
  '\\n',
  '\\u0041',
  '"""',
);
export const oddCharacter = pick(...'\x0b\x0c\x1b\x1c\x7f\x85\xa0\u2028\u3000\ufeff');

/** Inserts, deletes or replaces a little, at a random place. */
export function damaged(text: fc.Arbitrary<string>, insertion: fc.Arbitrary<string>) {
  return fc.tuple(text, fc.nat(), fc.nat(2), fc.option(insertion, { freq: 3, nil: '' })).map(damage);
}

export function damage([text, at, removed, inserted]: [string, number, number, string]) {
  const characters = [...text];
  characters.splice(at % (characters.length + 1), removed, inserted);
  return characters.join('');
}
