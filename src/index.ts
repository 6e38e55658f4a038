import { diagnosticOf, isError } from './diagnostics/diagnostic';
import { upgraderOf, type Converter, type Dialect } from './dialects/dialect';
import { dialectFor } from './dialects/registry';
import type { Settings } from './dialects/settings';
import { atOldLine } from './dialects/upgrader';
import { AllowedEdits } from './gate/allowed-edits';
import { atGate } from './gate/gate';
import type {
  Diagnostic,
  Format,
  MigrateOptions,
  MigrateResult,
  Options,
  ResolveResult,
  VerifyResult,
} from './types';

export type {
  Diagnostic,
  DiagnosticCode,
  Difference,
  MigrateOptions,
  MigrateResult,
  Options,
  Proof,
  ResolvedOption,
  ResolveResult,
  UpgradeChange,
  UpgradedText,
  VerifyResult,
  WrittenFile,
} from './types';

/** Converts INI text to TOML text. There is no `toml` in the result unless that very text is proved. */
export function migrate(ini: string, options: MigrateOptions = {}): MigrateResult {
  return orRefusal({ ini }, options, () => {
    const upgraded = options.upgrade
      ? upgraderOf(dialectOf(options)).upgradeText(ini, settingsOf(options))
      : undefined;
    const [converter, text] = [converterFor(options), upgraded?.upgrade.ini ?? ini];
    const {
      toml,
      written = [{ file: tomlNameOf(options), text: toml }],
      proof,
      diagnostics,
      needsForce,
      notes = [],
    } = converter.migrate(text);
    atGate(() => converter.checkWritten?.(text, toml, new AllowedEdits()));
    const misread: Diagnostic[] = needsForce ? [{ ...needsForce, severity: 'warning' }] : [];
    const all = [...diagnostics, ...misread, ...notes];
    if (!upgraded) return { ok: true, toml, written, proof, diagnostics: all };
    const located = all.map((it) => (it.format === 'toml' ? it : atOldLine(it, upgraded.oldLines)));
    return {
      ok: true,
      toml,
      written,
      proof,
      diagnostics: [...upgraded.diagnostics, ...located],
      upgrade: upgraded.upgrade,
    };
  });
}

/** Compares what the two texts resolve to, however the TOML was written. */
export function verify(ini: string, toml: string, options: Options = {}): VerifyResult {
  return orRefusal({ ini, toml }, options, () => {
    const verdict = converterFor(options).verify(ini, toml);
    return { ok: verdict.proof?.differences.length === 0, ...verdict };
  });
}

/** Lists every option of every section, as the program that reads the file gets it. */
export function resolve(text: string, format: Format, options: Omit<Options, 'exact'> = {}): ResolveResult {
  if (format !== 'ini' && format !== 'toml') throw new TypeError("format must be 'ini' or 'toml'");
  return orRefusal({ text }, options, () => {
    const { options: resolved, diagnostics } = dialectOf(options).resolve(text, format, settingsOf(options));
    return diagnostics.some(isError)
      ? { ok: false, diagnostics }
      : { ok: true, options: resolved, diagnostics };
  });
}

function dialectOf({ dialect, tools }: Options): Dialect {
  return dialectFor(dialect, tools);
}

function converterFor(options: Options): Converter {
  return dialectOf(options).converter(settingsOf(options));
}

/** For a dialect in which each INI has a TOML of its own. */
function tomlNameOf(options: Options): string {
  const { layout, defaultPath, isConfigName } = dialectOf(options);
  return layout.outputOf(options.fileName ?? (isConfigName(defaultPath) ? defaultPath : 'config.ini'));
}

function settingsOf({
  exact = false,
  pantsVersion,
  fileName,
  pyproject,
  tools,
  files = {},
}: MigrateOptions): Settings {
  for (const [name, value] of Object.entries({ pantsVersion, fileName, pyproject }))
    if (value !== undefined && typeof value !== 'string') throw new TypeError(`${name} must be a string`);
  if (tools !== undefined && !(Array.isArray(tools) && tools.every(isString)))
    throw new TypeError("tools must be an array of names, such as ['all']");
  if (Object.prototype.toString.call(files) !== '[object Object]' || !Object.values(files).every(isString))
    throw new TypeError('files must be an object that has a text for each file name');
  const neighbours = new Map(Object.entries(files));
  if (pyproject !== undefined) neighbours.set('pyproject.toml', pyproject);
  return { exact, pantsVersion, fileName, tools, files: neighbours };
}

function isString(value: unknown): boolean {
  return typeof value === 'string';
}

function orRefusal<T>(
  texts: Record<string, string>,
  options: Options,
  work: () => T,
): T | { ok: false; diagnostics: Diagnostic[] } {
  for (const [name, text] of Object.entries(texts))
    if (typeof text !== 'string')
      throw new TypeError(`${name} must be a string: ini2toml takes texts as strings`);
  if (options === null) throw new TypeError('options must be an object, or left out');
  try {
    return work();
  } catch (thrown) {
    const diagnostic = diagnosticOf(thrown);
    if (diagnostic.code === 'usage') throw new TypeError(diagnostic.message, { cause: thrown });
    return { ok: false, diagnostics: [diagnostic] };
  }
}
