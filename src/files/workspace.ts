import type { Stats } from 'node:fs';
import type { OutputLine } from '../toml/output';

/** The INI that a new TOML is made from. */
export interface Origin {
  path: string;
  stats: Stats;
  bytes: Buffer;
  /** For a dry run: the lines of the TOML, each with the INI line that it stands for. */
  lines: OutputLine[] | undefined;
}

/** Where a run's changes go: to the disk, or into a patch. Methods throw a `Refusal` when they fail. */
export interface Workspace {
  /** A new file gets the permissions of its origin. */
  create(path: string, content: Buffer, origin: Origin): void;
  /** Keeps the file's permissions, and writes through a link. */
  replace(path: string, content: Buffer): void;
  remove(path: string): void;
  /** Puts back all that the other methods have changed, and gives the paths that it could not put back. */
  undo(): string[];
}
