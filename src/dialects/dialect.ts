import type { FileDiagnostic } from '../diagnostics/diagnostic';
import type { Area } from '../files/area';
import type { Terrain } from '../files/terrain';
import type { SurveyRules } from '../survey/survey';
import type { OutputLine } from '../toml/output';
import type { Diagnostic, Format, Proof, ResolvedOption } from '../types';

// Methods may throw a `Refusal`. Every path is absolute.

/** What the user asks of the conversion. */
export interface Settings {
  exact: boolean;
  pantsVersion?: string;
  /** The path, as the user gave it, of what `pants help-all` printed. */
  knownOptions?: string;
}

export interface Draft {
  /** The text that `proof` is about. */
  toml: string;
  lines: OutputLine[];
  proof: Proof;
  diagnostics: FileDiagnostic[];
  /** Why the build cannot do without the INI, whatever mentions it. */
  obstacles?: FileDiagnostic[];
  /** Why the TOML, though proved, is written only by force. */
  needsForce?: FileDiagnostic;
  /** What a run says once, however many files it holds for. */
  notes?: Diagnostic[];
}

export interface Verdict {
  /** Absent where `diagnostics` holds an error. */
  proof?: Proof;
  diagnostics: Diagnostic[];
}

export interface Converter {
  /** Writes the TOML, and has `verify` prove it. */
  migrate(ini: string): Draft;
  verify(ini: string, toml: string): Verdict;
}

/** One INI, with what the files around it say about how it is read. */
export interface Site extends Converter {
  /** INI files with one root go together, or not at all. */
  root: string;
  /** The folder to survey, where it is in no checkout. */
  folder: string;
  /** Why no TOML may be written for it, although one can be printed. */
  refusal?: Diagnostic;
  /** What a check says besides its verdict: where another reader of the pair would go wrong. */
  review(ini: string | undefined, toml: string): FileDiagnostic[];
}

/** A dialect's view of the files of one run. */
export interface Project {
  siteOf(ini: string): Site;
  surveyRules(): SurveyRules;
  /** The INI files that an area uses as config, whatever their names. */
  configsUsedIn(area: Area): string[];
  /** What to tell users about the INI files that a run keeps, and about those beside `taken` that it did not take. */
  closingNotes(kept: string[], taken: string[], isDry: boolean): FileDiagnostic[];
}

/** All that the rest of the program knows about one family of INI files. */
export interface Dialect {
  /** The file to migrate when the command line names none. */
  defaultPath: string;
  /** The files that a folder is searched for, in words. */
  configNames: string;
  isConfigName(name: string): boolean;
  resolve(
    text: string,
    format: Format,
    settings: Settings,
  ): { options: ResolvedOption[]; diagnostics: Diagnostic[] };
  /** For texts that stand alone. */
  converter(settings: Settings): Converter;
  project(settings: Settings, terrain: Terrain): Project;
}
