import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codesOf, ENV, git, INI, ini2toml, makeCheckout, reportOf, runProgram, TOML } from '../support/cli';
import { makeFolder, read, ROOT, snapshot, writeFiles, type Files } from '../support/folders';

const FINISH = ['--update-references', '--delete-ini'];

function committed(files: Files) {
  const folder = makeCheckout(files);
  git(folder, ['add', '-A']);
  git(folder, ['commit', '-qm', 'Start']);
  return folder;
}

describe('what a list leaves out stays left out', () => {
  const migrate = (folder: string, ...flags: string[]) =>
    reportOf(folder, ['--dialect', 'node', 'conf/secret.ini', ...flags]);
  const project = (files: Files) =>
    makeFolder({ 'package.json': '{}', 'conf/secret.ini': 'password = x', ...files });

  test.each([
    ['.npmignore', 'secret.ini\r\nlogs\r\n', 'secret.ini\r\nsecret.toml\r\nlogs\r\n'],
    ['conf/.npmignore', '*.ini', '*.ini\n/secret.toml'],
    ['.dockerignore', '**/*.ini\n', '**/*.ini\n/conf/secret.toml\n'],
    ['.gcloudignore', 'conf/secret.ini', 'conf/secret.ini\nconf/secret.toml'],
    ['package.json', '{"files": ["conf", "!*.ini"]}', '{"files": ["conf", "!conf/secret.toml", "!*.ini"]}'],
    ['package.json', '{"files": ["**/*.toml"]}', '{"files": ["**/*.toml", "!conf/secret.toml"]}'],
  ])('%s %j', (name, before, after) => {
    const folder = project({ [name]: before });
    expect(migrate(folder, '--force').files).toMatchObject([
      { status: 'error', diagnostics: [{ code: 'package-ignore', file: name }] },
    ]);
    expect(existsSync(join(folder, 'conf/secret.toml'))).toBe(false);
    expect(migrate(folder, ...FINISH).exitCode).toBe(0);
    expect(read(folder, name)).toBe(after);
  });

  test('Docker counts a pattern from the top, so a bare name does not reach into a folder', () => {
    expect(codesOf(migrate(project({ '.dockerignore': 'secret.ini' })))).toEqual(['ini-kept']);
  });

  test('a TOML that would be left out in place of a packed INI is an obstacle, unless a rename mends that', () => {
    expect(codesOf(migrate(project({ '.npmignore': '*.toml' }), ...FINISH))).toEqual([
      'package-ignore',
      'obstacle',
    ]);
    const folder = project({ '.dockerignore': '*\n!conf/secret.ini\n' });
    expect(migrate(folder, ...FINISH).exitCode).toBe(0);
    expect(read(folder, '.dockerignore')).toBe('*\n!conf/secret.toml\n');
  });
});

describe('a file outside a sparse checkout', () => {
  test.each([
    ['grep level pants.ini', 'reads-content'],
    ['test -f pants.ini', 'not-checked-out'],
  ])('that says %j is an obstacle', (script, rule) => {
    const folder = committed({ 'pants.ini': INI, 'src/a': '', 'tools/run.sh': script });
    git(folder, ['sparse-checkout', 'set', 'src']);
    expect(reportOf(folder, ['.', ...FINISH])).toMatchObject({
      exitCode: 2,
      references: [{ file: 'tools/run.sh', rule }],
    });
  });
});

describe('a checkout inside another', () => {
  const withSubmodule = (files: Files) => {
    const folder = committed({ 'pants.ini': INI, ...files });
    git(folder, [
      '-c',
      'protocol.file.allow=always',
      'submodule',
      'add',
      '-q',
      committed({ 'pants.ini': INI }),
      'lib',
    ]);
    return folder;
  };

  test('is left alone unless it is named', () => {
    const folder = withSubmodule({});
    git(folder, ['worktree', 'add', '-q', 'old']);
    const report = reportOf(folder, ['.', ...FINISH]);
    expect([report.files.map(({ ini }) => ini), codesOf(report)]).toEqual([
      ['pants.ini'],
      ['nested-checkout', 'nested-checkout', 'missing-pin'],
    ]);
  });

  test('has the repository around it surveyed, and edited only if that is named too', () => {
    const folder = withSubmodule({ 'ci.sh': 'test -f lib/pants.ini' });
    expect(reportOf(join(folder, 'lib'), ['.', ...FINISH])).toMatchObject({
      exitCode: 2,
      references: [{ rule: 'outer-checkout' }],
    });
    expect(reportOf(folder, ['.', 'lib', ...FINISH]).exitCode).toBe(0);
    expect(read(folder, 'ci.sh')).toBe('test -f lib/pants.toml');
  });
});

