import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'ini2toml');

/** The last patch of each release in the catalogue, and the Python that it runs on. */
export const RELEASES: Record<string, string> = {
  '1.26.0': '3.7',
  '1.27.0': '3.7',
  '1.28.0': '3.7',
  '1.29.0': '3.7',
  '1.30.4': '3.8',
  '2.14.2': '3.9',
  '2.15.2': '3.9',
  '2.16.1': '3.9',
  '2.17.1': '3.9',
};

/** Installs a release from PyPI unless the cache has it, and gives the path of its Python. */
export async function installPants(version: string): Promise<string> {
  const home = join(CACHE, `pants-${version}`);
  const python = join(home, 'bin', 'python');
  const receipt = join(home, 'complete');
  if (!existsSync(receipt)) {
    const run = promisify(execFile);
    await run(findPython(RELEASES[version] ?? '3.9'), ['-m', 'venv', '--clear', home]);
    await run(python, ['-m', 'pip', 'install', '--quiet', `pantsbuild.pants==${version}`], {
      maxBuffer: Infinity,
    });
    writeFileSync(receipt, '');
  }
  return python;
}

function findPython(series: string): string {
  const pyenv = join(process.env.PYENV_ROOT ?? join(homedir(), '.pyenv'), 'versions');
  const installed = existsSync(pyenv)
    ? readdirSync(pyenv).filter((name) => name.startsWith(`${series}.`))
    : [];
  const candidates = [...installed.map((name) => join(pyenv, name, 'bin', 'python')), `python${series}`];
  const found = candidates.find(runs) ?? pythonFromConda(series);
  if (!found)
    throw new Error(
      `Pants needs Python ${series}: put python${series} or micromamba on the path, or run "pyenv install ${series}"`,
    );
  return found;
}

function runs(python: string): boolean {
  return spawnSync(python, ['-c', 'import venv']).status === 0;
}

function pythonFromConda(series: string): string | undefined {
  const prefix = join(CACHE, `python-${series}`);
  const python = join(prefix, 'bin', 'python');
  if (!runs(python))
    spawnSync('micromamba', ['create', '-yq', '-p', prefix, '-c', 'conda-forge', `python=${series}`]);
  return runs(python) ? python : undefined;
}
