import TOML from '@iarna/toml';
import fc from 'fast-check';
import ini from 'ini';
import { isDeepStrictEqual } from 'node:util';
import { migrate, verify } from '../../src';
import { nodeIni } from '../generators/node-ini';
import { damage, pick, punctuation } from '../generators/text';
import { checkInBatches } from '../support/property';

const options = { dialect: 'node' } as const;

function readAlike(iniText: string, tomlText: string) {
  try {
    // Cloning gives both plain prototypes, and drops the library's hidden marks.
    return isDeepStrictEqual(structuredClone(ini.parse(iniText)), structuredClone(TOML.parse(tomlText)));
  } catch {
    return false;
  }
}

test('what we write parses as the ini package parses the original, and keeps every comment', () => {
  const share = checkInBatches(
    nodeIni.filter((text) => text[0] !== '\uFEFF'),
    (texts) =>
      texts.map((input) => {
        const result = migrate(input, options);
        if (!result.ok) {
          const [{ code, line }] = result.diagnostics;
          return line ? `refused: ${code}` : { fault: code, input };
        }
        const lost = input.match(/<c\d+>/g)?.find((tag) => !result.toml.includes(tag));
        if (lost) return { fault: `lost ${lost}`, input };
        return readAlike(input, result.toml) ? 'migrated' : { fault: result.toml, input };
      }),
  );
  expect(share('migrated')).toBeGreaterThan(0.85);
});

test('after a random edit, the check passes exactly when the two libraries agree', () => {
  const edited = fc.tuple(
    nodeIni.filter((text) => text[0] !== '\uFEFF'),
    fc.nat(),
    fc.nat(2),
    fc.oneof(punctuation, pick('', '\n', '1')),
  );
  const share = checkInBatches(edited, (cases) =>
    cases.map(([input, ...how]) => {
      const result = migrate(input, options);
      if (!result.ok) return 'refused';
      const toml = damage([result.toml, ...how]);
      const { ok, diagnostics } = verify(input, toml, options);
      // @iarna/toml lets a few things through that the TOML standard, and so the check, does not.
      if (diagnostics.some(({ code }) => code === 'toml-syntax')) return 'invalid';
      return ok === readAlike(input, toml) ? (ok ? 'passed' : 'failed') : { fault: toml, input };
    }),
  );
  expect(share('passed')).toBeGreaterThan(0.05);
  expect(share('failed')).toBeGreaterThan(0.05);
});
