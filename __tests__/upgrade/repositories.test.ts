import { createHash } from 'node:crypto';
import { chmodSync, cpSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { codesOf, git, ini2toml, jscodeshift, makeCheckout, reportOf, runProgram } from '../support/cli';
import { makeFolder, namesIn, read, ROOT, snapshot, writeFiles } from '../support/folders';

const FINISH = ['.', '--upgrade', '--update-references', '--delete-ini'];
const OLD = '[GLOBAL]\npants_version: 1.3.0\n\n[scala-platform]\nversion: 2.12\n';
const OVERLAY = '[compile.zinc]\nworker_count: 1\n';
const OLD_LAUNCHER = '#!/bin/sh\nV=$(grep pants_version pants.ini)\nexec python2.7 run "$@"\n';

/** A copy of the built command that takes OLD_LAUNCHER for a stock one, since the real ones are not ours to copy. */
function commandWithOwnStock(change: (dist: string) => void = () => undefined) {
  const home = makeFolder();
  cpSync(join(ROOT, 'dist'), join(home, 'dist'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(home, 'node_modules'));
  const digest = createHash('sha256').update(OLD_LAUNCHER.trimEnd()).digest('hex').slice(0, 32);
  writeFiles(home, { 'dist/data/stock-launchers.json': JSON.stringify([digest]) });
  change(join(home, 'dist'));
  return (folder: string, args: string[]) =>
    runProgram(process.execPath, [join(home, 'dist/ini2toml.js'), ...args], folder);
}

test('one command upgrades a build root, a dry run shows the same, and a second run changes nothing', () => {
  const files = {
    'pants.ini': OLD,
    'pants.ci.ini': OVERLAY,
    'ci.sh': './pants --config-override=pants.ci.ini test ::\n',
  };
  const [folder, patched] = [makeCheckout(files), makeCheckout(files)];
  const { upgrades, ...report } = reportOf(folder, FINISH);
  expect(upgrades).toMatchObject([{ root: '.', from: '1.3.0', to: '1.26.0' }]);
  expect(upgrades[0].changes.map(({ file, line, kind }) => `${file}:${line} ${kind}`)).toEqual([
    'pants.ini:2 pin',
    'pants.ini:4 renamed',
    'pants.ci.ini:1 renamed',
    'ci.sh:1 config-override',
  ]);
  expect(codesOf(report)).toEqual(['next-step']);
  expect(read(folder, 'ci.sh')).toBe('./pants --pants-config-files=pants.ci.toml test ::\n');
  git(patched, ['apply'], ini2toml(patched, [...FINISH, '--dry-run']).stdout);
  expect(snapshot(patched)).toEqual(snapshot(folder));
  expect([ini2toml(folder, FINISH).status, snapshot(folder)]).toEqual([0, snapshot(patched)]);
});

test('the report leads with the changes of meaning, and ends with what to try', () => {
  expect(ini2toml(makeCheckout({ 'pants.ini': OLD }), FINISH).stderr).toMatch(
    /^Upgraded from Pants 1.3.0 to 1.26.0. No proof covers.*\[scala-platform\] -> \[scala\].*proved identical to the upgraded INI.*list ::\n$/s,
  );
});

test('an INI that is kept gets the same edits, so the check passes', () => {
  const folder = makeCheckout({ 'pants.ini': OLD });
  ini2toml(folder, ['--upgrade']);
  expect(read(folder, 'pants.ini')).toBe(OLD.replace('1.3.0', '1.26.0').replace('-platform', ''));
  expect(ini2toml(folder, ['--check']).status).toBe(0);
});

test('a stock launcher is replaced whatever its line ends, and stays a program', () => {
  const folder = makeCheckout({ 'pants.ini': OLD, pants: OLD_LAUNCHER.replaceAll('\n', ' \r\n') });
  chmodSync(join(folder, 'pants'), 0o755);
  expect(commandWithOwnStock()(folder, FINISH).status).toBe(0);
  expect(snapshot(folder).pants).toBe(
    `executable: ${read(ROOT, 'src/dialects/pants/upgrade/data/launcher.sh')}`,
  );
});

test('any other old launcher leaves the build root as it is, unless forced', () => {
  const folder = makeCheckout({ 'pants.ini': OLD, 'pants.ci.ini': OVERLAY, pants: OLD_LAUNCHER });
  const before = snapshot(folder);
  const report = reportOf(folder, ['.', '--upgrade']);
  expect([report.exitCode, report.upgrades, snapshot(folder)]).toEqual([2, [], before]);
  expect(report.diagnostics).toMatchObject([{ code: 'upgrade-blocked', file: 'pants', line: 3 }]);
  expect(ini2toml(folder, [...FINISH, '--force']).status).toBe(0);
  expect(namesIn(folder)).toEqual(['pants', 'pants.ci.toml', 'pants.orig', 'pants.toml']);
});

test('a broken overlay leaves every file as it was', () => {
  const folder = makeCheckout({ 'pants.ini': OLD, 'pants.ci.ini': '[a]\nb' });
  const before = snapshot(folder);
  expect([ini2toml(folder, FINISH).status, snapshot(folder)]).toEqual([2, before]);
});

test('so does a write that fails after others have succeeded', () => {
  const script = `./pants --config-override=pants.ci.ini\n${'# padding\n'.repeat(9000)}`;
  const folder = makeCheckout({ 'pants.ini': OLD, 'pants.ci.ini': OVERLAY, 'ci.sh': script });
  const before = snapshot(folder);
  const command = `trap '' XFSZ; ulimit -f 16; "${process.execPath}" "${ROOT}/dist/ini2toml.js" ${FINISH.join(' ')}`;
  const { status, stderr } = runProgram('sh', ['-c', command], folder);
  expect([status, snapshot(folder)]).toEqual([2, before]);
  expect(stderr).toContain('every file is as it was');
});

test('what only a person can do is named by file and line', () => {
  const folder = makeCheckout({
    'pants.ini': "[GLOBAL]\npants_version: 1.3.0\npythonpath: ['plugins']\nbackend_packages: +['shop']\n",
    'plugins/shop/register.py': '',
    'src/BUILD': "# source_root('a')\nsource_root('src')\npython_library(sources=globs('*.py'))\n",
    'ci.sh': 'PANTS_CONFIG_FILES=a\nPANTS_CONFIG_OVERRIDE=b\n',
  });
  const placesFor = (...flags: string[]) =>
    reportOf(folder, [...FINISH, '--dry-run', ...flags]).diagnostics.flatMap(({ code, file, line }) =>
      line ? `${code} ${file}:${line}` : [],
    );
  const places = ['own-plugin pants.ini:4', 'build-symbol src/BUILD:2', 'upgrade-by-hand ci.sh:2'];
  expect(placesFor()).toEqual(places);
  expect(placesFor('--pants-version', '1.30.4')).toEqual(places);
});

test('without the flag, a refusal names it, and none of its data is read', () => {
  const run = commandWithOwnStock((dist) => rmSync(join(dist, 'data'), { recursive: true }));
  const folder = makeCheckout({ 'pants.ini': OLD });
  expect(run(folder, ['.', '--delete-ini'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--upgrade'),
  });
  expect(run(folder, ['.']).status).toBe(0);
});

test.each([[['--pants-version', '2.17.1']], [['--check']], [['--dialect', 'node']]])(
  'with %j the flag is a usage error',
  (flags) => {
    expect(
      codesOf(reportOf(makeFolder({ 'pants.ini': OLD, 'app.ini': '' }), ['--upgrade', ...flags])),
    ).toEqual(['usage']);
  },
);

test('the transform takes the option', () => {
  const folder = makeFolder({ 'pants.ini': OLD, 'pants.ci.ini': OVERLAY });
  expect(jscodeshift(folder, 'pants-ini.ts', ['--extensions=ini', '--upgrade=true', '.']).status).toBe(0);
  expect(read(folder, 'pants.toml') + read(folder, 'pants.ci.toml')).toMatch(
    /1\.26\.0.*\[scala\].*\[compile\.rsc\]/s,
  );
});
