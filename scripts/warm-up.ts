// Runs the built command line on the fixtures, and saves the bytecode of all that it used.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { loadCli } from '../src/cli/load';

const OLD_CONFIG = '[GLOBAL]\npants_version: 1.3.0\n[scala-platform]\nversion: 2.12\n[idea]\nopen: False\n';

async function warmUp(dist: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'ini2toml-build-'));
  try {
    cpSync('__fixtures__/sample', folder, { recursive: true });
    cpSync('__fixtures__/pants', folder, { recursive: true });
    cpSync('__fixtures__/pants-2', folder, { recursive: true });
    cpSync('__fixtures__/package', join(folder, 'package'), { recursive: true });
    mkdirSync(join(folder, 'old'));
    writeFileSync(join(folder, 'old/pants.ini'), OLD_CONFIG);
    writeFileSync(join(folder, 'old/ci.sh'), './pants --config-override=pants.ini list ::\n');
    const inis = readdirSync(folder).filter((name) => name.endsWith('.ini'));
    const paths = inis.map((name) => join(folder, name));
    const { main, makeCaches } = loadCli(dist, createRequire(join(dist, 'cli.js')));
    const wholeJob = [join(folder, 'old'), '--upgrade', '--update-references', '--delete-ini', '--dry-run'];
    const allTools = [join(folder, 'package'), '--tools', 'all', '--update-references', '--delete-ini'];
    // V8 notes in the bytecode which functions grew hot here, and would compile each to machine code at its first
    // call in every later run. So its compiler is off meanwhile. The command itself sets no flag.
    setFlagsFromString('--no-sparkplug');
    for (const args of [wholeJob, paths, ['--check', ...paths], [...allTools, '--dry-run'], allTools])
      process.exitCode ||= await main(args);
    setFlagsFromString('--sparkplug');
    for (const [path, cache] of makeCaches()) writeFileSync(path, cache);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

void warmUp(resolve('dist'));
