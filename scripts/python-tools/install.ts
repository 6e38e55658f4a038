import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findPython } from '../pants/install';

const HOME = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'ini2toml', 'python-tools');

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

/** Installs the tools from PyPI unless the cache has them, and gives the path of their Python. */
export function installPythonTools(): string {
  const python = join(HOME, 'bin', 'python');
  const receipt = join(HOME, 'complete');
  if (!existsSync(receipt) || readFileSync(receipt, 'utf8') !== REQUIREMENTS.join('\n')) {
    execFileSync(findPython('3.12'), ['-m', 'venv', '--clear', HOME]);
    execFileSync(python, ['-m', 'pip', 'install', '--quiet', ...REQUIREMENTS], { stdio: 'pipe' });
    writeFileSync(receipt, REQUIREMENTS.join('\n'));
  }
  return python;
}

/** Runs one of the scripts in this folder with the real tools. */
export function runWithTools(script: string, input = ''): string {
  return execFileSync(installPythonTools(), ['-I', '-B', '-X', 'utf8', join(__dirname, script)], {
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
}
