import { basename, dirname, join } from 'node:path';
import { error, type FileDiagnostic } from '../../../diagnostics/diagnostic';
import type { Checkouts } from '../../../files/checkouts';
import { lastCommitWith } from '../../../files/git';
import { ownCommand, quoteWord } from '../../../shell-words';
import { MAIN_INI, MAIN_TOML } from '../file-names';
import { configOfToml } from '../original';
import { pinOf } from '../target/pin';
import { compareReleases, type Targets, upgradeVersionOf } from '../target/targets';
import { LAST_PANTS_1 } from '../target/releases';

/** The upgrade works on the INI. This is the error for a main file that is TOML alone, and is not at the target. */
export function iniIsGoneError(
  toml: string,
  targets: Targets,
  checkouts: Checkouts,
): FileDiagnostic | undefined {
  const config = basename(toml) === MAIN_TOML ? configOfToml(checkouts.read(toml), targets) : undefined;
  const from = config && pinOf(config)?.version;
  if (!config || (from !== undefined && compareReleases(from, LAST_PANTS_1) > 0)) return undefined;
  const to = upgradeVersionOf(targets.given, from);
  if (from === to || (from === undefined && targets.given === undefined)) return undefined;

  const ini = checkouts.relative(join(dirname(toml), MAIN_INI));
  const commit = lastCommitWith(dirname(toml), MAIN_INI);
  const again = ownCommand([
    dirname(ini),
    '--upgrade',
    '--pants-version',
    to,
    '--update-references',
    '--delete-ini',
    '--force',
  ]);
  const hint = [
    `Bring ${MAIN_INI} back with its overlays, copy into it what you have changed in the TOML since, and upgrade again:`,
    commit ? `git checkout ${commit} -- ${quoteWord(ini)} && ${again}` : again,
  ];
  const message = `this ${from ? `pins Pants ${from}` : 'has no pin'}, and cannot be taken to ${to}, since the upgrade works on ${MAIN_INI}, which is gone`;
  return { file: toml, ...error('upgrade-blocked', message, hint.join('\n')) };
}
