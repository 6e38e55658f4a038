import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { error, type Place } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import type { Checkouts } from '../../../files/checkouts';
import { readFromHead } from '../../../files/git';
import { realPathOf } from '../../../files/links';
import { isWithin } from '../../../files/paths';
import { statIfAny } from '../../../files/read';
import type { Upgrade } from '../../upgrader';
import { LAUNCHER, LAUNCHER_COPY, MAIN_INI, MAIN_TOML } from '../file-names';
import { readLauncher, withoutComments } from '../repository/launcher';
import { readData } from './records';

const PYTHON_2 = /\bpython2(\.7)?\b/;

/**
 * Replaces the `./pants` of a build root if that cannot run the target. A launcher that is not a stock one is
 * replaced only with `--force`.
 */
export function upgradeLauncher(upgrade: Upgrade, force: boolean, checkouts: Checkouts): void {
  const { root, to } = upgrade;
  const path = join(root, LAUNCHER);
  const script = checkouts.read(path);
  if (script === undefined) return;
  const isOwn = !isStock(script);
  const fault = isOwn ? faultOf(path, script, to) : { cause: `does not read ${MAIN_TOML}`, place: {} };
  if (!fault) return;
  const block = (why: string, hint: string): void => {
    upgrade.blockers.push({
      file: path,
      ...error('upgrade-blocked', `this launcher ${fault.cause}; ${why}`, hint, fault.place),
    });
  };
  if (checkouts.isExcluded(path)) return block('it is excluded, so it is not replaced', 'Do not exclude it.');
  if (isOwn && !force) {
    const hint = `Make it take pants_version from ${MAIN_TOML} and run Python 3. --force replaces it with ours, and keeps a copy of yours unless git has one.`;
    return block('it is not an unchanged script from pantsbuild/setup, so it is not ours to replace', hint);
  }

  const before = checkouts.bytesOf(path);
  const copy =
    isOwn && !readFromHead(root, LAUNCHER)?.equals(before) ? keepCopy(upgrade, path, before) : undefined;
  const text = readData('launcher.sh');
  upgrade.rewrites.set(path, { file: { path, text, encoding: 'utf8' }, before });
  // The survey finds a linked launcher under its real path, and must see the new text there.
  const real = realPathOf(path);
  if (isWithin(real, checkouts.topOf(root)))
    checkouts.planned.set(real, { path: real, text, encoding: 'utf8' });
  upgrade.changes.push({
    file: path,
    line: 1,
    kind: 'launcher',
    reason: `the launcher ${fault.cause}${isOwn ? '' : `, so it cannot run Pants ${to}`}`,
    old: isOwn
      ? `your own script, which ${copy ? `is kept as ${copy}` : 'git has'}`
      : 'the script from pantsbuild/setup',
    new: 'one that installs the pinned Pants on Python 3',
  });
}

/** What an upgrade would do to the launcher of a build root. */
export function launcherFate(root: string, checkouts: Checkouts): 'kept' | 'replaced' | 'replaced by force' {
  const path = join(root, LAUNCHER);
  const script = checkouts.read(path);
  if (script === undefined) return 'kept';
  return isStock(script) ? 'replaced' : faultOf(path, script, '') ? 'replaced by force' : 'kept';
}

/** The reason why the repository's own launcher cannot run the target, if there is such a reason. */
function faultOf(path: string, script: string, to: string): { cause: string; place: Place } | undefined {
  const code = withoutComments(script);
  const python2 = /python3|\b3\.[6-8]\b/.test(code) ? -1 : code.search(PYTHON_2);
  const place =
    python2 >= 0 ? new Source(script, 'ini').placeAt(python2) : readLauncher(path, script).obstacle;
  if (!place) return undefined;
  const { line, column, sourceLine } = place;
  const cause =
    python2 >= 0
      ? `runs Python 2, and Pants ${to} needs Python 3.6 to 3.8`
      : `looks for the version only in ${MAIN_INI}`;
  return { cause, place: { line, column, sourceLine } };
}

/** Keeps a copy of the launcher under a name that no file has yet, and returns that name. */
function keepCopy({ root, rewrites }: Upgrade, launcher: string, bytes: Buffer): string {
  let path = join(root, LAUNCHER_COPY);
  for (let number = 2; statIfAny(path); number++) path = join(root, `${LAUNCHER_COPY}.${number}`);
  const origin = { path: launcher, stats: statSync(launcher), bytes, lines: undefined };
  rewrites.set(path, {
    file: { path, text: bytes.toString('latin1'), encoding: 'latin1' },
    before: undefined,
    origin,
  });
  return basename(path);
}

/**
 * Whether a script is a release of `pants` from pantsbuild/setup that predates TOML, whatever its line ends and
 * trailing spaces.
 */
function isStock(script: string): boolean {
  const bare = script
    .split('\n')
    .map((line) => line.trimEnd())
    .join('\n')
    .trimEnd();
  const digest = createHash('sha256').update(bare).digest('hex').slice(0, 32);
  return (JSON.parse(readData('stock-launchers.json')) as string[]).includes(digest);
}
