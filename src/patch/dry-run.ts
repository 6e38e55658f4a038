import { accessSync, constants, lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { onDisk } from '../files/disk-errors';
import { gitRootOf } from '../files/git';
import { isWithin, nameFrom } from '../files/paths';
import type { FileUpdate, Origin, Workspace } from '../files/workspace';
import { conversionPatch, filePatch, isPlainText, type Version } from './git-patch';

const LINK_MODE = '120000';

interface Write {
  content: Buffer;
  /** Present for a new file. */
  origin?: Origin;
}

/** Collects what a run would do, and gives it as a patch for `git apply`. */
export class DryRun implements Workspace {
  private readonly writes = new Map<string, Write>();
  private readonly removals = new Set<string>();
  /** What each file held when the run read it. */
  private readonly originals = new Map<string, Buffer>();
  private readonly roots: string[];

  /** A file's name in the patch is relative to the first of `roots` that holds it. */
  constructor(roots: string[]) {
    this.roots = [process.cwd(), ...roots].map((root) => realpathSync(gitRootOf(root) ?? root));
  }

  holds(): boolean {
    return true;
  }

  update({ path, before, after, origins, replacesLink }: FileUpdate): () => void {
    const target = before && after && !replacesLink ? onDisk('write', () => realpathSync(path)) : path;
    assertChangeable(after ? 'write' : 'delete', target);
    if (before && !this.originals.has(target)) this.originals.set(target, before);
    const origin = before ? undefined : origins?.[0];
    if (after)
      this.writes.set(target, {
        content: after,
        origin: origin && { ...origin, path: entryPath(origin.path) },
      });
    else this.writes.delete(target);
    if (!after) this.removals.add(target);
    return () => {
      this.writes.delete(target);
      this.removals.delete(target);
    };
  }

  patch(): string {
    const removals = new Set(this.removals);
    const patches = [...this.writes].map(([path, { content, origin }]) => {
      const before = this.versionOf(origin?.path ?? path, origin?.bytes);
      const after = { name: this.nameOf(path), mode: modeOf(realpathSync(origin?.path ?? path)), content };
      // Git shows a link that becomes a file as a deletion and a new file.
      if (!origin && before.mode === LINK_MODE)
        return filePatch(before, undefined) + filePatch(undefined, after);
      if (!origin) return filePatch(before, after);
      // Neither a link nor bytes that are not plain text can be shown as the source of the TOML.
      if (before.mode !== after.mode || !isPlainText(origin.bytes)) return filePatch(undefined, after);
      // Git cannot reverse a patch that both copies a file and changes it.
      if (!origin.lines || this.writes.has(origin.path)) return filePatch(undefined, after);
      return conversionPatch(before, after, origin.lines, removals.delete(origin.path));
    });
    for (const path of removals) patches.push(filePatch(this.versionOf(path), undefined));
    return patches.join('');
  }

  private versionOf(path: string, bytes = this.originals.get(path) as Buffer): Version {
    const isLink = lstatSync(path).isSymbolicLink();
    const content = isLink ? readlinkSync(path, 'buffer') : bytes;
    return { name: this.nameOf(path), mode: isLink ? LINK_MODE : modeOf(path), content };
  }

  private nameOf(path: string): string {
    const root = this.roots.find((it) => isWithin(path, it)) ?? (this.roots[0] as string);
    return nameFrom(root, path);
  }
}

/** Follows the links among a path's folders, which git does not write through, but not the file's own. */
function entryPath(path: string): string {
  return join(realpathSync(dirname(path)), basename(path));
}

function modeOf(path: string): string {
  return lstatSync(path).mode & 0o100 ? '100755' : '100644';
}

/** A dry run fails where the real one would. */
function assertChangeable(action: 'write' | 'delete', path: string): void {
  onDisk(action, () => accessSync(dirname(path), constants.W_OK));
}
