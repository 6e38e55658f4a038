import { isRefusal, refuse } from '../diagnostics/diagnostic';

const CAUSES: Record<string, [cause: string, hint: string]> = {
  ENOENT: ['there is no such file or folder', 'Check the path.'],
  ENOTDIR: ['a part of the path is not a folder', 'Check the path.'],
  ENAMETOOLONG: ['the name is too long', 'Shorten it.'],
  ELOOP: ['its symbolic links go round in a circle', 'Mend the links.'],
  EISDIR: ['it is a folder', 'Move or rename the folder.'],
  EACCES: ['permission is denied', 'Check the permissions of the file and of its folder.'],
  EPERM: ['permission is denied', 'Check the permissions of the file and of its folder.'],
  EROFS: ['the file system is read-only', 'Work on a copy, or use --stdout.'],
  ENOSPC: ['the disk is full', 'Free some space, and run the command again.'],
  EDQUOT: ['the disk quota is used up', 'Free some space, and run the command again.'],
  EFBIG: ['the file is larger than this process may write', 'Raise the limit on file size.'],
};

export function errorCodeOf(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs disk work, and turns a failure of the system into a refusal in plain words. */
export function onDisk<T>(action: 'read' | 'write' | 'delete', work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    const code = errorCodeOf(thrown);
    if (isRefusal(thrown) || code === undefined) throw thrown;
    const [cause, hint] = CAUSES[code] ?? [`the system reports ${code}`, 'Check the disk, and try again.'];
    refuse(action === 'read' ? 'read-failed' : 'write-failed', `cannot ${action} it: ${cause}`, hint);
  }
}

/** A descriptor that another program left non-blocking says EAGAIN while it is not ready. */
export function whenReady<T>(work: () => T): T {
  for (;;) {
    try {
      return work();
    } catch (thrown) {
      if (errorCodeOf(thrown) !== 'EAGAIN') throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

export function refuseChangedFile(): never {
  refuse(
    'file-changed',
    'another program has changed this file during the run, so it is left as it is',
    'When that program is done, run the command again.',
  );
}
