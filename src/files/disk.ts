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
import { dirname, join } from 'node:path';
import { onDisk } from './disk-errors';
import type { Workspace } from './workspace';

const OWNER_WRITE = 0o200;

/** Changes real files. With `durable`, a new file is flushed too, because its INI is about to go. */
export function diskWorkspace(durable: boolean): Workspace {
  const undoSteps: { path: string; restore: () => void }[] = [];
  const change = (action: 'write' | 'delete', path: string, work: () => void): void =>
    onDisk(action, () => {
      const restore = restorerOf(path);
      work();
      undoSteps.push({ path, restore });
    });
  return {
    create(path, content, { stats: { mode, uid, gid } }) {
      change('write', path, () =>
        writeAtomically(path, content, { mode: (mode & 0o777) | OWNER_WRITE, uid, gid }, durable),
      );
    },
    replace(path, content) {
      const target = onDisk('write', () => realpathSync(path));
      change('write', target, () => writeAtomically(target, content, statSync(target), true));
    },
    remove: (path) => change('delete', path, () => unlinkSync(path)),
    undo: () =>
      undoSteps
        .splice(0)
        .reverse()
        .flatMap(({ path, restore }) => {
          try {
            restore();
            return [];
          } catch {
            return path;
          }
        }),
  };
}

/** A function that makes a path what it is now. */
function restorerOf(path: string): () => void {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  if (!entry) return () => unlinkSync(path);
  const content = entry.isSymbolicLink() ? readlinkSync(path, 'buffer') : readFileSync(path);
  return () =>
    entry.isSymbolicLink() ? symlinkSync(content, path) : writeAtomically(path, content, entry, true);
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
