import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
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

/** The contrib plugins that PyPI has for 1.26, by the last release that has each. */
const CONTRIB: Record<string, string> = {
  '1.28.0': 'avro cpp errorprone findbugs googlejavaformat jax_ws scalajs thrifty',
  '1.29.0': 'awslambda_python codeanalysis python.checks',
  '1.30.4': 'confluence go mypy node scrooge',
};

function requirementsOf(version: string): string[] {
  const plugins = Object.entries(CONTRIB).flatMap(([last, names]) =>
    version <= last ? names.split(' ') : [],
  );
  return ['pantsbuild.pants', ...plugins.map((name) => `pantsbuild.pants.contrib.${name}`)].map(
    (it) => `${it}==${version}`,
  );
}

/** Installs a release and its contrib plugins from PyPI unless the cache has them, and gives the path of its Python. */
export async function installPants(version: string): Promise<string> {
  const home = join(CACHE, `pants-${version}`);
  const python = join(home, 'bin', 'python');
  const receipt = join(home, 'complete');
  const requirements = requirementsOf(version);
  if (!existsSync(receipt) || readFileSync(receipt, 'utf8') !== requirements.join('\n')) {
    const run = promisify(execFile);
    await run(findPython(RELEASES[version] ?? '3.9'), ['-m', 'venv', '--clear', home]);
    await run(python, ['-m', 'pip', 'install', '--quiet', ...requirements], {
      maxBuffer: Infinity,
    });
    writeFileSync(receipt, requirements.join('\n'));
  }
  return python;
}

export function findPython(series: string): string {
  const pyenv = join(process.env.PYENV_ROOT ?? join(homedir(), '.pyenv'), 'versions');
  const installed = existsSync(pyenv)
    ? readdirSync(pyenv).filter((name) => name.startsWith(`${series}.`))
    : [];
  const candidates = [...installed.map((name) => join(pyenv, name, 'bin', 'python')), `python${series}`];
  const found = candidates.find(runs) ?? pythonFromConda(series);
  if (!found)
    throw new Error(
      `Python ${series} is needed: put python${series} or micromamba on the path, or run "pyenv install ${series}"`,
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
