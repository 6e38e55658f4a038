import type { Writes } from '../../../../gate/gate';
import type { Folder } from '../folder';
import type { Part } from '../parts';

/** What the gate has found out about the writes to one folder. */
export interface FolderChange extends Writes {
  before: Folder;
  after: Folder;
  /** The parts that the final TOML files are proved to have, and those among them that they did not have before. */
  moved: Part[];
  written: Part[];
  isForced: boolean;
}
