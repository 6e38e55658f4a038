import { execFileSync, spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { join } from 'node:path';
import { makeFolder, ROOT, type Files } from './folders';

export const CLI = join(ROOT, 'dist', 'ini2toml.js');
export const ENV = {
  ...process.env,
  FORCE_COLOR: undefined,
  NO_COLOR: undefined,
  npm_command: undefined,
  NODE_EXTRA_CA_CERTS: undefined,
};

export function runProgram(program: string, args: string[], cwd: string, options: SpawnSyncOptions = {}) {
  const { status, signal, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: ENV,
    maxBuffer: Infinity,
    // jest cannot end a test that waits for a process.
    timeout: 5 * 60 * 1000,
    ...options,
  });
  return { status, signal, stdout: String(stdout), stderr: String(stderr) };
}

export function ini2toml(cwd: string, args: string[] = [], options: SpawnSyncOptions = {}) {
  return runProgram(process.execPath, [CLI, ...args], cwd, options);
}

export function reportOf(cwd: string, args: string[] = []) {
  const { status, stdout, stderr } = ini2toml(cwd, ['--json', ...args]);
  const report = JSON.parse(stdout);
  expect({ exitCode: report.exitCode, stderr }).toEqual({ exitCode: status, stderr: '' });
  return report;
}

export function codesOf(report): string[] {
  return [...report.files.flatMap((file) => file.diagnostics), ...report.diagnostics].map(({ code }) => code);
}

export function git(cwd: string, args: string[], input?: string) {
  const identity = ['-c', 'user.name=ini2toml', '-c', 'user.email=tests@example.invalid'];
  return execFileSync('git', [...identity, ...args], { cwd, input, encoding: 'utf8', stdio: 'pipe' });
}

export function makeCheckout(files: Files): string {
  const folder = makeFolder(files);
  git(folder, ['init', '-q']);
  return folder;
}

export function jscodeshift(cwd: string, transform: string, args: string[]) {
  const runner = join(ROOT, 'node_modules', 'jscodeshift', 'bin', 'jscodeshift.js');
  // Babel would leave its cache in the folder under test, and the runner uses colour wherever CI is set.
  const env = { ...ENV, BABEL_DISABLE_CACHE: '1', NO_COLOR: '1' };
  return runProgram(process.execPath, [runner, '-t', join(ROOT, 'transforms', transform), ...args], cwd, {
    env,
  });
}

export const INI = "[GLOBAL]\n# Why.\nlevel: info\nplugins: +[\n    'a',\n  ]\n";
export const TOML = '[GLOBAL]\n# Why.\nlevel = "info"\nplugins.add = [\n  "a",\n]\n';

/** The paths of the code and the data that a run reads, a line each. */
export function filesReadBy(cwd: string, args: string[] = []): string {
  const spy = `const fs = require('fs'), read = fs.readFileSync;
    fs.readFileSync = (...args) => (console.log(args[0]), read(...args));`;
  const script = join(makeFolder({ 'spy.cjs': spy }), 'spy.cjs');
  return runProgram(process.execPath, ['-r', script, CLI, ...args], cwd).stdout;
}
