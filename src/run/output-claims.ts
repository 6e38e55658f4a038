import { lstatSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { refuse } from '../diagnostics/diagnostic';
import { onDisk } from '../files/disk-errors';
import { realPathOf } from '../files/links';
import { isTomlPath } from '../files/paired-paths';
import { statIfAny } from '../files/read';

/** Keeps two inputs from being written to one file, and a TOML from being written where no file can be. */
export class OutputClaims {
  /** For each output so far, by its real path, the input that it is for. */
  private readonly owners = new Map<string, string>();

  claim(output: string, owner: string): void {
    const entry = onDisk('write', () => lstatSync(output, { throwIfNoEntry: false }));
    if (entry && !statIfAny(output)?.isFile()) {
      const what = entry.isDirectory()
        ? 'a folder'
        : entry.isSymbolicLink()
          ? 'a link to no file'
          : 'a special file';
      refuse('output-conflict', `${what} is where the TOML would go`, 'Move it out of the way.');
    }
    const target = entry?.isSymbolicLink() ? realpathSync(output) : output;
    if (isTomlPath(output) && !isTomlPath(target))
      refuse(
        'output-conflict',
        `this is a link to ${basename(target)}, which is no TOML file`,
        'Remove the link.',
      );
    const other = this.owners.get(target);
    // Two inputs may share an output if they are links to the same INI.
    if (other !== undefined && other !== owner && realPathOf(other) !== realPathOf(owner))
      refuse('output-conflict', `both ${other} and ${owner} would be written here`, 'Rename one of them.');
    this.owners.set(target, owner);
  }
}
