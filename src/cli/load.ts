import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type { main } from './main';

export const CODE_CACHE = 'cli.cache';

export interface Cli {
  main: typeof main;
  script: Script;
}

/**
 * Loads the bundled command line with the bytecode that the build saved, since compiling it takes as long as
 * a migration. V8 compiles afresh where the bytecode is from another release.
 */
export function loadCli(folder: string, load: NodeJS.Require): Cli {
  const filename = join(folder, 'cli.js');
  const script = new Script(readFileSync(filename, 'utf8'), {
    filename,
    cachedData: readIfAny(join(folder, CODE_CACHE)),
  });
  const bundle = { exports: {} as Pick<Cli, 'main'> };
  (script.runInThisContext() as (module: typeof bundle, require: NodeJS.Require, folder: string) => void)(
    bundle,
    load,
    folder,
  );
  return { main: bundle.exports.main, script };
}

function readIfAny(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}