describe('line ends that git would change', () => {
  const DICT = "[jvm-platform]\nplatforms: {\n  'a': 1,\n  }\n";
  test.each([
    ['* text eol=crlf', 'false', DICT, true],
    ['', 'true', DICT, true],
    ['*.toml text eol=lf', 'true', DICT, false],
    ['* text eol=crlf', 'false', INI, false],
  ])('with %j and autocrlf %s', (attributes, autocrlf, ini, warns) => {
    const folder = makeCheckout({ 'pants.ini': ini, '.gitattributes': attributes });
    git(folder, ['config', 'core.autocrlf', autocrlf]);
    const hints = reportOf(folder)
      .diagnostics.filter(({ code }) => code === 'line-ends')
      .map(({ hint }) => hint);
    expect(hints).toEqual(warns ? [expect.stringContaining('pants.toml text eol=lf')] : []);
  });
});

describe('a file that is not ours to rename', () => {
  test('an rc file is refused even by force, and can be printed', () => {
    const files = { 'pants.ini': INI, '.pants.rc': INI };
    const folder = makeFolder(files);
    expect(codesOf(reportOf(folder, ['.pants.rc', '--force', ...FINISH]))).toEqual(['rc-file']);
    expect(snapshot(folder)).toEqual(files);
    expect(ini2toml(folder, ['.pants.rc', '--stdout']).stdout).toBe(TOML);
  });

  test.each([
    ['[server]\nport: 80', {}, 2],
    ['[test]\ncolors: True', {}, 2],
    ['[jvm]\noptions: []', {}, 0],
    ['[server]\nport: 80', { 'ci.sh': './pants --pants-config-files=app.ini' }, 0],
  ])('app.ini with %j and %j is deleted only if it shows that Pants reads it', (text, more, exitCode) => {
    const folder = makeFolder({ 'app.ini': text, ...more });
    const report = reportOf(folder, ['app.ini', ...FINISH]);
    expect([report.exitCode, codesOf(report).includes('not-pants-config')]).toEqual([
      exitCode,
      exitCode === 2,
    ]);
    expect(reportOf(folder, ['app.ini', '--force', ...FINISH]).exitCode).toBe(0);
  });
});

describe('a message names its cause', () => {
  test('where git fails, or ignores the only config', () => {
    const broken = makeFolder({ 'pants.ini': INI, '.git': 'nonsense' });
    const report = reportOf(broken);
    expect(codesOf(report)).toContain('search-incomplete');
    expect(report.files[0].diagnostics[0].message).toMatch(/git said "fatal: /);
    expect(ini2toml(makeCheckout({ 'pants.ini': INI, '.gitignore': '*.ini' }), ['.']).stderr).toContain(
      'git ignores pants.ini',
    );
  });

  test('where two values look alike', () => {
    const folder = makeFolder({ 'pants.ini': '[a]\nx: b c', 'pants.toml': '[a]\nx = "b\u00a0c"' });
    expect(ini2toml(folder, ['--check']).stdout).toContain('b<U+00A0>c');
  });

  test('where a launcher names the INI twice, it is one obstacle', () => {
    const folder = makeFolder({
      'pants.ini': INI,
      pants: '#!/bin/sh\ntest -f pants.ini\ngrep pants_version pants.ini',
    });
    expect(ini2toml(folder, FINISH).stderr).toContain('at 1 obstacle');
  });
});

test('bytecode that is damaged, or is that of another source, is not run', () => {
  const folder = makeFolder({ 'pants.ini': INI });
  cpSync(join(ROOT, 'dist'), join(folder, 'dist'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  const run = () => runProgram(process.execPath, ['dist/ini2toml.js', '--stdout'], folder, { env: ENV });
  const path = join(folder, 'dist/cli.cache');
  const cache = readFileSync(path);
  const constant = cache.indexOf(' proved identical');
  expect(constant).toBeLessThan((cache.length - readFileSync(join(folder, 'dist/cli.js')).length) / 2);
  writeFileSync(path, Buffer.from(cache).fill('X', constant, constant + 1));
  expect(run().stderr).toContain('are proved identical');
  writeFiles(folder, {
    'dist/cli.cache': cache,
    'dist/cli.js': read(folder, 'dist/cli.js').replace(' proved identical', ' showed identical'),
  });
  expect(run().stderr).toContain('are showed identical');
});
