import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { unlessThrown } from '../unless-thrown';
import { errorCodeOf } from './disk-errors';
import { namesIn } from './read';

const TEMPORARY_NAME = /(?:^|\/)\.ini2toml-(\d+)-[a-z\d]*\.tmp$/;

/** The name has our process number, so that a later run can tell whether the file is still in use. */
export function temporaryPathIn(folder: string): string {
  return join(folder, `.ini2toml-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

export function isTemporaryFile(name: string): boolean {
  return name.endsWith('.tmp') && TEMPORARY_NAME.test(name);
}

/** Deletes the temporary files that killed runs have left in a folder. Call this before the run writes there. */
export function clearTemporaryFiles(folder: string): void {
  for (const name of namesIn(folder)) {
    const maker = TEMPORARY_NAME.exec(name)?.[1];
    if (maker === undefined || isOtherLiveProcess(Number(maker))) continue;
    // A leftover that cannot be deleted does no harm, and is no reason to fail the run.
    unlessThrown(() => rmSync(join(folder, name)));
  }
}

function isOtherLiveProcess(id: number): boolean {
  try {
    return id !== process.pid && process.kill(id, 0);
  } catch (thrown) {
    // EPERM means that the process lives, and is another user's.
    return errorCodeOf(thrown) === 'EPERM';
  }
}
