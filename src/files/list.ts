import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { errorCodeOf } from './disk-errors';

/** Folders of other people's files and of tools' state. Without git, nothing else says to skip them. */
const SKIPPED_FOLDERS = new Set(['.git', '.hg', '.svn', 'node_modules', '.pants.d']);

export interface ListOptions {
  /** Whether to go into repositories within the folder. */
  nested: boolean;
  /** Told of each folder that could not be searched as it should be. */
  onTrouble(folder: string, cause: string): void;
}

/** The nearest folder at or above `folder` that is a git checkout. */
export function gitRootOf(folder: string): string | undefined {
  for (let current = resolve(folder); ; current = dirname(current)) {
    if (isCheckout(current)) return current;
    if (dirname(current) === current) return undefined;
  }
}

function isCheckout(folder: string): boolean {
  return existsSync(join(folder, '.git'));
}

/** The files below a folder that git does not ignore. Links to folders are not followed. */
export function listFiles(folder: string, options: ListOptions): Iterable<string> {
  return gitRootOf(folder) ? listCheckout(folder, options) : walk(folder, options);
}

function* walk(folder: string, options: ListOptions): Generator<string> {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (thrown) {
    options.onTrouble(folder, `the folder cannot be read (${errorCodeOf(thrown)}), so it was not searched`);
    return;
  }
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (SKIPPED_FOLDERS.has(entry.name)) continue;
    if (!entry.isDirectory()) yield path;
    else if (!isCheckout(path)) yield* walk(path, options);
    else if (options.nested) yield* listCheckout(path, options);
  }
}

function* listCheckout(folder: string, options: ListOptions): Generator<string> {
  const listing = runGit(folder, ['ls-files', '-z', '--stage', '--cached', '--others', '--exclude-standard']);
  if (listing === undefined) {
    options.onTrouble(folder, 'git could not list this folder, so files that it ignores were searched too');
    yield* walk(folder, options);
    return;
  }
  const seen = new Set<string>();
  for (const record of listing.split('\0')) {
    const [stage = '', mode] = /^(\d{6}) [\da-f]+ \d\t/.exec(record) ?? [];
    const name = record.slice(stage.length);
    if (name === '' || seen.has(name) || /(^|\/)node_modules\//.test(name)) continue;
    seen.add(name);
    const path = join(folder, name);
    const isRepository = mode === '160000' || name.endsWith('/');
    if (!isRepository) yield path;
    else if (options.nested && name !== './' && isCheckout(path)) yield* listCheckout(path, options);
  }
}

function runGit(folder: string, args: string[]): string | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it takes 4 ms to load, and few runs need it
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  // Inside a hook these name the hook's repository, which need not be this one.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  // A checkout's own config can name a program to run as its file monitor.
  const result = spawnSync('git', ['-c', 'core.fsmonitor=false', ...args], {
    cwd: folder,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return result.status === 0 ? result.stdout : undefined;
}
