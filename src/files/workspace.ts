import type { Stats } from 'node:fs';
import type { OutputLine } from '../toml/output';

/** The INI that a new TOML is made from. */
export interface Origin {
  path: string;
  stats: Stats;
  bytes: Buffer;
  lines: OutputLine[];
}

/** Where a run's changes go: to the disk, or into a patch. Methods throw a `Refusal` when they fail. */
export interface Workspace {
  /** What a file would hold by now, if that is not what the disk has. */
  pending(path: string): Buffer | undefined;
  /** A new file gets the permissions of its origin. */
  create(path: string, content: Buffer, origin: Origin): void;
  /** Keeps the file's permissions, and writes through a link. */
  replace(path: string, content: Buffer): void;
  remove(path: string): void;
}
