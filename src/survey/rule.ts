import type { FileReference } from './file-references';
import type { Region } from './regions';
import type { Command } from './shell';
import type { SourceFile } from './source-file';

/**
 * `rename`: known to be safe. `review`: not renamed, and listed for a person to read. `leave`: not renamed, and only
 * counted. `obstacle`: the script or program that has the mention would stop working, or may.
 */
export type MentionClass = 'rename' | 'review' | 'leave' | 'obstacle';

/** The class that a rule gives a mention, and why. */
export interface Classification {
  /** Programs match on this, so it is never renamed. */
  rule: string;
  class: MentionClass;
  reason: string;
  remedy?: string;
}

/** A mention and its surroundings, as a rule sees them. */
export interface MentionContext extends FileReference {
  source: SourceFile;
  end: number;
  region: Region;
  /** The text of the mention's line before the mention, and after it. */
  head: string;
  tail: string;
  isPattern: boolean;
  /** The INI files of the run that it may mean, as absolute paths. */
  inis: string[];
  /** Whether the file also names the TOML of this INI. */
  namesToml: boolean;
  command: Command | undefined;
  /**
   * How this name would be classified if it stood at another place in the file. This is how a variable is
   * followed.
   */
  classifyAt(offset: number, end: number): Classification;
  /** Whether another file of the checkout holds a word and matches a pattern, which has no flags. */
  isInOtherFile(word: string, pattern: RegExp): boolean;
}

export interface MentionRule extends Classification {
  applies(context: MentionContext): boolean;
}
