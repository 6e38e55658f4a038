import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findPython } from '../pants/install';

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'ini2toml');

const TOOLS = join(__dirname, '../../src/dialects/python/tools');

/** The folders of the tools whose option types a script asks for. setuptools has no such table. */
export function toolFolders(): string[] {
  return readdirSync(TOOLS)
    .map((name) => join(TOOLS, name))
    .filter((folder) => existsSync(join(folder, 'option_types.py')));
}

/** The releases that the option types are taken from. Each tool's folder lists its own. */
function toolRequirements(): string[] {
  return toolFolders().flatMap(
    (folder) => readFileSync(join(folder, 'requirements.txt'), 'utf8').match(/^\w.*/gm) ?? [],
  );
}

/** Installs packages from PyPI into an environment of that name unless the cache has it, and gives its folder of programs. */
export function installPackages(name: string, requirements: string[], python = '3.12'): string {
  const home = join(CACHE, name);
  const receipt = join(home, 'complete');
  if (!existsSync(receipt) || readFileSync(receipt, 'utf8') !== requirements.join('\n')) {
    execFileSync(findPython(python), ['-m', 'venv', '--clear', home]);
    const constraints = python === '3.12' ? ['-c', join(__dirname, 'constraints.txt')] : [];
    execFileSync(
      join(home, 'bin', 'python'),
      ['-m', 'pip', 'install', '--quiet', ...constraints, ...requirements],
      {
        stdio: 'pipe',
      },
    );
    writeFileSync(receipt, requirements.join('\n'));
  }
  return join(home, 'bin');
}

/** Runs one of the scripts in this folder with the real tools. */
export function runWithTools(script: string, input = ''): string {
  const python = join(installPackages('python-tools', toolRequirements()), 'python');
  return execFileSync(python, ['-I', '-B', '-X', 'utf8', join(__dirname, script)], {
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
}
