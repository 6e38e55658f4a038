import { migrate } from '../../src';
import { codesOf, git, ini2toml, makeCheckout, reportOf, runProgram, CLI } from '../support/cli';
import { namesIn, read } from '../support/folders';

const FINISH = ['.', '--upgrade', '--update-references', '--delete-ini'];
const pinned = (version: string) => `[GLOBAL]\npants_version: ${version}\n`;

function upgradeText(body: string, pantsVersion = '1.26.0') {
  const result = migrate(`${pinned('1.3.0')}${body}`, { upgrade: true, pantsVersion });
  return result.ok ? result.upgrade?.ini.replace(pinned(pantsVersion), '') : result.diagnostics[0].message;
}

function upgradeRepository(files: Record<string, string>, to = '1.26.0') {
  const folder = makeCheckout(files);
  const report = reportOf(folder, [...FINISH, '--pants-version', to]);
  expect(report.exitCode).toBe(0);
  return {
    report,
    settings: read(folder, 'pants.toml')
      .split('\n')
      .filter((line) => /^[^#]/.test(line))
      .slice(2),
  };
}

test.each([
  ['[compile.zinc]\nunused_deps: ignore\n', '[lint.jvm-dep-check]\nunnecessary_deps: off\n'],
  ['[compile.zinc]\nuse_nailgun: False\n', '[compile.rsc]\nexecution_strategy: subprocess\n'],
  ['[DEFAULT]\nuse_nailgun: False\n', '[DEFAULT]\nexecution_strategy: subprocess\n'],
  [
    '[test.junit]\ndefault_parallel: True\nsuppress_output: False\n',
    '[test.junit]\ndefault_concurrency: PARALLEL_CLASSES\noutput_mode: ALL\n',
  ],
  ["spec_excludes: [\n  'a',\n  '%(buildroot)s/b']\n", "build_ignore: +['/a', '/b']\n"],
  ["target_spec_files: ['a']\n", "spec_files: ['a']\n"],
  ['[run-tracker]\nstats_upload_url: http://a\n', "[run-tracker]\nstats_upload_urls: {'http://a': None}\n"],
  ['[watchman]\nsocket_timeout: 2\n', 'watchman_socket_timeout: 2\n'],
])('%j is carried over', (before, after) => {
  expect(upgradeText(before)?.trim()).toBe(after.trim());
});

test('a value that cannot be carried over becomes a comment that names its successor', () => {
  expect(upgradeText('[pytest]\ncov_requirements: pytest-cov==2.4\nargs: -x\n')).toBe(
    '[pytest]\n# [pytest] pytest_plugins has taken the place of this option of [pytest].\n# cov_requirements: pytest-cov==2.4\nargs: -x\n',
  );
});

test('a retired name under [DEFAULT] becomes a comment, a helper stays, and a reference keeps its value', () => {
  expect(upgradeText('[DEFAULT]\nname_hashing: True\nmine: %(name_hashing)s\n')).toBe(
    '[DEFAULT]\n# Pants 1.26.0 no longer has this option.\n# name_hashing: True\nmine: True\n',
  );
});

test('a pin that becomes a comment keeps its text', () => {
  expect(upgradeText('[idea]\npants_version: 1.2.0\n')).toContain('# pants_version: 1.2.0\n');
  const { toml } = migrate(`${pinned('1.2.0')}pants_version: 1.3.0\n`, { upgrade: true }) as { toml: string };
  expect(toml).toMatch(/# pants_version: 1\.2\.0\npants_version = "1\.26\.0"/);
});

test.each([
  ['[scala]\nversion: 2.9\n', '"2.9" is not one of its choices'],
  ['[test.junit]\nbatch_size: many\n', 'it is not an integer'],
  ['[DEFAULT]\ncolors: yes\n', 'it is not a boolean'],
])('%j would stop Pants, and is refused', (body, cause) => {
  expect(upgradeText(body)).toMatch(new RegExp(`^Pants 1.26.0 would stop at .*, because ${cause}$`));
});

describe('a default that has changed', () => {
  const PYTHON = { 'src/python/BUILD': 'python_library()\n' };

  test.each([
    ['1.5.0', PYTHON, ['[python-setup]', 'interpreter_constraints = ["CPython>=2.7,<3"]']],
    [
      '1.15.0',
      PYTHON,
      ['[python-setup]', 'interpreter_constraints = ["CPython>=2.7,<3", "CPython>=3.6,<4"]'],
    ],
    ['1.25.0', PYTHON, []],
    ['1.5.0', { 'src/BUILD': 'java_library()\n' }, []],
    ['1.2.1', { 'src/BUILD': 'scala_library()\n' }, ['[scala]', 'version = "2.11"']],
  ])('since %s is written down only where %j uses it', (from, files, settings) => {
    expect(upgradeRepository({ 'pants.ini': pinned(from), ...files }).settings).toEqual(settings);
  });

  test('does not replace a value that the config has, under any name', () => {
    const ini = `${pinned('1.2.0')}[python-setup]\ninterpreter_requirement: CPython>=3.5\n`;
    expect(upgradeRepository({ 'pants.ini': ini, ...PYTHON }).settings).toEqual([
      '[python-setup]',
      'interpreter_constraints = ["CPython>=3.5"]',
    ]);
  });

  test("from Ivy to coursier names Ivy's settings, and takes the choice of Ivy out", () => {
    const ini = `${pinned('1.15.0')}[ivy]\nivy_settings: a.xml\n[resolver]\nresolver: ivy\n`;
    const { report, settings } = upgradeRepository({ 'pants.ini': ini }, '1.30.4');
    expect(
      report.diagnostics.filter(({ code }) => code === 'default-changed').map(({ line }) => line),
    ).toEqual([4, 6]);
    expect(settings).not.toContain('resolver = "ivy"');
  });

  test.each([
    ['', ['src/python/a'], undefined],
    ['', ['src/java/a', 'tests/java'], '["src/*", "tests/*"]'],
    ['', ['src/python/a/tests/b', 'tests/python'], '["/src/python", "/tests/python"]'],
    [
      "[source]\nsource_roots: {'lib': ('java',)}\ntest_root_patterns: +['it/*']\n",
      ['lib/a', 'x/it/java'],
      '["it/*", "/lib"]',
    ],
  ])('keeps the source roots of %j and %j', (section, folders, patterns) => {
    const files = Object.fromEntries(folders.map((folder) => [`${folder}/BUILD`, '']));
    const { settings } = upgradeRepository({ 'pants.ini': pinned('1.26.0') + section, ...files }, '1.30.4');
    expect(settings).toEqual(patterns ? ['[source]', `root_patterns = ${patterns}`] : []);
  });
});

describe('a dead end', () => {
  const commit = (folder: string) =>
    [
      ['add', '-A'],
      ['commit', '-qm', 'A change'],
    ].forEach((args) => git(folder, args));

  test('once the INI is gone, a higher target fails with a command that gets there', () => {
    const folder = makeCheckout({ 'pants.ini': pinned('1.15.0') });
    commit(folder);
    expect(ini2toml(folder, FINISH).stderr).toContain('--pants-version 1.30.4');
    commit(folder);
    expect(ini2toml(folder, ['.', '--upgrade']).status).toBe(0);
    const report = reportOf(folder, ['--upgrade', '--pants-version', '1.30.4']);
    expect([report.exitCode, codesOf(report)]).toEqual([2, ['upgrade-blocked']]);
    const command = report.diagnostics[0].hint.split('\n').at(-1).replace('ini2toml', `node '${CLI}'`);
    expect(runProgram('sh', ['-c', command], folder).status).toBe(0);
    expect(read(folder, 'pants.toml')).toContain('"1.30.4"');
  });

  test.each([
    [false, ['pants', 'pants.orig', 'pants.toml']],
    [true, ['pants', 'pants.toml']],
  ])('a forced upgrade installs our launcher; with the old one committed: %s', (isCommitted, names) => {
    const script = '#!/bin/sh\ngrep pants_version pants.ini\n';
    const folder = makeCheckout({ 'pants.ini': pinned('1.5.0'), pants: script });
    if (isCommitted) commit(folder);
    expect(codesOf(reportOf(folder, [...FINISH, '--force']))).toEqual(['next-step']);
    expect(namesIn(folder)).toEqual(names);
    expect(read(folder, 'pants')).toContain('pants.toml');
    expect(isCommitted ? git(folder, ['show', 'HEAD:pants']) : read(folder, 'pants.orig')).toBe(script);
  });
});
