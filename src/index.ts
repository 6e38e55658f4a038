import { diagnosticOf, isError } from './diagnostics/diagnostic';
import type { Converter } from './dialects/dialect';
import { loadDialect } from './dialects/registry';
import type { Diagnostic, Format, MigrateResult, Options, ResolveResult, VerifyResult } from './types';

export type {
  Diagnostic,
  DiagnosticCode,
  Difference,
  MigrateResult,
  Options,
  Proof,
  ResolvedOption,
  ResolveResult,
  VerifyResult,
} from './types';

/** Converts INI text to TOML text. There is no `toml` in the result unless that very text is proved. */
export function migrate(ini: string, options: Options = {}): MigrateResult {
  return unlessRefused([ini], () => {
    const { toml, proof, diagnostics } = converterFor(options).migrate(ini);
    return { ok: true, toml, proof, diagnostics };
  });
}

/** Compares what the two texts resolve to, however the TOML was written. */
export function verify(ini: string, toml: string, options: Options = {}): VerifyResult {
  return unlessRefused([ini, toml], () => {
    const verdict = converterFor(options).verify(ini, toml);
    return { ok: verdict.proof?.differences.length === 0, ...verdict };
  });
}

/** Lists every option of every section, as the program that reads the file gets it. */
export function resolve(text: string, format: Format, options: Pick<Options, 'dialect'> = {}): ResolveResult {
  if (format !== 'ini' && format !== 'toml') throw new TypeError("format must be 'ini' or 'toml'");
  return unlessRefused([text], () => {
    const { options: resolved, diagnostics } = loadDialect(options.dialect).resolve(text, format);
    return diagnostics.some(isError)
      ? { ok: false, diagnostics }
      : { ok: true, options: resolved, diagnostics };
  });
}

function converterFor({ dialect, exact = false }: Options): Converter {
  return loadDialect(dialect).converter({ exact });
}

function unlessRefused<T>(texts: string[], work: () => T): T | { ok: false; diagnostics: Diagnostic[] } {
  if (texts.some((text) => typeof text !== 'string')) throw new TypeError('ini2toml takes texts as strings');
  try {
    return work();
  } catch (thrown) {
    return { ok: false, diagnostics: [diagnosticOf(thrown)] };
  }
}
