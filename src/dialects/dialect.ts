// What the rest of the program knows about a dialect. Methods may throw a `Refusal`, and every path is absolute.
import { refuse, type FileDiagnostic } from '../diagnostics/diagnostic';
import type { Checkout } from '../files/checkout';
import type { Checkouts } from '../files/checkouts';
import type { Preparation, Removal } from '../files/edits';
import type { FileLayout } from '../files/layout';
import { isTomlPath } from '../files/paired-paths';
import type { AllowedEdits, EditFinder } from '../gate/allowed-edits';
import type { Writes } from '../gate/gate';
import type { SurveyRules } from '../survey/survey';
import type { OutputLine } from '../toml/output';
import type { Diagnostic, Format, Proof, ResolvedOption, WrittenFile } from '../types';
import type { Settings } from './settings';
import type { Upgrader } from './upgrader';

/** One family of INI files. */
export interface Dialect {
  /** The file to migrate when the command line names none. */
  defaultPath: string;
  /** The files that a folder is searched for, in words. */
  configNames: string;
  /** What messages call a group. */
  groupNoun: string;
  isConfigName(name: string): boolean;
  layout: FileLayout;
  /** The names that `--tools` takes, and those that count without it. */
  toolNames?: { all: string[]; defaults: string[] };
  /** The program whose config a text is, where the dialect can tell that from the text alone. */
  ownerOfText?(text: string): string | undefined;
  resolve(
    text: string,
    format: Format,
    settings: Settings,
  ): { options: ResolvedOption[]; diagnostics: Diagnostic[] };
  /** For texts that are in no repository, as the API gets them. */
  converter(settings: Settings): Converter;
  /** For the files of one run. */
  open(settings: Settings, checkouts: Checkouts): Repository;
  /** The edits, other than renames, that the gate lets `--update-references` make. */
  allowedEdits?: EditFinder;
  /** Absent where the dialect has no `--upgrade`. */
  loadUpgrader?(): Upgrader;
}

/** A dialect's part in each stage of a run: finding configs, grouping them, the survey, and the report. */
export interface Repository {
  /** The INI files that a checkout uses as config, although their names do not show it. */
  configsUsedIn?(checkout: Checkout): string[];
  /** Present where the TOML of an INI depends on what the INI holds, so that the dialect's layout cannot tell it. */
  outputOf?(ini: string): string;
  /** A TOML file, in the folder of a path, that holds an INI as a string and so is an input itself. */
  tomlWithIniBeside?(path: string): string | undefined;
  findGroups(candidates: Candidate[]): FoundGroups;
  /** Apply the rules only once the groups are migrated, since the class of a mention may depend on what moves. */
  surveyRules(): SurveyRules;
  /** The notes that end a report: on the INI files that are kept, and on nearby configs that the run did not take. */
  closingNotes(kept: string[], taken: string[], isDry: boolean): FileDiagnostic[];
  /** A command that clears some of the obstacles of these INI files, if there is such a command. */
  detour?(inis: string[], obstacles: FileDiagnostic[]): Detour | undefined;
  /** The INI configs in some folders that are left once the files in `migrated` are finished. */
  remainingConfigs?(folders: string[], migrated: Set<string>): RemainingConfig[];
}

export interface Detour {
  /** Completes the sentence "To …". */
  text: string;
  clears(obstacle: FileDiagnostic): boolean;
  /** Either the flags to add to the run's own command, or the command of another program. */
  flags?: { upgrade: boolean; force: boolean };
  command?: string;
}

export interface RemainingConfig {
  file: string;
  /** Absent if the reason holds for the whole file. */
  sections?: string[];
  reason: string;
  /** The name under which `--tools` would move it. */
  tool?: string;
}

/** An INI that a run may migrate or check. */
export interface Candidate {
  path: string;
  /** True if the command names the file, and false if a search found it. */
  isNamed: boolean;
  /** True if only its TOML is there, to be checked. */
  isGone: boolean;
}

