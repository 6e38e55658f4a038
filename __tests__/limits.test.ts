import { EXCESSES, SHAPES } from '../bench/shapes';
import { migrate, verify } from '../src';

const REFUSED = { ok: false, diagnostics: [{ code: 'limit-exceeded' }] };
const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);

test.each(Object.keys(EXCESSES))('too much: %s', (name) => {
  expect(migrate(EXCESSES[name]())).toMatchObject(REFUSED);
});

test.each(Object.keys(SHAPES))('large, but within the limits: %s', (name) => {
  const { make, dialect } = SHAPES[name];
  expect(migrate(make(1), { dialect: dialect as never }).ok).toBe(true);
});

test('brackets nest 100 deep, and no deeper', () => {
  expect(migrate(`[s]\nx: ${nested(100)}`).ok).toBe(true);
  expect(migrate(`[s]\nx: ${nested(101)}`)).toMatchObject({
    ok: false,
    diagnostics: [{ code: 'limit-exceeded', line: 2 }],
  });
});

test.each([
  ['brackets', `x = ${nested(100_000)}`],
  ['a header', `[${'a.'.repeat(100_000)}a]`],
  ['a quoted header', `[${'"a".'.repeat(100_000)}a]`],
  ['a dotted key', `${'a.'.repeat(100_000)}a = 1`],
  [
    'placeholders',
    `[s]\na0 = "${'x'.repeat(100)}"\n${Array.from({ length: 9 }, (_, n) => `a${n + 1} = "${`%(a${n})s`.repeat(10)}"`).join('\n')}`,
  ],
])('too much in the TOML: %s', (_, toml) => {
  expect(verify('', toml)).toMatchObject(REFUSED);
});

test('joins cannot multiply a value without bound', () => {
  const joins = `.join([${"'x',".repeat(50)}])`.repeat(8);
  expect(migrate(`[s]\nx: ['ab'${joins}]`)).toMatchObject(REFUSED);
});

test.each([`[${'a.'.repeat(1000)}a]`, `x = '${nested(100_000)}'`, '#'.repeat(3_000_000)])(
  'the node dialect has them too (%#)',
  (ini) => {
    expect(migrate(ini, { dialect: 'node' })).toMatchObject(REFUSED);
  },
);

test('a default that no section changes is proved once', () => {
  const { proof } = migrate(SHAPES['many sections, many defaults'].make(1)) as { proof };
  expect({ listed: proof.options.length, inherited: proof.inherited }).toEqual({
    listed: 4000,
    inherited: 2000 * 2000,
  });
});
