import { chmodSync, lstatSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { codesOf, git, ini2toml, makeCheckout, reportOf } from '../support/cli';
import { type Files, makeFolder, read, snapshot } from '../support/folders';

const PYTHON = ['--dialect', 'python', '.'];
const FINISH = ['--update-references', '--delete-ini'];
const OLD_PANTS = '[GLOBAL]\npants_version: 1.3.0\n';
const BLACK = '[tool.black]\nline-length = 100\n';

function withLinks(files: Files, links: Record<string, string>) {
  const folder = makeCheckout(files);
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, name));
  return folder;
}

function expectUntouched(folder: string, args: string[]) {
  const before = snapshot(folder);
  const report = reportOf(folder, args);
  expect([report.exitCode, snapshot(folder)]).toEqual([2, before]);
  expect(codesOf(report)).toContain('shared-file');
}

describe('a pyproject.toml that two folders share', () => {
  const make = () =>
    withLinks(
      {
        'pyproject.toml': BLACK,
        'mypy.ini': '[mypy]\nstrict = 1\n',
        'api/pytest.ini': '[pytest]\nlog_cli = 1\n',
      },
      { 'api/pyproject.toml': '../pyproject.toml' },
    );

  test.each([[PYTHON], [['mypy.ini']], [['api/pytest.ini', '--dry-run']]])('is not written by %j', (args) =>
    expectUntouched(make(), args),
  );

  test('becomes two files with --force, in a dry run too', () => {
    const [folder, patched] = [make(), make()];
    git(patched, ['apply'], ini2toml(patched, [...PYTHON, ...FINISH, '--force', '--dry-run']).stdout);
    expect(ini2toml(folder, [...PYTHON, ...FINISH, '--force']).status).toBe(0);
    expect(snapshot(folder)).toEqual({
      'pyproject.toml': `${BLACK}\n[tool.mypy]\nstrict = true\n`,
      'api/pyproject.toml': `${BLACK}\n[tool.pytest.ini_options]\nlog_cli = true\n`,
    });
    expect(snapshot(patched)).toEqual(snapshot(folder));
  });
});

test('a setup.cfg keeps its sections while a chain of links leads to it', () => {
  const files = { 'setup.cfg': '[metadata]\n[mypy]\nstrict = 1\n', 'a/x': '', 'b/x': '' };
  const folder = withLinks(files, { 'a/base': '../setup.cfg', 'b/setup.cfg': '../a/base' });
  expectUntouched(folder, ['setup.cfg', ...FINISH]);
});

test('a script is not renamed for one folder while another uses it through a link', () => {
  const files = {
    'a/mypy.ini': '[mypy]\n',
    'b/mypy.ini': '[mypy]\n',
    'a/lint.sh': 'mypy --config-file mypy.ini\n',
  };
  const report = reportOf(withLinks(files, { 'b/lint.sh': '../a/lint.sh' }), ['a/mypy.ini', ...FINISH]);
  expect([report.exitCode, report.references]).toMatchObject([2, [{ rule: 'linked-file' }]]);
});

describe('an upgrade', () => {
  const twoRoots = () =>
    withLinks(
      { 'common.cfg': OLD_PANTS, 'east/BUILD': '', 'west/BUILD': '' },
      { 'east/pants.ini': '../common.cfg', 'west/pants.ini': '../common.cfg' },
    );

  test('does not write through a pants.ini that is a link', () =>
    expectUntouched(twoRoots(), ['east', '--upgrade']));

  test('finishes where it only has to delete that link', () => {
    const folder = twoRoots();
    expect(ini2toml(folder, ['east', '--upgrade', ...FINISH]).status).toBe(0);
    expect([read(folder, 'east/pants.toml'), read(folder, 'west/pants.ini')]).toEqual([
      '[GLOBAL]\npants_version = "1.26.0"\n',
      OLD_PANTS,
    ]);
  });

  test('never changes a file outside the checkout, even with --force', () => {
    const outside = makeFolder({ 'pants.ini': OLD_PANTS });
    const folder = withLinks({}, { 'pants.ini': join(outside, 'pants.ini') });
    expectUntouched(folder, ['--upgrade']);
    expect(ini2toml(folder, ['--upgrade', '--force']).status).toBe(0);
    expect(read(outside, 'pants.ini')).toBe(OLD_PANTS);
    expect(lstatSync(join(folder, 'pants.ini')).isFile()).toBe(true);
  });
});

describe('a private INI', () => {
  test.each([
    ['a new file', {}, 0o600, []],
    ['a file that is there', { 'pyproject.toml': BLACK }, 0o600, ['private-file']],
    ['a file that its group may read', { 'pyproject.toml': BLACK }, 0o640, ['private-file']],
  ])('stays private in %s', (_, files, mode, codes) => {
    const folder = makeCheckout({ 'mypy.ini': '[mypy]\n', 'pytest.ini': '[pytest]\nx = secret\n', ...files });
    chmodSync(join(folder, 'pytest.ini'), mode);
    expect(codesOf(reportOf(folder, [...PYTHON, ...FINISH]))).toEqual(codes);
    expect(statSync(join(folder, 'pyproject.toml')).mode & 0o777).toBe(mode);
  });
});
