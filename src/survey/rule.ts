import type { Naming } from './names';
import type { Page } from './page';
import type { Region } from './regions';
import type { Command } from './shell';

/**
 * `rename`: known to be safe. `review`: left, for a person to read. `leave`: left, and only counted.
 * `obstacle`: what it stands in would stop working, or may.
 */
export type MentionClass = 'rename' | 'review' | 'leave' | 'obstacle';

/** What is said of a mention. */
export interface Ruling {
  /** Programs match on this, so it is never renamed. */
  rule: string;
  class: MentionClass;
  reason: string;
  remedy?: string;
}

/** A mention, with all that a rule may ask of it. */
export interface Spot extends Naming {
  page: Page;
  end: number;
  region: Region;
  /** Its line, before and after it. */
  head: string;
  tail: string;
  isPattern: boolean;
  /** Whether the file also names the TOML of this INI. */
  namesToml: boolean;
  command: Command | undefined;
  /** The ruling on another place in the file, if this name stood there. */
  rulingAt(offset: number, end: number): Ruling;
  /** The texts of the other files of the area that hold a word. */
  filesWith(word: string): string[];
}

export interface Rule extends Ruling {
  applies(spot: Spot): boolean;
}
