import type { Change } from '../changes';
import type { TextFile } from '../files/text-file';
import type { Classification } from './rule';

/** A place that names one of the INI files of a run, and what is to be done about it. */
export interface Mention extends Classification {
  file: TextFile;
  offset: number;
  name: string;
  /** The name that a rename puts in the mention's place. */
  newName: string;
  /** Present where the rename is another edit than putting `newName` in the place of `name`. */
  change?: Change;
  line: number;
  column: number;
  sourceLine: string;
  /** The INI files that the mention may mean, as absolute paths. */
  inis: string[];
  /** A mention in prose can go stale, but cannot break anything. */
  isProse: boolean;
}

export function renameOf({ offset, name, newName, change }: Mention): Change {
  return change ?? { offset, length: name.length, text: newName };
}
