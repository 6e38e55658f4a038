import { explainFailure } from '../diagnostics/diagnostic';
import { refuseChangedFile } from '../files/disk-errors';
import { realPathOf } from '../files/links';
import type { FileUpdate, Workspace } from '../files/workspace';

/** An update that was made, and the INI files that it was made for. */
interface Entry {
  path: string;
  before: Buffer | undefined;
  inis: string[];
  undo(): void;
}

/**
 * Makes a run's updates, and remembers what each file should hold since. Another program, or a second run, may be
 * at work on the same files.
 */
export class Journal {
  private readonly entries: Entry[] = [];
  /** By real path, since two links may lead to one file. */
  private readonly contents = new Map<string, Buffer | undefined>();

  constructor(private readonly workspace: Workspace) {}

  /** The bytes that a file should hold: those that this run last wrote, or else `first`, which the run read. */
  private expected(path: string, first: Buffer | undefined): Buffer | undefined {
    const key = this.contents.has(path) ? path : realPathOf(path);
    return this.contents.has(key) ? this.contents.get(key) : first;
  }

  /** Whether the file is as this run has left it. `first` is what the run read. */
  isUntouched(path: string, first: Buffer | undefined): boolean {
    return this.workspace.holds(path, this.expected(path, first));
  }

  assertUntouched(path: string, first: Buffer | undefined): void {
    if (!this.isUntouched(path, first)) refuseChangedFile();
  }

  /** `wanted.before` is what the run read, even where an earlier update has changed the file since. */
  update(wanted: FileUpdate, inis: string[]): void {
    const update = { ...wanted, before: this.expected(wanted.path, wanted.before) };
    const path =
      update.before && update.after && !update.replacesLink ? realPathOf(update.path) : update.path;
    this.entries.push({ path, before: update.before, inis, undo: this.workspace.update(update) });
    this.contents.set(path, update.after);
  }

  /**
   * Undoes the updates, the last first, and gives the cause for each file that could not be put back. An update
   * stays where `isNeeded` says that someone else's work rests on it.
   */
  undo(isNeeded: (ini: string) => boolean): Map<string, string> {
    const kept = new Map<string, string>();
    for (const { path, before, inis, undo } of this.entries.splice(0).reverse()) {
      try {
        if (kept.has(path) || inis.some(isNeeded)) continue;
        undo();
        this.contents.set(path, before);
      } catch (thrown) {
        kept.set(path, explainFailure(thrown).message);
      }
    }
    return kept;
  }
}
