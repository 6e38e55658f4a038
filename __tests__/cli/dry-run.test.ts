import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ENV, git, INI, ini2toml, makeCheckout, reportOf, runProgram, TOML } from '../support/cli';
import { FIXTURES, makeFolder, read, snapshot } from '../support/folders';

test('each INI line stands next to the TOML that it becomes', () => {
  const folder = makeFolder({ 'pants.ini': INI });
  const { status, stdout } = ini2toml(folder, ['--dry-run']);
  expect(status).toBe(0);
  expect(stdout.split('\n')).toEqual([
    'diff --git a/pants.ini b/pants.toml',
    'copy from pants.ini',
    'copy to pants.toml',
    '--- a/pants.ini',
    '+++ b/pants.toml',
    '@@ -1,6 +1,6 @@',
    ' [GLOBAL]',
    ' # Why.',
    '-level: info',
    '+level = "info"',
    '-plugins: +[',
    '+plugins.add = [',
    "-    'a',",
    '+  "a",',
    '-  ]',
    '+]',
    '',
  ]);
  expect(reportOf(folder, ['--dry-run']).diff).toBe(stdout);
  expect(ini2toml(folder, ['--dry-run', '--delete-ini']).stdout).toContain(
    'rename from pants.ini\nrename to pants.toml\n',
  );
  expect(snapshot(folder)).toEqual({ 'pants.ini': INI });
});

function awkwardCheckout() {
  const folder = makeCheckout({
    'pants.ini': `# See pants.crlf.ini.\n${read(FIXTURES, 'pants/python-values.input.ini')}`,
    'pants.repeats.ini': read(FIXTURES, 'pants/repeats.input.ini'),
    'pants.crlf.ini': `\uFEFF${INI.replaceAll('\n', '\r\n').trimEnd()}`,
    'pants.cr.ini': INI.replaceAll('\n', '\r'),
    'pants.wide.ini': Buffer.from(`\uFEFF${INI}`, 'utf16le'),
    'pants.control.ini': '[s]\nx: \x1b[31m\n',
    'pants.empty.ini': '',
    'pants.same.ini': '# Only a comment.\n',
    'pants.broken.ini': 'x',
    'pants.done.ini': INI,
    'pants.done.toml': TOML,
    'pants.stale.ini': INI,
    'pants.stale.toml': '[GLOBAL]\nlevel = "old"',
    'déjà vu/pants.ini': INI,
    'with space/pants.ini': INI,
    'with space/run me.sh': 'ls pants.ini',
    'ci.sh': '#!/bin/sh\r\nls pants.ini pants.broken.ini\r\n',
    '.gitignore': 'pants.secret.ini\r\n',
    'pants.secret.ini': INI,
    'latin.txt': Buffer.from(`${'caf\xe9 '.repeat(40)}pants.ini\n`, 'latin1'),
  });
  chmodSync(join(folder, 'ci.sh'), 0o755);
  chmodSync(join(folder, 'pants.wide.ini'), 0o755);
  chmodSync(join(folder, 'pants.crlf.ini'), 0o755);
  symlinkSync('pants.done.ini', join(folder, 'pants.link.ini'));
  return folder;
}

test.each(['', '--force', '--delete-ini', '--update-references', '--force --delete-ini --update-references'])(
  'git apply gives the tree of the real run: %j',
  (flags) => {
    const args = ['.', 'pants.secret.ini', ...flags.split(' ').filter(Boolean)];
    const [real, patched] = [awkwardCheckout(), awkwardCheckout()];
    const before = snapshot(patched);
    const dry = ini2toml(patched, [...args, '--dry-run']);
    expect(snapshot(patched)).toEqual(before);
    expect(dry.status).toBe(ini2toml(real, args).status);
    expect(dry.stdout).not.toMatch(/[\0\x1b\uFFFD]/);
    git(patched, ['apply'], dry.stdout);
    expect(snapshot(patched)).toEqual(snapshot(real));
    expect(snapshot(real)).not.toEqual(before);
  },
);

test('a patch made in a subfolder, or from outside, applies to the checkout', () => {
  for (const inside of [true, false]) {
    const folder = makeCheckout({ 'sub/pants.ini': INI });
    const { stdout } = inside
      ? ini2toml(join(folder, 'sub'), ['--dry-run'])
      : ini2toml(makeFolder(), ['--dry-run', folder]);
    git(join(folder, 'sub'), ['apply'], stdout);
    expect(read(folder, 'sub/pants.toml')).toBe(TOML);
  }
});

test('it works in the node dialect', () => {
  const folder = makeCheckout({ 'app.ini': read(FIXTURES, 'node/app.input.ini') });
  git(
    folder,
    ['apply'],
    ini2toml(folder, ['--dialect', 'node', '--dry-run', '--delete-ini', 'app.ini']).stdout,
  );
  expect(snapshot(folder)).toEqual({ 'app.toml': read(FIXTURES, 'node/app.output.toml') });
});

test('FORCE_COLOR colours a pipe', () => {
  const run = (FORCE_COLOR: string) =>
    ini2toml(makeFolder({ 'pants.ini': INI }), ['--dry-run'], { env: { ...ENV, FORCE_COLOR } }).stdout;
  expect(run('1')).toContain('\x1b[31m-level: info\x1b[0m\n\x1b[32m+level = "info"\x1b[0m');
  expect(run('0')).not.toContain('\x1b');
});

test('a closed pipe ends it quietly', () => {
  const folder = makeFolder({ 'pants.ini': `[s]\n${'; a comment that fills the pipe\n'.repeat(20_000)}` });
  const { status, stderr } = runProgram(
    'bash',
    ['-c', 'set -o pipefail; "$0" "$1" --dry-run | head -1', process.execPath, CLI],
    folder,
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
