import { chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codesOf, INI, ini2toml, makeCheckout, reportOf, TOML } from '../support/cli';
import { makeFolder, namesIn, read, snapshot } from '../support/folders';

describe('references', () => {
  test('are listed with their lines, and not touched unasked', () => {
    const folder = makeCheckout({
      'pants.ini': INI,
      '.ci/build.yml': 'a\nrun: ls pants.ini\n',
      '.gitignore': '*.log',
      'x.log': 'pants.ini',
    });
    const { stderr } = ini2toml(folder, ['--verbose']);
    expect(stderr).toContain(
      '--update-references would rename the INI in 1 line:\n  .ci/build.yml:2: run: ls pants.ini\n',
    );
    expect(read(folder, '.ci/build.yml')).toContain('pants.ini');
  });

  test.each([
    ['COPY pants.ini /app/pants.ini', 'COPY pants.toml /app/pants.toml'],
    ['--pants-config-files=pants.ci.ini,./pants.ini.', '--pants-config-files=pants.ci.toml,./pants.toml.'],
    [
      '"${ROOT}/pants.ini" ${F:-pants.ini} //:pants.ini “pants.ini”',
      '"${ROOT}/pants.toml" ${F:-pants.toml} //:pants.toml “pants.toml”',
    ],
    [
      'mypants.ini old-pants.ini x.pants.ini pants.ini.bak pants.init pants_ini pants.ini~ épants.ini',
      undefined,
    ],
    ['https://example.test/repo/pants.ini elsewhere/pants.ini', undefined],
  ])('--update-references on %s', (before, after = before) => {
    const folder = makeCheckout({ 'pants.ini': INI, 'pants.ci.ini': INI, 'docs/notes.txt': before });
    expect(ini2toml(folder, ['.', '--update-references']).status).toBe(0);
    expect(read(folder, 'docs/notes.txt')).toBe(after);
  });

  test('keep every other byte, and their permissions', () => {
    const text = (name: string) => `\xff caf\xe9\r\n\tls ${name}  \r`;
    const wide = (name: string) => Buffer.from(`\uFEFF# See ${name}`, 'utf16le');
    const folder = makeFolder({
      'pants.ini': INI,
      'run.sh': Buffer.from(text('pants.ini'), 'latin1'),
      'run.ps1': wide('pants.ini'),
    });
    chmodSync(join(folder, 'run.sh'), 0o750);
    ini2toml(folder, ['--update-references']);
    expect(snapshot(folder)).toMatchObject({
      'run.sh': `executable: ${text('pants.toml')}`,
      'run.ps1': wide('pants.toml').toString('latin1'),
    });
    expect(statSync(join(folder, 'run.sh')).mode & 0o777).toBe(0o750);
  });

  test('stay in the launcher, binaries, changelogs and INI files', () => {
    const kept = {
      pants: '#!/bin/sh\n[ -f pants.toml ] || cat pants.ini\n',
      'tool.bin': '\0pants.ini',
      'CHANGELOG.md': 'Added pants.ini',
      'src/notes/1.25.x.rst': 'Added pants.ini',
      'pants.ci.ini': '# Extends pants.ini\n',
    };
    const folder = makeCheckout({ 'pants.ini': INI, 'history.py': '# pants.ini', ...kept });
    const { references } = reportOf(folder, ['pants.ini', '--update-references']);
    expect(snapshot(folder)).toMatchObject({ ...kept, 'history.py': '# pants.toml' });
    expect(references.filter(({ status }) => status === 'kept').map(({ file }) => file)).toEqual([
      'CHANGELOG.md',
      'pants',
      'pants.ci.ini',
      'src/notes/1.25.x.rst',
    ]);
  });

  test('in a new TOML change in comments, but a value is an obstacle, so that it stays proved', () => {
    const folder = makeFolder({
      'pants.ini': "[GLOBAL]\n# See pants.a.ini, pants.b.ini\nfiles: ['pants.b.ini']\n",
      'pants.a.ini': INI,
      'pants.b.ini': INI,
    });
    const { references } = reportOf(folder, ['.', '--update-references']);
    expect(read(folder, 'pants.toml')).toBe(
      '[GLOBAL]\n# See pants.a.toml, pants.b.ini\nfiles = ["pants.b.ini"]\n',
    );
    expect(references).toMatchObject([
      { file: 'pants.ini', line: 3, status: 'kept', rule: 'config-value' },
      { file: 'pants.toml', status: 'updated' },
      { file: 'pants.toml', status: 'kept' },
    ]);
  });

  test('to a file that failed stay, as does that file', () => {
    const folder = makeCheckout({
      'good/pants.ini': INI,
      'good/README': 'pants.ini ../bad/pants.ini',
      'bad/pants.ini': 'broken',
      'bad/README': 'pants.ini',
      README: 'good/pants.ini bad/pants.ini $X/pants.ini',
    });
    expect(ini2toml(folder, ['.', '--update-references', '--delete-ini']).status).toBe(2);
    expect(snapshot(folder)).toEqual({
      'good/pants.toml': TOML,
      'good/README': 'pants.toml ../bad/pants.ini',
      'bad/pants.ini': 'broken',
      'bad/README': 'pants.ini',
      README: 'good/pants.toml bad/pants.ini $X/pants.ini',
    });
  });

  test("in a Node program's code are left to the codemod, and hold back the others", () => {
    const files = { 'app.ini': 'a', 'main.js': "read('app.ini')", Dockerfile: 'COPY app.ini .' };
    const folder = makeFolder(files);
    const { stderr } = ini2toml(folder, ['--dialect', 'node', '--update-references', 'app.ini']);
    expect(stderr).toMatch(/main.js:1: .*Run the ini-calls codemod/s);
    expect(snapshot(folder)).toMatchObject(files);
  });
});

describe('what would break the build', () => {
  const pinned = (version: string) => `[GLOBAL]\npants_version: ${version}\n`;

  test.each([
    ['1.25.0', true],
    ['1.7.0rc1', true],
    ['0.0.63', true],
    ['1.26.0.dev1', false],
    ['1.100.0', false],
    ['2.0.0', false],
  ])('Pants %s is too old: %s', (version, isOld) => {
    const report = reportOf(makeFolder({ 'pants.ini': pinned(version) }));
    expect({ ok: report.ok, warns: codesOf(report).includes('old-pants-version') }).toEqual({
      ok: true,
      warns: isOld,
    });
  });

  test('under an old Pants, --delete-ini needs --force, for overlays too', () => {
    const folder = makeFolder({
      'pants.ini': '[DEFAULT]\nv: 1.20.0\npants_version: %(v)s\n',
      'pants.ci.ini': INI,
    });
    expect(ini2toml(folder, ['.', '--delete-ini']).status).toBe(2);
    expect(namesIn(folder)).toEqual(['pants.ci.ini', 'pants.ini']);
    expect(ini2toml(folder, ['.', '--delete-ini', '--force']).status).toBe(0);
    expect(namesIn(folder)).toEqual(['pants.ci.toml', 'pants.toml']);
  });

  test('a launcher that knows only pants.ini gets a warning', () => {
    const warningsWith = (pants: string) =>
      reportOf(makeFolder({ 'pants.ini': INI, pants })).files[0].diagnostics;
    expect(warningsWith('#!/bin/sh\ngrep pants_version pants.ini')).toMatchObject([
      { code: 'old-launcher', file: 'pants', line: 2 },
    ]);
    expect(warningsWith('#!/bin/sh\ngrep pants_version pants.toml pants.ini')).toEqual([]);
  });
});
