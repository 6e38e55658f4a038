// What a run knows, and what it will do. Nothing is written until both are complete, and neither changes after.

import type { FileDiagnostic } from '../diagnostics/diagnostic';
import type { Change, Preparation, Removal, Rewrite } from '../files/edits';
import type { TextFile } from '../files/text-file';
import type { Origin } from '../files/workspace';
import type { Mention } from '../survey/mention';
import type { Proof } from '../types';

/** An INI whose TOML is proved, in memory. */
export interface Migration {
  /** The INI's path as the user would write it, and its absolute path, which identifies the migration. */
  readonly ini: string;
  readonly path: string;
  /** The files that its settings go into. The first is the one that reports call its TOML. */
  readonly outputs: [Output, ...Output[]];
  /** INI files with one root are deleted together, or not at all. */
  readonly root: string;
  /** The folder to survey, where it is in no checkout. */
  readonly folder: string;
  readonly origin: Origin;
  readonly proof: Proof;
  /** What the rewriter's text does to the TOML that is there. */
  readonly effect: 'creates' | 'extends' | 'replaces' | 'none';
  /** Present where other INI files, and other programs, have a part in the TOML: the sections that move into it. */
  readonly sections?: string[];
  readonly removal: Removal;
  readonly warnings: FileDiagnostic[];
  /** Those that do not come from a mention. */
  readonly obstacles: FileDiagnostic[];
  /** Why the TOML is not to be written. */
  readonly refusal?: FileDiagnostic;
  readonly preparations: Preparation[];
  /** The links that become files of their own, since what they lead to is not ours to change. */
  readonly linksToReplace: string[];
  /** The files that the upgrade of its build root changes. */
  readonly rewrites: Rewrite[];
}

/** A file that settings go into. Several migrations may have the same one, with the same text. */
export interface Output {
  /** Its absolute path, and its path as the user would write it. */
  readonly path: string;
  readonly name: string;
  /** What the disk has there, if there is such a file. */
  readonly existing?: Buffer;
  /** The proved text that is to stand. */
  readonly text: string;
  /** For a file that is extended: the number that each line had before. A new line has 0. */
  readonly oldLines?: number[];
}

export function isUnchanged({ existing, text }: Output): boolean {
  return existing?.toString() === text;
}

/** A file, and what changes in it for which INI files, by their absolute paths. */
export interface Edit {
  readonly file: TextFile;
  readonly changes: (Change & { inis: string[] })[];
}

export interface Step {
  readonly migration: Migration;
  readonly obstacles: FileDiagnostic[];
  /** Why nothing is done for this INI. */
  readonly refusals: FileDiagnostic[];
}

/** A TOML, and the migrations that go into it. */
export interface OutputFile {
  readonly output: Output;
  readonly migrations: Migration[];
  /** Absent where the disk has the text already. */
  readonly text?: string;
}

export interface PlannedMention {
  readonly mention: Mention;
  readonly action: 'rename' | 'offer' | 'keep';
  /** Why one that is safe to rename is kept. */
  readonly heldBy?: string;
}

export interface Plan {
  readonly steps: Step[];
  /** These go first, so that no secret is ever open to a commit, and no tool meets a TOML that it cannot read. */
  readonly preparations: Edit[];
  readonly outputs: OutputFile[];
  readonly rewrites: (Rewrite & { inis: string[] })[];
  /** Their offsets count in the rewritten texts. */
  readonly renames: Edit[];
  /** The migrations whose INI is removed. */
  readonly removals: Migration[];
  readonly mentions: PlannedMention[];
  readonly linksToReplace: Set<string>;
  /** Whether the run changes all its files or none, since half an upgrade would not start. */
  readonly isAllOrNothing: boolean;
}

/** What planning needs from the run. The plan keeps none of it. */
export interface PlanContext {
  deleteIni: boolean;
  force: boolean;
  updateReferences: boolean;
  /** An absolute path, as the user would write it. */
  show(path: string): string;
  isProved(ini: string, toml: string, output?: string): boolean;
  /** Whether the dialect's programs look for a file of this name, as INI or as TOML. */
  isConfigName(name: string): boolean;
}
