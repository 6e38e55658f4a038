import { refuse, type FileDiagnostic } from '../diagnostics/diagnostic';
import type { Checkout } from '../files/checkout';
import type { Checkouts } from '../files/checkouts';
import type { Preparation, Removal } from '../files/edits';
import { isTomlPath } from '../files/paired-paths';
import type { FileLayout } from '../files/layout';
import type { Mention } from '../survey/mention';
import type { SurveyRules } from '../survey/survey';
import type { OutputLine } from '../toml/output';
import type { Diagnostic, Format, Proof, ResolvedOption } from '../types';
import type { Settings } from './settings';
import type { Upgrader } from './upgrader';

// Methods may throw a `Refusal`. Every path is absolute.

export interface Draft {
  /** The text that `proof` is about. */
  toml: string;
  /** For a diff that pairs the lines of the two files. */
  lines?: OutputLine[];
  proof: Proof;
  diagnostics: FileDiagnostic[];
  /** Why the build cannot do without the INI, whatever mentions it. */
  obstacles?: FileDiagnostic[];
  /** Why the TOML, though proved, is written only by force. */
  needsForce?: FileDiagnostic;
  /** Why the very writing of the TOML would change what the repository does. */
  harm?: FileDiagnostic;
  preparations?: Preparation[];
  /** What a run says once, however many files it holds for. */
  notes?: FileDiagnostic[];
  /** Absent where `--delete-ini` simply deletes the file. */
  removal?: Removal;
  /** Present where several INI files go into one TOML. `toml` then has all of them, and all that it had. */
  share?: Share;
}

/** What one INI does to a TOML that it shares. */
export interface Share {
  /** Its sections that move. */
  sections: string[];
  effect: 'extends' | 'replaces' | 'none';
  /** Where it replaces a table: how the two differ. */
  conflict?: { diagnostic: FileDiagnostic; proof: Proof };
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
export interface ConfigFile extends Converter {
  /** INI files with one root go together, or not at all. */
  root: string;
  /** The folder to survey, where it is in no checkout. */
  folder: string;
  /** Why no TOML may be written for it, although one can be printed. */
  refusal?: Diagnostic;
  /** What a check says besides its verdict: where another reader of the pair would go wrong. */
  review(ini: string | undefined, toml: string): FileDiagnostic[];
}

/** What a dialect may ask as it settles the mentions in one file. */
export interface MentionCheck {
  /** The INI files that the run migrates. */
  inis: Set<string>;
  isProved(ini: string, toml: string): boolean;
}

/** A dialect's view of the files of one run. */
export interface Project {
  /** `together` are all the INI files that the run migrates into the same TOML, this one too. */
  configAt(ini: string, together?: string[]): ConfigFile;
  /** What to say of a file that has nothing to migrate, or to check. Nothing for a file that has. */
  reasonsToSkip?(ini: string, how: { isCheck: boolean; isNamed: boolean }): FileDiagnostic[] | undefined;
  surveyRules(): SurveyRules;
  /** Takes the mentions of one file, and overrules those that would change a config in a way that is not proved. */
  settleMentions(mentions: Mention[], check: MentionCheck): Mention[];
  /** The INI files that a checkout uses as config, whatever their names. */
  configsUsedIn(checkout: Checkout): string[];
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
  layout: FileLayout;
  /** The program whose config a text is, where the dialect can tell that from the text alone. */
  ownerOfText?(text: string): string | undefined;
  resolve(
    text: string,
    format: Format,
    settings: Settings,
  ): { options: ResolvedOption[]; diagnostics: Diagnostic[] };
  /** For texts that stand alone. */
  converter(settings: Settings): Converter;
  project(settings: Settings, checkouts: Checkouts): Project;
  /** Absent where the dialect has no `--upgrade`. */
  loadUpgrader?(): Upgrader;
}

export function upgraderOf(dialect: Dialect): Upgrader {
  return (
    dialect.loadUpgrader?.() ??
    refuse('usage', '--upgrade is only for the config files of Pants', 'Leave it out.')
  );
}

export function isConfigOrItsToml(name: string, { isConfigName, layout }: Dialect): boolean {
  return isConfigName(name) || (isTomlPath(name) && layout.candidatesOf(name).some(isConfigName));
}
