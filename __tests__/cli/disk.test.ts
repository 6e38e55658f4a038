import {
  chmodSync,
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  openSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import { CLI, codesOf, git, INI, ini2toml, makeCheckout, reportOf, runProgram, TOML } from '../support/cli';
import { makeFolder, namesIn, read, ROOT, snapshot } from '../support/folders';

describe('files as people save them', () => {
  const [ini, toml] = [INI, TOML].map((text) => text.replace('info', 'Zoë €'));

  test.each([
    ['a byte-order mark', `\uFEFF${ini}`],
    ['UTF-16LE', Buffer.from(`\uFEFF${ini}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${ini}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(ini, 'utf16le')],
    ['CRLF', ini.replaceAll('\n', '\r\n')],
    ['lone CR', ini.replaceAll('\n', '\r')],
    ['tabs', ini.replaceAll('  ', '\t').replaceAll(': ', ':\t')],
    ['no final newline', ini.trimEnd()],
    ['trailing spaces', ini.replaceAll('\n', ' \t\n')],
  ])('%s, in a path with spaces and accents', (_, content) => {
    const folder = makeFolder({ 'mon dépôt/pants.ini': content });
    expect(ini2toml(folder, ['mon dépôt']).status).toBe(0);
    expect(read(folder, 'mon dépôt/pants.toml')).toBe(toml);
  });

  test('other bytes get their line and the way out, which leaves UTF-8 files alone', () => {
    const folder = makeFolder({
      'pants.ini': Buffer.from(ini.replace('€', '\x80'), 'latin1'),
      'pants.b.ini': ini,
    });
    expect(ini2toml(folder).stderr).toMatch(
      /^pants.ini:3:10: error: the file is not valid UTF-8\n.*--encoding/s,
    );
    ini2toml(folder, ['.', '--encoding', 'windows-1252']);
    expect([read(folder, 'pants.toml'), read(folder, 'pants.b.toml')]).toEqual([toml, toml]);
  });
});

test.each([
  ['a binary file', { 'pants.ini': Buffer.from([0x89, 0x50, 0, 0xff, 0]) }, 'binary-file'],
  ['a missing file', {}, 'read-failed'],
  ['a folder in place of the INI', { 'pants.ini/x': '' }, 'no-input'],
  ['a folder in place of the TOML', { 'pants.ini': INI, 'pants.toml/x': '' }, 'output-conflict'],
  ['a huge file', { 'pants.ini': '#'.repeat(3_000_000) }, 'limit-exceeded'],
])('%s ends with a message, and nothing changes', (_, files, code) => {
  const folder = makeFolder(files);
  const before = snapshot(folder);
  const report = reportOf(folder, ['--force', '--delete-ini']);
  expect({ exitCode: report.exitCode, codes: codesOf(report) }).toEqual({ exitCode: 2, codes: [code] });
  expect(snapshot(folder)).toEqual(before);
});

describe('permissions', () => {
  const modeOf = (...path: string[]) => statSync(join(...path)).mode & 0o777;

  /** Root may do anything, so it runs the tool as nobody, from a copy that nobody can read. */
  function asOrdinaryUser(folder: string, args: string[]) {
    if (process.getuid?.() !== 0) return ini2toml(folder, args);
    const copy = makeFolder();
    cpSync(join(ROOT, 'dist'), copy, { recursive: true });
    chmodSync(copy, 0o755);
    const script = `process.setuid(65534); process.argv.splice(1, 0, ''); require(${JSON.stringify(join(copy, 'ini2toml.js'))})`;
    return runProgram(process.execPath, ['-e', script, '--', ...args], folder);
  }

  test('a new TOML is as private as its INI, and a replaced one keeps its own', () => {
    const folder = makeFolder({ 'pants.ini': INI, 'pants.b.ini': INI, 'pants.b.toml': '' });
    chmodSync(join(folder, 'pants.ini'), 0o600);
    chmodSync(join(folder, 'pants.b.toml'), 0o666);
    ini2toml(folder, ['.', '--force']);
    expect(['pants.ini', 'pants.toml', 'pants.b.toml'].map((name) => modeOf(folder, name))).toEqual([
      0o600, 0o600, 0o666,
    ]);
  });

  test('an unreadable file and a read-only folder each get a message', () => {
    const folder = makeFolder({ 'pants.ini': INI, 'secret.ini': INI });
    chmodSync(join(folder, 'secret.ini'), 0o000);
    chmodSync(folder, 0o555);
    const { status, stderr } = asOrdinaryUser(folder, ['--delete-ini', 'pants.ini', 'secret.ini']);
    chmodSync(folder, 0o755);
    expect(status).toBe(2);
    expect(stderr).toMatch(
      /pants.toml: error: cannot write it: permission is denied.*secret.ini: error: cannot read it: permission is denied/s,
    );
    expect(namesIn(folder)).toEqual(['pants.ini', 'secret.ini']);
  });

  test("a tracked file that cannot be read is reported, and git's copy of it is searched", () => {
    const folder = makeCheckout({ 'pants.ini': INI, 'ci.sh': 'ls pants.ini', 'other.sh': '' });
    git(folder, ['add', '.']);
    if (process.getuid?.() === 0) runProgram('chown', ['-R', '65534', '.'], folder);
    for (const name of ['ci.sh', 'other.sh']) chmodSync(join(folder, name), 0o000);
    const report = JSON.parse(
      asOrdinaryUser(folder, ['--delete-ini', '--update-references', '--json']).stdout,
    );
    expect(report).toMatchObject({
      exitCode: 2,
      references: [{ file: 'ci.sh', rule: 'unreadable-file' }],
      diagnostics: [
        ...['ci.sh', 'other.sh'].map((file) => ({ file, code: 'search-incomplete' })),
        { code: 'missing-pin' },
      ],
    });
  });

  test('an INI stays if a mention of it cannot be updated', () => {
    const folder = makeFolder({ 'pants.ini': INI, 'locked/ci.sh': 'ls pants.ini' });
    chmodSync(folder, 0o777);
    chmodSync(join(folder, 'locked'), 0o555);
    const { status } = asOrdinaryUser(folder, ['--delete-ini', '--update-references']);
    chmodSync(join(folder, 'locked'), 0o755);
    expect({ status, names: namesIn(folder) }).toEqual({
      status: 2,
      names: ['locked/ci.sh', 'pants.ini', 'pants.toml'],
    });
  });
});

describe('links', () => {
  test('a linked INI gets its TOML beside the link, and only the link is deleted', () => {
    const folder = makeFolder({ 'shared/base.cfg': INI });
    symlinkSync('shared/base.cfg', join(folder, 'pants.ini'));
    ini2toml(folder, ['--delete-ini']);
    expect(snapshot(folder)).toEqual({ 'shared/base.cfg': INI, 'pants.toml': TOML });
  });

  test('a linked TOML is written through', () => {
    const folder = makeFolder({ 'pants.ini': INI, 'real.toml': '' });
    symlinkSync('real.toml', join(folder, 'pants.toml'));
    ini2toml(folder, ['--force']);
    expect(snapshot(folder)).toMatchObject({ 'real.toml': TOML, 'pants.toml': 'link to real.toml' });
  });

  test.each(['pants.ini', 'nowhere.toml'])('a TOML that links to %s is refused', (target) => {
    const folder = makeFolder({ 'pants.ini': INI });
    symlinkSync(target, join(folder, 'pants.toml'));
    expect(codesOf(reportOf(folder, ['--force']))).toEqual(['output-conflict']);
    expect(snapshot(folder)).toEqual({ 'pants.ini': INI, 'pants.toml': `link to ${target}` });
  });

  test('a folder that links to its parent is not followed', () => {
    const folder = makeFolder({ 'pants.ini': INI });
    mkdirSync(join(folder, 'sub'));
    symlinkSync('..', join(folder, 'sub/up'));
    expect(reportOf(folder, ['.']).files).toHaveLength(1);
  });
});

describe('a write that is cut short', () => {
  /** Runs the tool with `onWrite` standing in for its writes to files. */
  function withWrites(folder: string, onWrite: string, args: string[]) {
    const script = `const fs = require('fs'); const write = fs.writeFileSync; fs.writeFileSync = (file, data) => { ${onWrite} };`;
    return runProgram(
      process.execPath,
      ['-r', join(makeFolder({ 'hook.cjs': script }), 'hook.cjs'), CLI, ...args],
      folder,
    );
  }

  test('by a full disk leaves all as it was', () => {
    const files = { 'pants.ini': INI, 'pants.toml': '# mine' };
    const folder = makeFolder(files);
    const onWrite = "write(file, data.subarray(0, 9)); throw Object.assign(new Error(), { code: 'ENOSPC' });";
    const { status, stderr } = withWrites(folder, onWrite, ['--force', '--delete-ini']);
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: expect.stringContaining('pants.toml: error: cannot write it: the disk is full'),
    });
    expect(snapshot(folder)).toEqual(files);
  });

  test.each(['SIGINT', 'SIGTERM'])('by %s finishes its file, and stops before the next', (signal) => {
    const folder = makeFolder({ 'a.ini': INI, 'b.ini': INI });
    const onWrite = `write(file, data.subarray(0, 9)); process.kill(process.pid, '${signal}'); write(file, data.subarray(9));`;
    expect(withWrites(folder, onWrite, ['a.ini', 'b.ini', '--delete-ini'])).toMatchObject({
      signal,
      stderr: expect.stringContaining(`stopped by ${signal}`),
    });
    expect(snapshot(folder)).toEqual({ 'a.ini': INI, 'a.toml': TOML, 'b.ini': INI });
  });

  test('by a second signal ends without a report, and leaves each file whole', () => {
    const folder = makeFolder({ 'a.ini': INI, 'b.ini': INI });
    const onWrite =
      "write(file, data); process.kill(process.pid, 'SIGINT'); process.kill(process.pid, 'SIGINT');";
    expect(withWrites(folder, onWrite, ['a.ini', 'b.ini', '--delete-ini'])).toMatchObject({
      signal: 'SIGINT',
      stderr: '',
    });
    expect(snapshot(folder)).toEqual({ 'a.ini': INI, 'a.toml': TOML, 'b.ini': INI });
  });

  test('by a signal during an upgrade is undone', () => {
    const files = { 'pants.ini': '[GLOBAL]\npants_version: 1.3.0\n' };
    const folder = makeCheckout(files);
    const onWrite = "write(file, data); if (!global.sent) global.sent = process.kill(process.pid, 'SIGINT');";
    expect(withWrites(folder, onWrite, ['.', '--upgrade', '--delete-ini']).signal).toBe('SIGINT');
    expect(snapshot(folder)).toEqual(files);
  });

  (existsSync('/dev/full') ? test : test.skip)('on standard output is an error', () => {
    const full = openSync('/dev/full', 'w');
    const { status, stderr } = ini2toml(makeFolder({ 'pants.ini': INI }), ['--stdout'], {
      stdio: ['ignore', full, 'pipe'],
    });
    closeSync(full);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('the disk is full') });
  });
});

test('a signal before the first write ends the run within its step', () => {
  const script = `const fs = require('fs'); const open = fs.openSync;
    fs.openSync = (file, ...rest) => {
      if (String(file).endsWith('pants.ini')) {
        process.kill(process.pid, 'SIGINT');
        fs.writeSync(2, 'The step went on.');
      }
      return open(file, ...rest);
    };`;
  const folder = makeFolder({ 'pants.ini': INI });
  const hook = join(makeFolder({ 'hook.cjs': script }), 'hook.cjs');
  expect(runProgram(process.execPath, ['-r', hook, CLI, '--delete-ini'], folder)).toMatchObject({
    signal: 'SIGINT',
    stderr: '',
  });
  expect(namesIn(folder)).toEqual(['pants.ini']);
});
