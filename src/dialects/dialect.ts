import type { OutputLine } from '../toml/output';
import type { Diagnostic, Format, Proof, ResolvedOption } from '../types';

export interface Draft {
  /** The text that `proof` is about. */
  toml: string;
  lines: OutputLine[];
  proof: Proof;
  diagnostics: Diagnostic[];
  /** What the INI itself says of the build. Absent where it does not say, and the files beside it may. */
  advice?: Advice[];
}

export interface Verdict {
  /** Absent where `diagnostics` holds an error. */
  proof?: Proof;
  diagnostics: Diagnostic[];
}

/** An INI that has been proved, and the folder that it is in. */
export interface Site {
  name: string;
  draft: Draft;
  readSibling(name: string): string | undefined;
}

export interface Advice {
  diagnostic: Diagnostic;
  /** The file beside the INI that the diagnostic is about, if not the INI itself. */
  sibling?: string;
  /** Whether the build cannot do without the INI. */
  needsIni?: boolean;
}

/** All that the rest of the program knows about one family of INI files. Methods may throw a `Refusal`. */
export interface Dialect {
  /** The file to migrate when the command line names none. */
  defaultPath: string;
  /** The files that a folder is searched for, in words. */
  configNames: string;
  isConfigName(name: string): boolean;

  /** Writes the TOML, and has `verify` prove it. */
  migrate(ini: string, exact: boolean): Draft;
  verify(ini: string, toml: string, exact: boolean): Verdict;
  resolve(text: string, format: Format): { options: ResolvedOption[]; diagnostics: Diagnostic[] };

  /** What would break once the TOML is there. */
  advise(site: Site): Advice[];
  /** What to tell users who keep INI files with these names. */
  keptIniNote(names: string[]): Diagnostic;
  /** Why a file named `fileName` must go on naming `iniName`, if it must. */
  reasonToKeepMention(fileName: string, iniName: string): string | undefined;
}
