import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { unlessRefused } from '../diagnostics/diagnostic';
import { decodeIni } from '../ini/decode';
import { LIMITS, refuseSize } from '../limits';
import { memoize } from '../memoize';
import { unlessThrown } from '../unless-thrown';
import { Checkout, type CheckoutOptions } from './checkout';
import { onDisk } from './disk-errors';
import { exclusionOf } from './exclusion';
import { gitRootOf, GitSearch, hasGitFolder } from './git';
import { isWithin } from './paths';
import { readAtMost, statIfAny } from './read';
import { templateFinder } from './templates';
import { type TextFile, textFileOf } from './text-file';
import { isTomlPath } from './paired-paths';

/** Outside git, a file's folder may be a home folder or the whole disk, so the search of it has a limit. */
const MOST_FILES_WITHOUT_GIT = 50_000;
/** A search outside git reads every file. Past this size we would rather open one again than hold them all. */
const MOST_KEPT_BYTES = 32 * 1024 * 1024;

/**
 * The files that one run sees. Each checkout is listed once, and a file that the run will write reads as
 * written.
 */
export class Checkouts implements CheckoutOptions {
  readonly git = new GitSearch();
  readonly isExcluded: CheckoutOptions['isExcluded'];
  /** Each file that the run will write, by its absolute path. `oldLines` are the numbers that its lines have today. */
  readonly planned = new Map<string, TextFile & { oldLines?: number[] }>();
  /**
   * The bytes of a config or a launcher. Each is read once, so that the proof, the edits and the check before a write
   * are all about the same content, and because a pipe gives its bytes only once.
   */
  readonly bytesOf = memoize((path: string): Buffer => {
    const format = isTomlPath(path) ? 'toml' : 'ini';
    return onDisk('read', () => this.readAtMost(path, LIMITS.fileSize[format])) ?? refuseSize(format);
  });
  readonly realFolder = memoize(
    (folder: string) => unlessThrown(() => realpathSync.native(folder)) ?? resolve(folder),
  );
  /**
   * The top folder of the checkout that holds a folder. Outside git it is the folder that the user named, if
   * that holds it, and otherwise the folder itself.
   */
  readonly topOf = memoize(
    (folder: string): string =>
      gitRootOf(folder) ?? this.named.find((named) => isWithin(folder, named)) ?? folder,
  );
  private readonly templatesIn = memoize(templateFinder);
  private readonly contents = new Map<string, Buffer>();
  private keptBytes = 0;
  private readonly named: string[];

  private readonly listed = new Map<string, Checkout>();

  /** `folders` are those that the command line names. */
  constructor(
    folders: string[],
    exclude: string[],
    readonly onSkipped: CheckoutOptions['onSkipped'],
  ) {
    this.named = folders.map((folder) => this.realFolder(folder));
    this.isExcluded = exclusionOf(exclude, [this.realFolder('.'), ...this.named]);
  }

  /** Opens a file only the first time, whichever stage asks. Nothing for a file of more than `most` bytes. */
  readAtMost(path: string, most: number): Buffer | undefined {
    const kept = this.contents.get(path);
    if (kept) return kept.length <= most ? kept : undefined;
    const bytes = readAtMost(path, most);
    if (bytes && this.keptBytes + bytes.length <= MOST_KEPT_BYTES) {
      this.contents.set(path, bytes);
      this.keptBytes += bytes.length;
    }
    return bytes;
  }

  /** Follows the links among a path's folders, but not the file's own. */
  absolute(path: string): string {
    return join(this.realFolder(dirname(path)), basename(path));
  }

  /** An absolute path, from the working folder. */
  relative(path: string): string {
    return relative(this.realFolder('.'), path) || '.';
  }

  /** Lists and searches the git checkouts of some folders ahead of need. Git does both at once, while we read the list. */
  async prepare(folders: string[], patterns: string[]): Promise<void> {
    for (const top of new Set(folders.map((folder) => this.topOf(folder)))) {
      if (!hasGitFolder(top)) continue;
      const { listed, searched } = this.git.start(top, patterns);
      await listed;
      this.checkoutOf(top);
      await searched;
    }
  }

  checkoutOf(folder: string): Checkout {
    const top = this.topOf(folder);
    let checkout = this.listed.get(top);
    if (!checkout) {
      checkout = new Checkout(top, this.named.includes(top) ? Infinity : MOST_FILES_WITHOUT_GIT, this);
      this.listed.set(top, checkout);
    }
    return checkout;
  }

  /**
   * The checkouts to search for a folder. A folder outside git may hold several checkouts, and those are
   * searched too. Inside git they are submodules or other worktrees, which we must not change.
   */
  checkoutsToSearch(folder: string): Checkout[] {
    const checkout = this.checkoutOf(folder);
    return [
      checkout,
      ...(checkout.isInGit ? [] : this.nestedFolders(folder).map((path) => this.checkoutOf(path))),
    ];
  }

  nestedFolders(folder: string): string[] {
    const checkout = this.checkoutOf(folder);
    return checkout.nested
      .map((name) => join(checkout.folder, name))
      .filter((path) => isWithin(path, folder) && !this.isExcluded(path));
  }

  /** For a submodule or a nested worktree: the checkouts that it lies in, nearest first. */
  outerCheckouts(checkout: Checkout): Checkout[] {
    const outer =
      checkout.isInGit && dirname(checkout.folder) !== checkout.folder
        ? gitRootOf(dirname(checkout.folder))
        : undefined;
    const isPart =
      outer && (statIfAny(join(checkout.folder, '.git'))?.isFile() || statIfAny(join(outer, '.gitmodules')));
    return isPart ? [this.checkoutOf(outer), ...this.outerCheckouts(this.checkoutOf(outer))] : [];
  }

  /** The top folder of the project template that holds a file, if one does. */
  templateOf(path: string): string | undefined {
    return this.templatesIn(this.topOf(dirname(path)))(dirname(path));
  }

  /**
   * Reads a config or a list that the run may edit, through any link. Absent if the file is excluded, or cannot be
   * read.
   */
  textFileOf(path: string): TextFile | undefined {
    const isThere = !this.isExcluded(path) && statIfAny(path)?.isFile();
    return isThere ? unlessRefused(() => textFileOf(path, this.bytesOf(path))) : undefined;
  }

  /** The checkouts that the run has looked at so far. */
  all(): Checkout[] {
    return [...this.listed.values()];
  }

  /** The text of a file that is only consulted: none, if it is missing or cannot be read. */
  read(path: string): string | undefined {
    const onDisk = (): string | undefined =>
      statIfAny(path)?.isFile() ? decodeIni(this.bytesOf(path), 'latin1') : undefined;
    return this.planned.get(path)?.text ?? unlessRefused(onDisk);
  }
}
