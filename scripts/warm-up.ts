// Runs the built command line on the fixtures, and saves the bytecode of all that it used.
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CODE_CACHE, loadCli } from '../src/cli/load';

async function warmUp(dist: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'ini2toml-build-'));
  try {
    cpSync('__fixtures__/sample', folder, { recursive: true });
    cpSync('__fixtures__/pants', folder, { recursive: true });
    cpSync('__fixtures__/pants-2', folder, { recursive: true });
    const inis = readdirSync(folder).filter((name) => name.endsWith('.ini'));
    const paths = inis.map((name) => join(folder, name));
    const { main, makeCache } = loadCli(dist, createRequire(join(dist, 'cli.js')));
    process.exitCode = (await main(paths)) || (await main(['--check', ...paths]));
    writeFileSync(join(dist, CODE_CACHE), makeCache());
  } finally {
    rmSync(folder, { recursive: true });
  }
}

void warmUp(resolve('dist'));
