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

/** Git did not answer. */
export class GitFailure {
  /** What git said, or why it could not be started. */
  readonly cause: string;

  constructor(cause: string) {
    this.cause = cause;
  }
}

/** The nearest folder at or above `folder` that is a git checkout. */
export function gitRootOf(folder: string): string | undefined {
  for (let current = resolve(folder); ; current = dirname(current)) {
    if (hasGitFolder(current)) return current;
    if (dirname(current) === current) return undefined;
  }
}

export function hasGitFolder(folder: string): boolean {
  return existsSync(join(folder, '.git'));
}

/** Records of `git ls-files`: a tag, then for a tracked file its mode and stage, then its name. */
export function listCheckout(checkout: string): string[] | GitFailure {
  return fieldsOf(checkout, [
    'ls-files',
    '-z',
    '-v',
    '--stage',
    '--cached',
    '--others',
    '--exclude-standard',
  ]);
}

/** The files that git ignores, apart from those in a folder that it ignores as a whole. */
export function listIgnored(checkout: string): string[] {
  const names = fieldsOf(checkout, [
    'ls-files',
    '-z',
    '--others',
    '--ignored',
    '--exclude-standard',
    '--directory',
  ]);
  return names instanceof GitFailure ? [] : names;
}

/**
 * The tracked files that match one of some patterns, on the disk or in the index. Git is faster with a few
 * patterns than with one that has alternatives. It fails where it is built without PCRE.
 */
export function grepCheckout(
  checkout: string,
  patterns: string[],
  where: 'disk' | 'index',
): { names: string[]; isComplete: boolean } | GitFailure {
  const flags = [
    '-z',
    '-l',
    '--no-color',
    '--no-recurse-submodules',
    ...(where === 'index' ? ['--cached'] : []),
  ];
  const answer = runGit(checkout, [
    'grep',
    ...flags,
    '-P',
    ...patterns.flatMap((pattern) => ['-e', pattern]),
  ]);
  // Git complains of a file that it cannot read, and goes on as if that file had no match.
  return answer instanceof GitFailure
    ? answer
    : { names: splitFields(answer.stdout), isComplete: answer.stderr.length === 0 };
}

export function readFromIndex(checkout: string, name: string): Buffer | GitFailure {
  const answer = runGit(checkout, ['cat-file', 'blob', `:0:${name}`]);
  return answer instanceof GitFailure ? answer : answer.stdout;
}

/** What the last commit has for a file of a folder, if it has the file. */
export function readFromHead(folder: string, name: string): Buffer | undefined {
  const answer = runGit(folder, ['cat-file', 'blob', `HEAD:./${name}`]);
  return answer instanceof GitFailure ? undefined : answer.stdout;
}

/** The newest commit that has a file of a folder, as git's commands take it. */
export function lastCommitWith(folder: string, name: string): string | undefined {
  if (readFromHead(folder, name)) return 'HEAD';
  const [deleting] = [
    fieldsOf(folder, ['log', '-z', '-1', '--format=%h', '--diff-filter=D', '--', name]),
  ].flat();
  return typeof deleting === 'string' ? `${deleting}~1` : undefined;
}

/** The ignore rule that matches each of `names`, where one does, whether or not the file is tracked. */
export function ignoreRulesOf(checkout: string, names: string[]): Map<string, IgnoreRule> | GitFailure {
  const input = names.map((name) => `./${name}\0`).join('');
  const fields = fieldsOf(checkout, ['check-ignore', '--no-index', '-z', '-v', '--stdin'], input);
  if (fields instanceof GitFailure) return fields;
  const rules = new Map<string, IgnoreRule>();
  for (let at = 0; at + 4 <= fields.length; at += 4) {
    const [file = '', line, pattern = '', name = ''] = fields.slice(at, at + 4);
    rules.set(name.slice(2), { file: resolve(checkout, file), line: Number(line), pattern });
  }
  return rules;
}

/** For each of `names` that a checkout would give CRLF line ends, the setting that does so. */
export function crlfCausesOf(checkout: string, names: string[]): Map<string, string> {
  const causes = new Map<string, string>();
  const attributes = fieldsOf(checkout, ['check-attr', '-z', '--stdin', 'text', 'eol'], names.join('\0'));
  const entries = fieldsOf(checkout, ['config', '-z', '--get-regexp', String.raw`^core\.(autocrlf|eol)$`]);
  if (attributes instanceof GitFailure || entries instanceof GitFailure) return causes;
  const config = new Map(
    entries.map((entry) => entry.toLowerCase().split('\n') as [string, string | undefined]),
  );
  const autocrlf = config.has('core.autocrlf') ? (config.get('core.autocrlf') ?? 'true') : 'false';
  const eol = config.get('core.eol') ?? 'native';
  const textGetsCrlf =
    autocrlf !== 'input' && (eol === 'crlf' || (eol === 'native' && process.platform === 'win32'));
  for (let at = 0; at + 6 <= attributes.length; at += 6) {
    const [name = '', , text, , , ownEol] = attributes.slice(at, at + 6);
    if (text === 'unset' || ownEol === 'lf') continue;
    if (ownEol === 'crlf') causes.set(name, 'eol=crlf in .gitattributes');
    else if (/^(true|yes|on|1)$/.test(autocrlf)) causes.set(name, 'the setting core.autocrlf');
    else if (text !== 'unspecified' && textGetsCrlf) causes.set(name, 'the setting core.eol');
  }
  return causes;
}

function fieldsOf(folder: string, args: string[], input = ''): string[] | GitFailure {
  const answer = runGit(folder, args, input);
  return answer instanceof GitFailure ? answer : splitFields(answer.stdout);
}

function splitFields(output: Buffer): string[] {
  return output.toString().split('\0').slice(0, -1);
}

function runGit(folder: string, args: string[], input = ''): { stdout: Buffer; stderr: Buffer } | GitFailure {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it takes 4 ms to load, and few runs need it
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  // In a git hook these variables point to the hook's repository, which may not be the one that we ask about.
  const ofHook = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  // The file monitor is turned off, because a checkout's config could name any program as that.
  const { status, stdout, stderr, error } = spawnSync('git', ['-c', 'core.fsmonitor=false', ...args], {
    cwd: folder,
    env: { ...process.env, ...ofHook, LC_ALL: 'C' },
    input,
    maxBuffer: Infinity,
  });
  // Git exits with 1 when nothing matches, which is an answer and not a failure.
  if (status === 0 || status === 1) return { stdout, stderr };
  const said = stderr?.toString().trim().split('\n')[0];
  return new GitFailure(
    said ? `git said "${said}"` : error ? 'git is not on the path' : `git exited with ${status}`,
  );
}
