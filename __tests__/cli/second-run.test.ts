import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { readFlags, taskOf } from '../../src/cli/arguments';
import { runTask } from '../../src/run/run-task';
import { codesOf, INI, ini2toml, makeCheckout } from '../support/cli';
import { namesIn, read, snapshot, writeFiles } from '../support/folders';

const UPGRADE = ['--upgrade', '--update-references'];
const OLD_PANTS = '[GLOBAL]\npants_version: 1.3.0\n';

function makeRoots() {
  return makeCheckout(
    Object.fromEntries(
      ['a', 'b', 'c'].flatMap((root) => [
        [`${root}/pants.ini`, OLD_PANTS],
        [`${root}/README.md`, 'See pants.ini.\n'],
      ]),
    ),
  );
}

/** Runs a command in this process, and lets `meanwhile` act when it has done some steps of an activity. */
function runPaused(args: string[], activity: string, done: number, meanwhile: () => void) {
  const work = runTask(taskOf(readFlags(args)));
  let wasPaused = false;
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) {
      expect(wasPaused).toBe(true);
      return step.value;
    }
    if (step.value.activity !== activity || step.value.done !== done) continue;
    meanwhile();
    wasPaused = true;
  }
}

test.each([
  ['Surveying', 0, ['--delete-ini']],
  ['Writing', 2, ['--delete-ini']],
  ['Writing', 2, []],
  ['Renaming', 1, ['--delete-ini']],
])('a run that is paused at %s %i keeps the work of a second run with %j', (activity, done, flags) => {
  const folder = makeRoots();
  let finished;
  const report = runPaused([folder, ...UPGRADE, ...flags], activity, done, () => {
    expect(ini2toml(folder, ['.', ...UPGRADE, ...flags]).status).toBe(0);
    finished = snapshot(folder);
  });
  expect(codesOf(report)).toContain('file-changed');
  expect(snapshot(folder)).toEqual(finished);
});

test('an edit during an upgrade survives, and all else is put back', () => {
  const folder = makeRoots();
  const before = snapshot(folder);
  const edit = { 'c/README.md': 'Mine: pants.ini.\n' };
  const report = runPaused([folder, ...UPGRADE, '--delete-ini'], 'Renaming', 1, () =>
    writeFiles(folder, edit),
  );
  expect([report.exitCode, snapshot(folder)]).toEqual([2, { ...before, ...edit }]);
});

test.each([
  ['the INI', 'Writing', { 'pants.ini': `${INI}new: 1\n` }],
  ['the TOML', 'Writing', { 'pants.toml': '# Mine.\n' }],
  ['the INI', 'Renaming', { 'pants.ini': `${INI}new: 1\n` }],
  ['the TOML', 'Renaming', { 'pants.toml': '# Mine.\n' }],
])('the INI stays where %s changes before %s', (_, activity, edit) => {
  const folder = makeCheckout({ 'pants.ini': INI, 'README.md': 'See pants.ini.\n' });
  const report = runPaused([folder, '--update-references', '--delete-ini'], activity, 0, () =>
    writeFiles(folder, edit),
  );
  expect(report.exitCode).toBe(2);
  expect(snapshot(folder)).toMatchObject({ 'pants.ini': INI, ...edit });
});

test('a run that writes clears the temporary files of dead runs, and leaves those of live ones', () => {
  const [dead, live] = [spawnSync(process.execPath, ['-e', '']).pid, process.pid].map(
    (id) => `.ini2toml-${id}-x1.tmp`,
  );
  const folder = makeCheckout({
    'pants.ini': INI,
    [dead]: '',
    [`ci/${dead}`]: '',
    [live]: 'cat pants.ini\n',
  });
  ini2toml(folder, ['--dry-run']);
  expect(read(join(folder, dead))).toBe('');
  expect(ini2toml(folder, ['--delete-ini']).status).toBe(0);
  expect(namesIn(folder)).toEqual([live, 'pants.toml']);
});
