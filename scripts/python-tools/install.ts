import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findPython } from '../pants/install';

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'ini2toml');

/** The releases that the option types are taken from, with the plugins of pytest whose types are recorded. */
const REQUIREMENTS = [
  'pytest==9.2.0',
  'iniconfig==2.3.1',
  'mypy==2.5.0',
  'coverage==7.18.0',
  'isort==9.0.2',
  'pytest-asyncio==1.5.0',
  'pytest-django==4.14.0',
  'pytest-env==1.11.2',
  'pytest-timeout==2.4.0',
  'pytest-xdist==3.9.0',
];

/** Installs packages from PyPI into an environment of that name unless the cache has it, and gives its folder of programs. */
export function installPackages(name: string, requirements: string[], python = '3.12'): string {
  const home = join(CACHE, name);
  const receipt = join(home, 'complete');
  if (!existsSync(receipt) || readFileSync(receipt, 'utf8') !== requirements.join('\n')) {
    execFileSync(findPython(python), ['-m', 'venv', '--clear', home]);
    execFileSync(join(home, 'bin', 'python'), ['-m', 'pip', 'install', '--quiet', ...requirements], {
      stdio: 'pipe',
    });
    writeFileSync(receipt, requirements.join('\n'));
  }
  return join(home, 'bin');
}

/** Runs one of the scripts in this folder with the real tools. */
export function runWithTools(script: string, input = ''): string {
  const python = join(installPackages('python-tools', REQUIREMENTS), 'python');
  return execFileSync(python, ['-I', '-B', '-X', 'utf8', join(__dirname, script)], {
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
}
