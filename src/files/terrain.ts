import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { Area, type AreaOptions } from './area';
import { exclusionOf } from './exclusion';
import { gitRootOf } from './git';
import { readTextIfAny, statIfAny } from './read';

/** Without git, a file's folder may be a home folder or the whole disk. */
const MOST_FILES_WITHOUT_GIT = 50_000;

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** `folder`, and each folder above it up to `top`. */
export function foldersUpTo(folder: string, top: string): string[] {
  const folders = [folder];
  for (let current = folder; current !== top && dirname(current) !== current;) {
    folders.push((current = dirname(current)));
  }
  return folders;
}

/** The disk as one run sees it: each area is listed once, and a planned TOML reads as if it were there. */
export class Terrain implements AreaOptions {
  readonly isExcluded: AreaOptions['isExcluded'];
  readonly onTrouble: AreaOptions['onTrouble'];
  /** The text that each TOML will have, by its absolute path. */
  readonly planned = new Map<string, string>();
  private readonly named: string[];
  private readonly realFolders = new Map<string, string>();
  private readonly tops = new Map<string, string>();
  private readonly areas = new Map<string, Area>();

  /** `folders` are those that the command line names. */
  constructor(folders: string[], exclude: string[], onTrouble: AreaOptions['onTrouble']) {
    this.named = folders.map((folder) => this.realFolder(folder));
    this.isExcluded = exclusionOf(exclude, [this.realFolder('.'), ...this.named]);
    this.onTrouble = onTrouble;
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

  /** The checkout that holds a folder; outside git, the named folder that does, or else the folder itself. */
  topOf(folder: string): string {
    let top = this.tops.get(folder);
    if (top === undefined) {
      top = gitRootOf(folder) ?? this.named.find((named) => isWithin(folder, named)) ?? folder;
      this.tops.set(folder, top);
    }
    return top;
  }

  areaOf(folder: string): Area {
    const top = this.topOf(folder);
    let area = this.areas.get(top);
    if (!area) {
      area = new Area(top, this.named.includes(top) ? Infinity : MOST_FILES_WITHOUT_GIT, this);
      this.areas.set(top, area);
    }
    return area;
  }

  /**
   * The area of a folder. A folder outside git may be a collection of checkouts, so those below it come too. In a
   * checkout they are submodules and other worktrees, which are not ours to change.
   */
  areasBelow(folder: string): Area[] {
    const area = this.areaOf(folder);
    return [area, ...(area.isCheckout ? [] : this.checkoutsBelow(folder).map((path) => this.areaOf(path)))];
  }

  checkoutsBelow(folder: string): string[] {
    const area = this.areaOf(folder);
    return area.checkouts
      .map((name) => join(area.folder, name))
      .filter((path) => isWithin(path, folder) && !this.isExcluded(path));
  }

  /** The checkouts that hold a submodule or a nested worktree, nearest first. */
  areasAround(area: Area): Area[] {
    const outer =
      area.isCheckout && dirname(area.folder) !== area.folder ? gitRootOf(dirname(area.folder)) : undefined;
    const isPart =
      outer && (statIfAny(join(area.folder, '.git'))?.isFile() || statIfAny(join(outer, '.gitmodules')));
    return isPart ? [this.areaOf(outer), ...this.areasAround(this.areaOf(outer))] : [];
  }

  read(path: string): string | undefined {
    return this.planned.get(path) ?? readTextIfAny(path);
  }
}
