import { INI, jscodeshift, TOML } from '../support/cli';
import { makeFolder, snapshot } from '../support/folders';

const FLEET = {
  'repos/a/pants.ini': INI,
  'repos/a/tox.ini': INI,
  'repos/b/pants.ci.ini': Buffer.from(`\uFEFF${INI}`, 'utf16le'),
  'repos/c/pants.ini': '[s]\nx: %%(y)s\n',
};

test('it writes each proved TOML beside its INI, and reports a refused file as an error', () => {
  const folder = makeFolder(FLEET);
  const before = snapshot(folder);
  const { status, stdout } = jscodeshift(folder, 'pants-ini.ts', [
    '--extensions=ini',
    '--fail-on-error',
    'repos/',
  ]);
  expect(snapshot(folder)).toEqual({ ...before, 'repos/a/pants.toml': TOML, 'repos/b/pants.ci.toml': TOML });
  expect(status).toBe(1);
  expect(stdout).toMatch(/1 errors\s+2 unmodified\s+1 skipped/);
  expect(stdout).toContain('repos/c/pants.ini:2:1: error: x holds a literal %(y)s');
  expect(stdout).not.toMatch(/^\s+at /m);
});

test('--dry writes nothing', () => {
  const folder = makeFolder(FLEET);
  const before = snapshot(folder);
  expect(jscodeshift(folder, 'pants-ini.ts', ['--extensions=ini', '--dry', 'repos/']).stdout).toContain(
    'Would write repos/a/pants.toml.',
  );
  expect(snapshot(folder)).toEqual(before);
});
