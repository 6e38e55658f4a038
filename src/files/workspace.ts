import type { Stats } from 'node:fs';
import type { OutputLine } from '../toml/output';

/** A file that another is made from, such as the INI of a TOML. */
export interface Origin {
  path: string;
  stats: Stats;
  bytes: Buffer;
  /** For a dry run: the lines of the TOML, each with the INI line that it stands for. */
  lines: OutputLine[] | undefined;
}

/** A change to one file: its creation, its new content or its deletion. */
export interface FileUpdate {
  /** Absolute. */
  path: string;
  /** What the file must still hold. Absent for a new file. */
  before: Buffer | undefined;
  /** Absent where the file is deleted. */
  after: Buffer | undefined;
  /** The INI files whose settings go into the file. Nobody may read the file who could not read all of those. */
  origins?: Origin[];
  /** True where a link is to become a file of its own. Otherwise the file behind a link is written. */
  replacesLink?: boolean;
}

/** Where a run's changes go: to the disk, or into a patch. Methods throw a `Refusal` when they fail. */
export interface Workspace {
  /** Whether a file has this content now. No content means that there is no such file. */
  holds(path: string, content: Buffer | undefined): boolean;
  /**
   * Makes the update if the file still holds `before`. Returns a function that undoes it, if the file then still
   * holds `after`.
   */
  update(update: FileUpdate): () => void;
}
