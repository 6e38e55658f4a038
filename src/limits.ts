import { refuse, type Place } from './diagnostics/diagnostic';
import type { Source } from './diagnostics/source';
import type { Format } from './types';

const MIB = 1024 * 1024;

export const LIMITS = {
  /** The limit for TOML is larger because quotes and escapes make a TOML longer than its INI. */
  fileSize: { ini: 2 * MIB, toml: 4 * MIB } satisfies Record<Format, number>,
  /** Brackets, scopes, and references that lead to references. */
  nesting: 100,
  /** Characters that placeholders may insert, in a whole file. */
  interpolatedSize: 8 * MIB,
  /** Characters that a TOML for Pants 2 may take over from the options that others refer to. */
  evaluatedSize: 2 * MIB,
  /** Inherited options that have to be resolved anew because their section overrides what they use. */
  reresolvedOptions: 100_000,
  /** Options that `resolve` lists. */
  resolvedOptions: 1_000_000,
  /** Names that the braces and ranges of a tox config stand for. */
  environments: 2000,
  /** Steps in which the values of one tox config are worked out. */
  toxSteps: 1_500_000,
  /** Calls of setup() in a setup.py. */
  setupCalls: 20,
  /** Keywords in one of those calls. setuptools has fewer than a hundred. */
  setupKeywords: 200,
} as const;

export function refuseSize(format: Format): never {
  refuse(
    'limit-exceeded',
    `the ${format.toUpperCase()} is larger than the limit of ${LIMITS.fileSize[format] / MIB} MiB`,
    'Check that this is a config file. If it is, split it.',
    { format },
  );
}

export function refuseNesting(what: string, place?: Place): never {
  refuse('limit-exceeded', `${what} nest deeper than the limit of ${LIMITS.nesting}`, 'Flatten them.', place);
}

export function refuseInterpolatedSize(place?: Place): never {
  refuse(
    'limit-exceeded',
    `values expand to more than the limit of ${LIMITS.interpolatedSize / MIB} MiB`,
    'Look for values that repeat one another many times over.',
    place,
  );
}

export function refuseInlinedSize(limit: number, place: Place): never {
  const message = `writing out its references takes more than the limit of ${limit / MIB} MiB`;
  refuse('limit-exceeded', message, 'Look for values that repeat one another many times over.', place);
}

/** Refuses a text that cannot be a config file, because it is too large, binary, or not Unicode. */
export function assertConfigText(source: Source): void {
  if (source.text.length > LIMITS.fileSize[source.format]) refuseSize(source.format);
  const nul = source.text.indexOf('\0');
  if (nul >= 0) {
    refuse('binary-file', 'this is a binary file: it holds a NUL byte', 'Name a text file.', {
      format: source.format,
      line: source.lineAt(nul),
    });
  }
  if (!source.text.isWellFormed()) {
    refuse(
      'encoding',
      'the text holds half of a UTF-16 surrogate pair, which UTF-8 cannot store',
      'Retype or remove the character.',
      source.placeAt(source.text.search(/\p{Surrogate}/u)),
    );
  }
}
