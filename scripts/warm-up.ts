// Runs the built command line on the sample, and saves the bytecode of all that it used.
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CODE_CACHE, loadCli } from '../src/cli/load';

async function warmUp(dist: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'ini2toml-build-'));
  try {
    copyFileSync('__fixtures__/sample/pants.ini', join(folder, 'pants.ini'));
    const { main, script } = loadCli(dist, createRequire(join(dist, 'cli.js')));
    process.exitCode = (await main([folder])) || (await main(['--check', join(folder, 'pants.ini')]));
    writeFileSync(join(dist, CODE_CACHE), script.createCachedData());
  } finally {
    rmSync(folder, { recursive: true });
  }
}

void warmUp(resolve('dist'));
