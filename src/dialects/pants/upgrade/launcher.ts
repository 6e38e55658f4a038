import { createHash } from 'node:crypto';
import { error, type FileDiagnostic } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import type { FileChange } from '../../upgrader';
import { MAIN_INI, MAIN_TOML } from '../file-names';
import { readLauncher, withoutComments } from '../repository/launcher';
import { readData } from './records';

const PYTHON_2 = /\bpython2(\.7)?\b/;

/** What the upgrade does about the `./pants` script of a build root. */
export function upgradeLauncher(
  path: string,
  script: string,
  to: string,
): { text: string; change: FileChange } | { blocker: FileDiagnostic } | undefined {
  if (isStock(script)) {
    const reason = `the launcher does not read ${MAIN_TOML}, so it cannot run Pants ${to}`;
    const change: FileChange = {
      file: path,
      line: 1,
      kind: 'launcher',
      reason,
      old: 'the script from pantsbuild/setup',
      new: 'one that installs the pinned Pants on Python 3',
    };
    return { text: readData('launcher.sh'), change };
  }
  const code = withoutComments(script);
  const python2 = /python3|\b3\.[6-8]\b/.test(code) ? -1 : code.search(PYTHON_2);
  const place =
    python2 >= 0 ? new Source(script, 'ini').placeAt(python2) : readLauncher(path, script).obstacle;
  if (!place) return undefined;
  const { line, column, sourceLine } = place;
  const message = `this launcher ${python2 >= 0 ? `runs Python 2, and Pants ${to} needs Python 3.6 to 3.8` : `looks for the version only in ${MAIN_INI}`}; it is not an unchanged script from pantsbuild/setup, so it is not ours to replace`;
  const hint = `Make it take pants_version from ${MAIN_TOML} and run Python 3. Or use ours, which is ${__dirname}/data/launcher.sh.`;
  return {
    blocker: { file: path, ...error('upgrade-blocked', message, hint, { line, column, sourceLine }) },
  };
}

/** Whether it is a version of `pants` in pantsbuild/setup from before TOML, whatever its line ends and trailing spaces. */
function isStock(script: string): boolean {
  const bare = script
    .split('\n')
    .map((line) => line.trimEnd())
    .join('\n')
    .trimEnd();
  const digest = createHash('sha256').update(bare).digest('hex').slice(0, 32);
  return (JSON.parse(readData('stock-launchers.json')) as string[]).includes(digest);
}
