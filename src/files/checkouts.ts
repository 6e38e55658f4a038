import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { Checkout, type CheckoutOptions } from './checkout';
import { exclusionOf } from './exclusion';
import { gitRootOf } from './git';
import { isWithin } from './paths';
import { readTextIfAny, statIfAny } from './read';

/** Outside git, a file's folder may be a home folder or the whole disk, so the search of it has a limit. */
const MOST_FILES_WITHOUT_GIT = 50_000;

/**
 * The files that one run sees. Each checkout is listed once, and a file that the run will write reads as
 * written.
 */
export class Checkouts implements CheckoutOptions {
  readonly isExcluded: CheckoutOptions['isExcluded'];
  readonly onSkipped: CheckoutOptions['onSkipped'];
  /** The text of each file that the run will write, by its absolute path. */
  readonly planned = new Map<string, string>();
  private readonly named: string[];
  private readonly realFolders = new Map<string, string>();
  private readonly tops = new Map<string, string>();
  private readonly listed = new Map<string, Checkout>();

  /** `folders` are those that the command line names. */
  constructor(folders: string[], exclude: string[], onSkipped: CheckoutOptions['onSkipped']) {
    this.named = folders.map((folder) => this.realFolder(folder));
    this.isExcluded = exclusionOf(exclude, [this.realFolder('.'), ...this.named]);
    this.onSkipped = onSkipped;
  }

  /** Follows the links among a path's folders, but not the file's own. */
  absolute(path: string): string {
    return join(this.realFolder(dirname(path)), basename(path));
  }

  /** An absolute path, from the working folder. */
  relative(path: string): string {
    return relative(this.realFolder('.'), path) || '.';
  }

  realFolder(folder: string): string {
    let real = this.realFolders.get(folder);
    if (real === undefined) {
      try {
        real = realpathSync.native(folder);
      } catch {
        real = resolve(folder);
      }
      this.realFolders.set(folder, real);
    }
    return real;
  }

  /**
   * The top folder of the checkout that holds a folder. Outside git it is the folder that the user named, if
   * that holds it, and otherwise the folder itself.
   */
  topOf(folder: string): string {
    let top = this.tops.get(folder);
    if (top === undefined) {
      top = gitRootOf(folder) ?? this.named.find((named) => isWithin(folder, named)) ?? folder;
      this.tops.set(folder, top);
    }
    return top;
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

  read(path: string): string | undefined {
    return this.planned.get(path) ?? readTextIfAny(path);
  }
}
