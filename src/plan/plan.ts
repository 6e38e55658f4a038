// What a run knows, and what it will do. Nothing is written until both are complete, and neither changes after.

import type { Change } from '../changes';
import type { FileDiagnostic } from '../diagnostics/diagnostic';
import type { Preparation, Removal, Rewrite } from '../files/edits';
import type { TextFile } from '../files/text-file';
import type { Origin } from '../files/workspace';
import type { Mention } from '../survey/mention';
import type { Proof } from '../types';

/** An INI whose TOML is proved, in memory. */
export interface Migration {
  /** The INI's path as the user would write it, and its absolute path, which identifies the migration. */
  readonly ini: string;
  readonly path: string;
  /** The files that the INI's settings go into. Reports call the first of them its TOML. */
  readonly outputs: [Output, ...Output[]];
  /** INI files with one root are deleted together, or not at all. */
  readonly root: string;
  /** The folder to survey if the INI is in no git checkout. */
  readonly folder: string;
  readonly origin: Origin;
  readonly proof: Proof;
  /** How the TOML file changes when this INI's settings move into it. */
  readonly effect: 'creates' | 'extends' | 'replaces' | 'none';
  /** The names of the sections that move. Present only if the TOML is shared, as pyproject.toml is. */
  readonly sections?: string[];
  /** The names of the Python tools whose settings move. */
  readonly tools?: string[];
  readonly removal: Removal;
  readonly warnings: FileDiagnostic[];
  /** The obstacles that do not come from a mention. */
  readonly obstacles: FileDiagnostic[];
  /** Why the TOML is not to be written. */
  readonly refusal?: FileDiagnostic;
  readonly preparations: Preparation[];
  /** The links that are replaced by files, since the files that they lead to are not ours to change. */
  readonly linksToReplace: string[];
  /** The files that the upgrade of its build root changes. */
  readonly rewrites: Rewrite[];
}

export function withObstacle(migration: Migration, obstacle: FileDiagnostic): Migration {
  return { ...migration, obstacles: [...migration.obstacles, obstacle] };
}

export function withWarning(migration: Migration, warning: FileDiagnostic): Migration {
  return { ...migration, warnings: [...migration.warnings, warning] };
}

/** A file that settings go into. Several migrations may have the same one, with the same text. */
export interface Output {
  /** The file's absolute path, and its path as the user would write it. */
  readonly path: string;
  readonly name: string;
  /** The file's bytes on the disk, if it exists. */
  readonly existing?: Buffer;
  /** The proved text that the file is to have. */
  readonly text: string;
  /** For a file that is extended: the number that each line had before. A new line has 0. */
  readonly oldLines?: number[];
}

export function isUnchanged({ existing, text }: Output): boolean {
  return existing?.toString() === text;
}

/** The changes to one file. Each change has the absolute paths of the INI files that it is made for. */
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
  /** Why a mention that is safe to rename is not renamed. */
  readonly heldBy?: string;
}

export interface Plan {
  readonly steps: Step[];
  /** These edits go first, so that no secret can ever be committed, and no tool meets a TOML that it cannot read. */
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

/** The settings and services that planning needs from the run. The plan keeps no reference to them. */
export interface PlanContext {
  deleteIni: boolean;
  force: boolean;
  updateReferences: boolean;
  /** What messages call a group, such as "project". */
  groupNoun: string;
  /** An absolute path, as the user would write it. */
  show(path: string): string;
  isProved(ini: string, toml: string, output?: string): boolean;
  /** Whether the dialect's programs look for a file of this name, as INI or as TOML. */
  isConfigName(name: string): boolean;
}
