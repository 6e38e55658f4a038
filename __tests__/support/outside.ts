import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder, removeFolder, ROOT } from './folders';

export const SHARED = join(ROOT, '..', 'shared');
const JUDGE = join(SHARED, 'judge', 'judge');

const python = ['python3', '/usr/bin/python3'].find(
  (command) => spawnSync(command, ['-c', 'import toml, tomllib']).status === 0,
);

function describeUnless(lack: string | false) {
  return (name: string, body: () => void) => {
    if (!lack) return describe(name, body);
    process.stderr.write(`Skipping "${name}": ${lack}.\n`);
    return describe.skip(name, body);
  };
}

// CI never skips for want of Python: there the tests run, and fail.
const noPython = !python && !process.env.CI && 'it needs Python 3.11 with the toml library';
const noShared = !existsSync(JUDGE) && 'the folder ../shared is absent';

export const describeWithPython = describeUnless(noPython);
export const describeWithShared = describeUnless(noShared);
export const describeWithJudge = describeUnless(noShared || noPython);

function runPython(args: string[], input = '') {
  if (!python) throw new Error('Python 3.11 with the toml library is missing');
  return spawnSync(python, args, { input, encoding: 'utf8', maxBuffer: Infinity });
}

export function askPython(operation: 'ini' | 'python' | 'toml', texts: string[], sitePackages?: string) {
  const { status, stdout, stderr } = runPython(
    [join(__dirname, 'oracle.py'), operation, ...(sitePackages ? [sitePackages] : [])],
    JSON.stringify(texts),
  );
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** For each pair, the judge's findings, each as "kind: detail". */
export function askJudge(pairs: { ini: string; toml: string }[], flags: string[] = []): string[][] {
  const findings = pairs.map((): string[] => []);
  if (pairs.length === 0) return findings;
  const files = pairs.flatMap(({ ini, toml }, index) => [
    [`case${index}.ini`, ini],
    [`case${index}.toml`, toml],
  ]);
  const folder = makeFolder(Object.fromEntries(files));
  const { stdout, stderr } = runPython(['-B', JUDGE, ...flags, folder]);
  removeFolder(folder);
  if (!stdout.includes(`${pairs.length} files:`)) throw new Error(`the judge did not finish: ${stderr}`);
  for (const [, index, finding] of stdout.matchAll(/case(\d+)\.ini: ([^\n]*)/g))
    findings[Number(index)].push(finding);
  return findings;
}
