import fc from 'fast-check';
import { migrate, verify } from '../../src';
import { diagnosticOf, isError } from '../../src/diagnostics/diagnostic';
import { Source } from '../../src/diagnostics/source';
import type { TomlLibrary } from '../../src/toml/library-bugs/misreading';
import { libraryErrors } from '../../src/dialects/pants/readers/library-errors';
import { loadToml } from '../../src/toml/load';
import { pantsIni } from '../generators/pants-ini';
import { anyToml } from '../generators/toml';
import { askPython } from './outside';
import { checkInBatches, type Outcome } from './property';
import { taggedToml, textOf } from './tagged';

// `sitePackages` holds the release of the `toml` library to ask, if not Python's own.

const migration = fc.tuple(pantsIni, fc.nat(4)).map(([ini, chance]) => ({ ini, exact: chance === 0 }));

/** Migrates each case, and has `check` look at those that are not refused. */
export function checkMigrations(
  pantsVersion: string | undefined,
  check: (pairs: { ini: string; toml: string; exact: boolean }[]) => Outcome[],
) {
  return checkInBatches(migration, (cases) => {
    const results = cases.map(({ ini, exact }) => migrate(ini, { exact, pantsVersion }));
    const refusals = results.flatMap(
      ({ ok, diagnostics: [{ code, line, message } = {} as never] }, index): Outcome[] =>
        ok
          ? []
          : [
              line && !/TOML reader|valid TOML/.test(message)
                ? `refused: ${code}`
                : { fault: message, input: cases[index] },
            ],
    );
    return [
      ...refusals,
      ...check(
        results.flatMap((result, index) => (result.ok ? [{ ...cases[index], toml: result.toml }] : [])),
      ),
    ];
  });
}

export function checkWrittenToml(pantsVersion?: string, sitePackages?: string) {
  const share = checkMigrations(pantsVersion, (pairs) =>
    askPython(
      'toml',
      pairs.map(({ toml }) => toml),
      sitePackages,
    ).map(({ pants, standard }, index) => {
      const { ini, toml, exact } = pairs[index];
      const ours = taggedToml(loadToml(new Source(toml, 'toml')).root);
      const readings = new Set([ours, pants, standard].map((tagged) => textOf(tagged, ['dict'])));
      return readings.size === 1 && verify(ini, toml, { exact, pantsVersion }).ok
        ? 'migrated'
        : { fault: toml, input: ini };
    }),
  );
  expect(share('migrated')).toBeGreaterThan(pantsVersion?.startsWith('2.') ? 0.5 : 0.75);
}

export function checkAcceptedToml(library: TomlLibrary, sitePackages?: string) {
  const share = checkInBatches(anyToml, (texts) =>
    askPython('toml', texts, sitePackages).map(({ pants, standard }, index) => {
      const input = texts[index];
      const [asPants, asStandard] = [pants, standard].map((tagged) => textOf(tagged, ['dict']));
      const source = new Source(input, 'toml');
      let document;
      try {
        document = loadToml(source);
      } catch (thrown) {
        const { message } = diagnosticOf(thrown);
        // @iarna/toml stumbles over what follows a date or a time, and over 0e0.
        return standard && asPants === asStandard && !/\d:\d|2020-|0e/.test(input)
          ? { fault: `refused valid TOML: ${message}`, input }
          : 'invalid';
      }
      if (libraryErrors(document, source, [library], 'Pants').some(isError))
        return standard && asPants === asStandard ? 'flagged, though read right' : 'flagged';
      const ours = textOf(taggedToml(document.root), ['dict']);
      return ours === asPants && ours === asStandard
        ? 'accepted'
        : { fault: `Pants ${asPants}; standard ${asStandard}`, input };
    }),
  );
  expect(share('accepted')).toBeGreaterThan(0.3);
  expect(share('flagged')).toBeGreaterThan(share('flagged, though read right'));
}
