import type { Change } from '../changes';
import type { FileDiagnostic } from '../diagnostics/diagnostic';
import type { Diagnostic } from '../types';
import type { TextFile } from './text-file';
import type { Origin } from './workspace';

export interface FileEdit {
  file: TextFile;
  changes: Change[];
}

/** What `--delete-ini` does for one INI. */
export interface Removal {
  /** The edits to other files, such as taking the moved sections out of a file that stays. */
  edits: FileEdit[];
  deletesFile: boolean;
  /** Removals with a lower rank go first. The default is 0. */
  rank?: number;
  /** Other files that would be left with only comments, and are deleted too. The TOML has those comments. */
  emptiedFiles?: TextFile[];
  /** The obstacles that those edits would cause, and the notes on them. */
  obstacles: FileDiagnostic[];
  notes: FileDiagnostic[];
}

/** A file, with the whole of its new text. */
export interface Rewrite {
  file: TextFile;
  /** What the file held when the run read it. Nothing for a new file, which gets the permissions of `origin`. */
  before: Buffer | undefined;
  origin?: Origin;
}

/** A change that another file needs before the TOML is written, such as a line in .gitignore. */
export interface Preparation extends Change {
  file: TextFile;
  /** For the report. Its message follows "added" or "would add". */
  note: Diagnostic;
}
