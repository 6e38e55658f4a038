import type { FileDiagnostic } from '../diagnostics/diagnostic';
import type { Site } from '../dialects/dialect';
import type { TextFile } from '../files/text-file';
import type { Origin } from '../files/workspace';
import type { Mention } from '../survey/survey';
import type { Proof } from '../types';

// What a run knows, and what it will do. Nothing is written until both are complete.

/** An INI whose TOML is proved, in memory. */
export interface Migration {
  /** As the user would write them. */
  ini: string;
  toml: string;
  /** The INI's absolute path. */
  path: string;
  site: Site;
  origin: Origin;
  /** What the rewriter wrote. */
  draft: string;
  /** What the TOML on the disk holds, if there is one. */
  existing?: string;
  /** The one of these two that is to stand, and its proof. */
  text: string;
  proof: Proof;
  /** Those that do not come from a mention. */
  obstacles: FileDiagnostic[];
  /** Why the TOML is not to be written. */
  refusal?: FileDiagnostic;
  /** The entries that lists such as .gitignore need, to leave the TOML out as they do the INI. */
  ignoreLines: (Change & {
    file: TextFile;
    entry: string;
    code: 'git-ignore' | 'package-ignore';
    reason: string;
  })[];
}

/** Text to put in place of a stretch of a file. */
export interface Change {
  offset: number;
  length: number;
  text: string;
}

/** A file, and what changes in it for which INI files, by their absolute paths. */
export interface Edit {
  file: TextFile;
  changes: (Change & { inis: string[] })[];
}

export interface Step {
  migration: Migration;
  obstacles: FileDiagnostic[];
  /** Why nothing is done for this INI. */
  refusals: FileDiagnostic[];
  /** The text to write, unless the disk has it already. */
  write?: string;
  deletes: boolean;
}

export interface PlannedMention {
  mention: Mention;
  action: 'rename' | 'offer' | 'keep';
  /** Why one that is safe to rename is kept. */
  heldBy?: string;
}

export interface Plan {
  /** The steps of each build root. */
  roots: Step[][];
  /** These go first, so that no secret is ever open to a commit. */
  ignoreEdits: Edit[];
  renames: Edit[];
  mentions: PlannedMention[];
}

export function applyChanges(text: string, changes: Change[]): string {
  let changed = '';
  let copied = 0;
  for (const change of changes.toSorted((a, b) => a.offset - b.offset)) {
    changed += text.slice(copied, change.offset) + change.text;
    copied = change.offset + change.length;
  }
  return changed + text.slice(copied);
}
