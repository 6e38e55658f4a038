import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { memoize } from '../memoize';
import { unlessThrown } from '../unless-thrown';
import type { main } from './main';

/** How one bundle requires another. */
const BUNDLE = /^\.\/((?:dialect|tool)-\w+)\.js$/;

export interface Cli {
  main: typeof main;
  /** The content of each loaded bundle's cache, by its path, with the bytecode of all that has run so far. */
  makeCaches(): Map<string, Buffer>;
}

type Bundle = (module: { exports: unknown }, require: (id: string) => unknown, folder: string) => void;

/**
 * Loads the bundled command line, and each bundle that it comes to need, with the bytecode that the build saved.
 * Compiling them takes as long as a migration. V8 compiles afresh where the bytecode is from another release.
 */
export function loadCli(folder: string, load: NodeJS.Require): Cli {
  const loaded: { cache: string; source: Buffer; script: Script }[] = [];
  const exportsOf = memoize((name: string): unknown => {
    const [filename, cache] = [join(folder, `${name}.js`), join(folder, `${name}.cache`)];
    const source = readFileSync(filename);
    const script = new Script(`(function (module, require, __dirname) {${source.toString()}\n})`, {
      filename,
      cachedData: unlessThrown(() => bytecodeOf(source, cache)),
    });
    loaded.push({ cache, source, script });
    const bundle = { exports: {} };
    (script.runInThisContext() as Bundle)(bundle, loadInBundle, folder);
    return bundle.exports;
  });
  const loadInBundle = (id: string): unknown => {
    const name = BUNDLE.exec(id)?.[1];
    return name === undefined ? load(id) : exportsOf(name);
  };
  const makeCaches = (): Map<string, Buffer> =>
    new Map(
      loaded.map(({ cache, source, script }) => {
        const bytecode = script.createCachedData();
        return [cache, Buffer.concat([bytecode, bytecode, source])];
      }),
    );
  return { main: (exportsOf('cli') as Pick<Cli, 'main'>).main, makeCaches };
}

/**
 * V8 checks neither that bytecode is whole nor that it belongs to the source. So the cache holds the bytecode, and
 * then copies of the bytecode and of the source to compare with. A checksum would be smaller but slower, since Node
 * takes milliseconds to load even `zlib.crc32`.
 */
function bytecodeOf(source: Buffer, path: string): Buffer | undefined {
  const cache = openSync(path, 'r');
  try {
    const bytecode = Buffer.allocUnsafe((fstatSync(cache).size - source.length) / 2);
    readSync(cache, bytecode);
    return continuesWith(cache, bytecode) && continuesWith(cache, source) ? bytecode : undefined;
  } finally {
    closeSync(cache);
  }
}

/** Reads into one small buffer again and again, since fresh memory costs more time than the reading does. */
function continuesWith(descriptor: number, expected: Buffer): boolean {
  const chunk = Buffer.allocUnsafe(64 * 1024);
  for (let start = 0; start < expected.length; start += chunk.length) {
    const part = expected.subarray(start, start + chunk.length);
    if (!part.equals(chunk.subarray(0, readSync(descriptor, chunk, 0, part.length, null)))) return false;
  }
  return true;
}
