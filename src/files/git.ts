import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { foldersUpTo } from './paths';

/** The file monitor is turned off, because a checkout's config could name any program as its monitor. */
const SAFE_CONFIG = ['-c', 'core.fsmonitor=false'];

/** The line of an ignore file that decides whether git ignores a path. */
export interface IgnoreRule {
  /** Absolute. */
  file: string;
  line: number;
  /** The pattern, with its `!` if it has one. */
  pattern: string;
}

/** Git did not answer. */
export class GitFailure {
  constructor(
    /** What git said, or why it could not be started. */
    readonly cause: string,
  ) {}
}

/** The nearest folder at or above `folder` that is a git checkout. */
export function gitRootOf(folder: string): string | undefined {
  return foldersUpTo(resolve(folder)).find(hasGitFolder);
}

export function hasGitFolder(folder: string): boolean {
  return existsSync(join(folder, '.git'));
}

interface GitOutput {
  stdout: Buffer;
  stderr: Buffer;
}

const LIST_ARGUMENTS = ['ls-files', '-z', '-v', '--stage', '--cached', '--others', '--exclude-standard'];

/** The two slow questions to git: the list of a checkout's files, and the search in them. Each is asked once. */
export class GitSearch {
  private readonly answers = new Map<string, GitOutput | GitFailure>();

  /** Records of `git ls-files`: a tag, then for a tracked file its mode and stage, then its name. */
  list(checkout: string): string[] | GitFailure {
    const answer = this.ask(checkout, LIST_ARGUMENTS);
    return answer instanceof GitFailure ? answer : splitFields(answer.stdout);
  }

  /** The tracked files that match one of some patterns. This fails where git is built without PCRE. */
  grep(
    checkout: string,
    patterns: string[],
    where: 'disk' | 'index',
  ): { names: string[]; isComplete: boolean } | GitFailure {
    const answer = this.ask(checkout, grepArguments(patterns, where));
    // Git complains of a file that it cannot read, and goes on as if that file had no match.
    return answer instanceof GitFailure
      ? answer
      : { names: splitFields(answer.stdout), isComplete: answer.stderr.length === 0 };
  }

  /** Has git list and search side by side, so that `list` and `grep` need not wait. */
  start(checkout: string, patterns: string[]): { listed: Promise<void>; searched: Promise<void> } {
    const askEarly = async (args: string[]): Promise<void> => {
      this.answers.set([checkout, ...args].join('\0'), await startGit(checkout, args));
    };
    return { listed: askEarly(LIST_ARGUMENTS), searched: askEarly(grepArguments(patterns, 'disk')) };
  }

  private ask(checkout: string, args: string[]): GitOutput | GitFailure {
    const question = [checkout, ...args].join('\0');
    const answer = this.answers.get(question) ?? runGit(checkout, args);
    this.answers.set(question, answer);
    return answer;
  }
}

/** Git is faster with a few patterns than with one that has alternatives. */
function grepArguments(patterns: string[], where: 'disk' | 'index'): string[] {
  // Git searches bytes, so a file in UTF-16 needs a pattern of its own.
  const expressions = [...patterns, String.raw`\x00i\x00n\x00i`].flatMap((pattern) => ['-e', pattern]);
  const cached = where === 'index' ? ['--cached'] : [];
  return ['grep', '-z', '-l', '--no-color', '--no-recurse-submodules', ...cached, '-P', ...expressions];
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

export function readFromIndex(checkout: string, name: string): Buffer | GitFailure {
  const answer = runGit(checkout, ['cat-file', 'blob', `:0:${name}`]);
  return answer instanceof GitFailure ? answer : answer.stdout;
}

/** The bytes of a file in the last commit, if that commit has the file. */
export function readFromHead(folder: string, name: string): Buffer | undefined {
  const answer = runGit(folder, ['cat-file', 'blob', `HEAD:./${name}`]);
  return answer instanceof GitFailure ? undefined : answer.stdout;
}

/** The newest commit that has a file of a folder, as git's commands take it. */
export function lastCommitWith(folder: string, name: string): string | undefined {
  if (readFromHead(folder, name)) return 'HEAD';
  const answer = fieldsOf(folder, ['log', '-z', '-1', '--format=%h', '--diff-filter=D', '--', name]);
  return answer instanceof GitFailure || answer.length === 0 ? undefined : `${answer[0]}~1`;
}

/** For each of `names` that an ignore rule matches: that rule, whether or not the file is tracked. */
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

function runGit(folder: string, args: string[], input = ''): GitOutput | GitFailure {
  const { status, stdout, stderr, error } = childProcess().spawnSync('git', [...SAFE_CONFIG, ...args], {
    ...processOptions(folder),
    input,
  });
  return answerOf(status, { stdout, stderr }, error !== undefined);
}

function startGit(folder: string, args: string[]): Promise<GitOutput | GitFailure> {
  const options = { ...processOptions(folder), encoding: 'buffer' as const };
  return new Promise((settle) => {
    childProcess().execFile('git', [...SAFE_CONFIG, ...args], options, (error, stdout, stderr) => {
      // The code is a number where git ran and failed, and a name such as ENOENT where it did not start.
      const code = error ? error.code : 0;
      settle(answerOf(typeof code === 'number' ? code : null, { stdout, stderr }, typeof code === 'string'));
    });
  });
}

function childProcess(): typeof import('node:child_process') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it takes 4 ms to load, and few runs need it
  return require('node:child_process') as typeof import('node:child_process');
}

function processOptions(folder: string): { cwd: string; env: NodeJS.ProcessEnv; maxBuffer: number } {
  // In a git hook these variables point to the hook's repository, which may not be the one that we ask about.
  const ofHook = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  return { cwd: folder, env: { ...process.env, ...ofHook, LC_ALL: 'C' }, maxBuffer: Infinity };
}

function answerOf(status: number | null, output: GitOutput, didNotStart: boolean): GitOutput | GitFailure {
  // Git exits with 1 when nothing matches, which is an answer and not a failure.
  if (status === 0 || status === 1) return output;
  const said = output.stderr?.toString().trim().split('\n')[0];
  return new GitFailure(
    said ? `git said "${said}"` : didNotStart ? 'git is not on the path' : `git exited with ${status}`,
  );
}
