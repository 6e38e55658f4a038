import { basename, dirname, sep } from 'node:path';
import { addTo } from '../groups';
import { foldersUpTo } from './paths';

/** Absolute paths, which can be looked up without going through them all. A repository may have thousands of configs. */
export class PathIndex {
  readonly all: string[];
  private readonly paths: Set<string>;
  private readonly byFolderAbove = new Map<string, string[]>();
  private readonly byEnding = new Map<string, string[]>();

  constructor(paths: string[]) {
    this.all = paths;
    this.paths = new Set(paths);
    for (const path of paths) {
      let ending = sep + basename(path);
      for (const folder of foldersUpTo(dirname(path))) {
        addTo(this.byFolderAbove, folder, path);
        addTo(this.byEnding, ending, path);
        ending = sep + basename(folder) + ending;
      }
    }
  }

  has(path: string): boolean {
    return this.paths.has(path);
  }

  /** At any depth. */
  inFolder(folder: string): string[] {
    return this.byFolderAbove.get(folder) ?? [];
  }

  /** `ending` is whole names, each after a separator, such as `/ci/pants.ini`. */
  endingWith(ending: string): string[] {
    return this.byEnding.get(ending) ?? [];
  }
}
