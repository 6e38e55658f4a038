import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** The line of an ignore file that decides whether git ignores a path. */
export interface IgnoreRule {
  /** Absolute. */
  file: string;
  line: number;
  /** With its `!`, if it has one. */
  pattern: string;
}

/** The nearest folder at or above `folder` that is a git checkout. */
export function gitRootOf(folder: string): string | undefined {
  for (let current = resolve(folder); ; current = dirname(current)) {
    if (isCheckout(current)) return current;
    if (dirname(current) === current) return undefined;
  }
}

export function isCheckout(folder: string): boolean {
  return existsSync(join(folder, '.git'));
}

/** Records of `git ls-files`: a tag, then for a tracked file its mode and stage, then its name. */
export function listCheckout(checkout: string): string[] | undefined {
  return runGit(checkout, ['ls-files', '-z', '-v', '--stage', '--cached', '--others', '--exclude-standard']);
}

/** The tracked files that match a pattern. Nothing where git cannot tell, as when it is built without PCRE. */
export function grepCheckout(checkout: string, pattern: string): string[] | undefined {
  return runGit(checkout, ['grep', '-z', '-l', '--no-color', '--no-recurse-submodules', '-P', '-e', pattern]);
}

/** The rule for each of `names` that has one. A tracked file has none. */
export function ignoreRulesOf(checkout: string, names: string[]): Map<string, IgnoreRule> | undefined {
  const input = names.map((name) => `./${name}\0`).join('');
  const fields = runGit(checkout, ['check-ignore', '-z', '-v', '--stdin'], input);
  if (!fields) return undefined;
  const rules = new Map<string, IgnoreRule>();
  for (let at = 0; at + 4 <= fields.length; at += 4) {
    const [file = '', line, pattern = '', name = ''] = fields.slice(at, at + 4);
    rules.set(name.slice(2), { file: resolve(checkout, file), line: Number(line), pattern });
  }
  return rules;
}

function runGit(folder: string, args: string[], input = ''): string[] | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it takes 4 ms to load, and few runs need it
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  // Inside a hook these name the hook's repository, which need not be this one.
  const ofHook = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  // A checkout's own config can name a program to run as its file monitor.
  const { status, stdout } = spawnSync('git', ['-c', 'core.fsmonitor=false', ...args], {
    cwd: folder,
    env: { ...process.env, ...ofHook, LC_ALL: 'C' },
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  // 1 says that nothing matched.
  return status === 0 || status === 1 ? stdout.split('\0').slice(0, -1) : undefined;
}
