import { readFileSync } from 'node:fs';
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
      cachedData: bytecodeOf(source, cache),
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
 * V8 checks neither that bytecode is whole nor that it belongs to the source. So the cache holds the bytecode
 * twice, and then the source. Comparing those takes a fraction of the time that loading a hash function would.
 */
function bytecodeOf(source: Buffer, path: string): Buffer | undefined {
  const cache = unlessThrown(() => readFileSync(path));
  if (!cache) return undefined;
  const size = (cache.length - source.length) / 2;
  if (size <= 0 || !Number.isInteger(size)) return undefined;
  const bytecode = cache.subarray(0, size);
  return bytecode.equals(cache.subarray(size, 2 * size)) && source.equals(cache.subarray(2 * size))
    ? bytecode
    : undefined;
}