export interface FoundGroups {
  groups: Group[];
  /** The files that have nothing to migrate or to check, each with the diagnostics that say why. */
  skipped: Map<string, FileDiagnostic[]>;
}

/** INI files that are deleted together or not at all: a Pants build root, a Python project, or one Node file. */
export interface Group {
  /** The path that names the group. */
  root: string;
  /** The folder to survey if the group is in no git checkout. */
  folder: string;
  /** The INI files, in the order in which they are migrated. */
  inis: string[];
  /** Takes the text of each INI that could be read, and gives new texts that are proved. It writes nothing. */
  migrate(texts: Map<string, InputText>): GroupDraft;
  /** The gate. It refuses unless the final texts hold all that the texts given to `migrate` held, once `inis` move. */
  checkWrites(inis: string[], writes: Writes): void;
  /** Compares an INI with a text for the TOML file `output`. */
  verify(ini: string, text: string, toml: string, output: string): Verdict;
  /** Warnings for a check to add to its verdict, such as that a launcher would misread the two files. */
  review?(ini: string, text: string | undefined, toml: string): FileDiagnostic[];
  /** The names, as `--tools` takes them, of the chosen tools that have settings in the group. */
  toolNames?(): string[];
}

export interface InputText {
  /** The text to migrate, and the text on the disk. They differ only after an upgrade. */
  text: string;
  original: string;
  /** The bytes of the INI's TOML, if that file exists and the run may write it. */
  existing?: Buffer;
}

export interface GroupDraft {
  /** The whole new text of each file that settings go into. */
  outputs: Map<string, OutputText>;
  inputs: Map<string, MovedInput | { failure: FileDiagnostic }>;
}

export interface OutputText {
  text: string;
  /** For a file that is extended: the number that each line had before. A new line has 0. */
  oldLines?: number[];
}

/** What becomes of one INI of a group. */
export interface MovedInput extends Omit<Draft, 'toml' | 'written'> {
  /** The files that the INI's settings go into. Reports call the first of them its TOML. */
  outputs: string[];
  /** How the TOML file changes when this INI's settings move into it. */
  effect: 'creates' | 'extends' | 'replaces' | 'none';
  /** Present where that would replace settings that say something else, which only `--force` does. */
  conflict?: { diagnostic: FileDiagnostic; proof?: Proof };
  /** The names of the sections that move. Present only if the TOML is shared, as pyproject.toml is. */
  sections?: string[];
  /** The names of the tools that those sections are for. */
  tools?: string[];
  /** Why the TOML cannot be written, even with `--force`. */
  refusal?: Diagnostic;
  /** Why the very writing of the TOML would change what the repository does. */
  harm?: FileDiagnostic;
  preparations?: Preparation[];
  removal: Removal;
}

export interface Converter {
  /** Writes the TOML, and has `verify` prove it. */
  migrate(ini: string): Draft;
  verify(ini: string, toml: string): Verdict;
  /** The gate for the final text of the TOML. Absent where `migrate` may give several files, and checks them itself. */
  checkWritten?(ini: string, toml: string, edits: AllowedEdits): void;
}

/** The TOML for one INI. */
export interface Draft {
  /** The text that `proof` is about. */
  toml: string;
  /** Every file that the migration writes. Absent where that is only the TOML that is named after the INI. */
  written?: WrittenFile[];
  /** For a diff that pairs the lines of the two files. */
  lines?: OutputLine[];
  proof: Proof;
  diagnostics: FileDiagnostic[];
  /** Reasons why the INI cannot be deleted that do not come from a mention, such as an old pin. */
  obstacles?: FileDiagnostic[];
  /** Why the TOML, though proved, is written only with `--force`. */
  needsForce?: FileDiagnostic;
  /** Notes that the report gives once, even if they hold for many files. */
  notes?: FileDiagnostic[];
}

export interface Verdict {
  /** Absent where `diagnostics` holds an error. */
  proof?: Proof;
  diagnostics: Diagnostic[];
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
