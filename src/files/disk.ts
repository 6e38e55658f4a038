import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { onDisk, refuseChangedFile } from './disk-errors';
import { GROUP, noWiderThan, OTHERS_READ, type Permissions, permissionsOfNewFile } from './permissions';
import { temporaryPathIn } from './temporary-files';
import type { FileUpdate, Origin, Workspace } from './workspace';

/** Changes real files. With `durable`, a new file is flushed too, because its INI is about to go. */
export function diskWorkspace(durable: boolean): Workspace {
  return {
    holds: (path, content) => onDisk('read', () => holds(path, content)),
    update: (update) => onDisk(update.after ? 'write' : 'delete', () => updateFile(update, durable)),
  };
}

function holds(path: string, content: Buffer | undefined): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats || !content) return !content && !lstatSync(path, { throwIfNoEntry: false });
  return stats.isFile() && stats.size === content.length && readFileSync(path).equals(content);
}

function updateFile(update: FileUpdate, durable: boolean): () => void {
  const { before, after, origins = [], replacesLink } = update;
  if (!after && lstatSync(update.path, { throwIfNoEntry: false })?.isSymbolicLink())
    return removeLink(update.path);
  const old = before && (statSync(update.path, { throwIfNoEntry: false }) ?? refuseChangedFile());
  const path = old && after && !replacesLink ? realpathSync(update.path) : update.path;
  const link = old && lstatSync(path).isSymbolicLink() ? readlinkSync(path, 'buffer') : undefined;
  const expect = (content: Buffer | undefined) => (): void => {
    if (!holds(path, content)) refuseChangedFile();
  };
  const remove = (content: Buffer | undefined): void => {
    expect(content)();
    if (content) unlinkSync(path);
  };

  if (after) {
    const permissions = noWiderThan(
      old ?? permissionsOfNewFile((origins[0] as Origin).stats),
      origins.map(({ stats }) => stats),
    );
    writeAtomically(path, after, permissions, durable || old !== undefined, expect(before));
  } else {
    remove(before);
  }
  return () =>
    onDisk('write', () => {
      if (old && before && !link) return writeAtomically(path, before, old, true, expect(after));
      remove(after);
      if (link) symlinkSync(link, path);
    });
}

/** A link holds no content that could be lost, and the run may have deleted the file behind the link already. */
function removeLink(path: string): () => void {
  const target = readlinkSync(path, 'buffer');
  unlinkSync(path);
  return () => onDisk('write', () => symlinkSync(target, path));
}

/** `lastCheck` runs just before the file takes its place, which leaves another program the least time to step in. */
function writeAtomically(
  path: string,
  content: Buffer,
  { mode, uid, gid }: Permissions,
  flush: boolean,
  lastCheck: () => void,
): void {
  const temporary = temporaryPathIn(dirname(path));
  const descriptor = openSync(temporary, 'wx', 0o600);
  try {
    try {
      writeFileSync(descriptor, content);
      // Permissions that were meant for one group of users must not go to another group.
      const keepsGroupAccess = keepOwner(descriptor, uid, gid) || mode & OTHERS_READ;
      fchmodSync(descriptor, mode & 0o7777 & (keepsGroupAccess ? ~0 : ~GROUP));
      if (flush) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    lastCheck();
    renameSync(temporary, path);
  } catch (thrown) {
    rmSync(temporary, { force: true });
    throw thrown;
  }
}

/** False if the file could not be given to the group. */
function keepOwner(descriptor: number, uid: number, gid: number): boolean {
  if (uid === process.getuid?.() && gid === process.getgid?.()) return true;
  try {
    fchownSync(descriptor, process.getuid?.() === 0 ? uid : -1, gid);
    return true;
  } catch {
    // A user may give a file only to their own groups. The file then keeps the user's group, as it would with any
    // editor.
    return false;
  }
}
