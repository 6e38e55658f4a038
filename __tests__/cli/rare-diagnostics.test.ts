import { migrate } from '../../src';
import { verify } from '../../src';
import { CLI, codesOf, INI, reportOf, runProgram } from '../support/cli';
import { makeFolder, read, snapshot } from '../support/folders';

test('unproved: no spelling gives a section an option that its child scope hides', () => {
  const result = migrate("[DEFAULT]\nb: +['1']\n[a]\nx: 2\n[a.b]\ny: 3\n");
  expect(result).toMatchObject({ ok: false, diagnostics: [{ code: 'unproved', line: 2 }] });
});

test('read-as-toml: a file that Pants 1.30 already reads as TOML keeps its text', () => {
  const overlay = '[GLOBAL]\nlevel   = "warn"\n';
  const folder = makeFolder({ 'pants.ini': '[GLOBAL]\npants_version: 1.30.4\n', 'pants.ini.ci': overlay });
  expect(codesOf(reportOf(folder, ['.']))).toContain('read-as-toml');
  expect(read(folder, 'pants.ini.ci.toml')).toBe(overlay);
});

test('toml-lacks-helper: a key of DEFAULT that nothing uses may be missing', () => {
  expect(verify('[DEFAULT]\nspare: 1\n[GLOBAL]\nlevel: info\n', '[GLOBAL]\nlevel = "info"\n')).toMatchObject({
    ok: true,
    diagnostics: [{ code: 'toml-lacks-helper', line: 2 }],
  });
});

test('search-incomplete: git cannot list the checkout', () => {
  const report = reportOf(makeFolder({ 'pants.ini': INI, '.git': 'nonsense' }));
  expect(report.diagnostics).toContainEqual(
    expect.objectContaining({ code: 'search-incomplete', file: '.' }),
  );
});

test('internal: a bug gives one line and exit 2, and writes nothing', () => {
  const files = { 'pants.ini': INI, 'break.cjs': 'String.prototype.isWellFormed = () => null.x;' };
  const folder = makeFolder(files);
  const { status, stdout } = runProgram(
    process.execPath,
    ['--require', './break.cjs', CLI, '--json'],
    folder,
  );
  expect([status, codesOf(JSON.parse(stdout))]).toEqual([2, ['internal']]);
  expect(stdout).not.toMatch(/\bat .*\.js/);
  expect(snapshot(folder)).toEqual(files);
});
