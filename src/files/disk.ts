import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { onDisk } from './disk-errors';
import type { Workspace } from './workspace';

const OWNER_WRITE = 0o200;

/** Changes real files. With `durable`, a new file is flushed too, because its INI is about to go. */
export function diskWorkspace(durable: boolean): Workspace {
  return {
    create: (path, content, origin) =>
      onDisk('write', () => {
        const { mode, uid, gid } = origin.stats;
        writeAtomically(path, content, { mode: (mode & 0o777) | OWNER_WRITE, uid, gid }, durable);
      }),
    replace: (path, content) =>
      onDisk('write', () => writeAtomically(realpathSync(path), content, statSync(path), true)),
    remove: (path) => onDisk('delete', () => unlinkSync(path)),
  };
}

interface Ownership {
  mode: number;
  uid: number;
  gid: number;
}

function writeAtomically(path: string, content: Buffer, { mode, uid, gid }: Ownership, flush: boolean): void {
  const temporary = join(
    dirname(path),
    `.ini2toml-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
  const descriptor = openSync(temporary, 'wx', 0o600);
  try {
    try {
      writeFileSync(descriptor, content);
      keepOwner(descriptor, uid, gid);
      fchmodSync(descriptor, mode & 0o7777);
      if (flush) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (thrown) {
    rmSync(temporary, { force: true });
    throw thrown;
  }
}

function keepOwner(descriptor: number, uid: number, gid: number): void {
  if (uid === process.getuid?.() && gid === process.getgid?.()) return;
  try {
    fchownSync(descriptor, process.getuid?.() === 0 ? uid : -1, gid);
  } catch {
    // A user may give a file only to their own groups. It then stays theirs, as with any editor.
  }
}
