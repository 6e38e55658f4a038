import { closeSync, openSync, readdirSync, readSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { decodeIni } from '../ini/decode';
import { LIMITS } from '../limits';
import { unlessThrown } from '../unless-thrown';
import { whenReady } from './disk-errors';

export const STDIN = '-';

const chunk = Buffer.allocUnsafeSlow(64 * 1024);

/** Stops just past `most` bytes, so that an endless or a huge file costs no more than that. */
export function readAtMost(path: string, most: number): Buffer | undefined {
  const descriptor = path === STDIN ? 0 : openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let size = 0; size <= most;) {
      const count = whenReady(() => readSync(descriptor, chunk, 0, chunk.length, null));
      if (count === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, count)));
      size += count;
    }
    return undefined;
  } finally {
    if (path !== STDIN) closeSync(descriptor);
  }
}

/** The text of a file that is only consulted: none, if it is missing or cannot be read. */
export function readTextIfAny(path: string): string | undefined {
  const bytes = statIfAny(path)?.isFile() && unlessThrown(() => readAtMost(path, LIMITS.fileSize.ini));
  return bytes ? unlessThrown(() => decodeIni(bytes, 'latin1')) : undefined;
}

/** A file's status, through any link, or nothing if it cannot be had. */
export function statIfAny(path: string): Stats | undefined {
  return unlessThrown(() => statSync(path, { throwIfNoEntry: false }));
}

export function hasEntry(folder: string, name: string): boolean {
  return statIfAny(join(folder, name)) !== undefined;
}

/** The names in a folder. A folder that cannot be read has none. */
export function namesIn(folder: string): string[] {
  return unlessThrown(() => readdirSync(folder)) ?? [];
}

/** As npm does, this passes over a byte-order mark. */
export function parseJson(text: string): unknown {
  return JSON.parse(text.replace(/^\uFEFF/, ''));
}
