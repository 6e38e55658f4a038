import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type { main } from './main';

export const CODE_CACHE = 'cli.cache';

export interface Cli {
  main: typeof main;
  /** The content for `CODE_CACHE`, with the bytecode of all that has run so far. */
  makeCache(): Buffer;
}

/**
 * Loads the bundled command line with the bytecode that the build saved, since compiling it takes as long as
 * a migration. V8 compiles afresh where the bytecode is from another release.
 */
export function loadCli(folder: string, load: NodeJS.Require): Cli {
  const filename = join(folder, 'cli.js');
  const source = readFileSync(filename);
  const script = new Script(source.toString(), {
    filename,
    cachedData: bytecodeOf(source, join(folder, CODE_CACHE)),
  });
  const bundle = { exports: {} as Pick<Cli, 'main'> };
  (script.runInThisContext() as (module: typeof bundle, require: NodeJS.Require, folder: string) => void)(
    bundle,
    load,
    folder,
  );
  const makeCache = (): Buffer => {
    const bytecode = script.createCachedData();
    return Buffer.concat([bytecode, bytecode, source]);
  };
  return { main: bundle.exports.main, makeCache };
}

/**
 * V8 checks neither that bytecode is whole nor that it belongs to the source. So the cache holds the bytecode
 * twice, and then the source. Comparing those takes a fraction of the time that loading a hash function would.
 */
function bytecodeOf(source: Buffer, path: string): Buffer | undefined {
  let cache: Buffer;
  try {
    cache = readFileSync(path);
  } catch {
    return undefined;
  }
  const size = (cache.length - source.length) / 2;
  if (size <= 0 || !Number.isInteger(size)) return undefined;
  const bytecode = cache.subarray(0, size);
  return bytecode.equals(cache.subarray(size, 2 * size)) && source.equals(cache.subarray(2 * size))
    ? bytecode
    : undefined;
}
