// Compares the package as setup.cfg describes it with the package that is left once the moved keys are gone.
import { diagnosticOf, refuse } from '../../../../../diagnostics/diagnostic';
import { refuseWrite, requireProof } from '../../../../../gate/gate';
import { emptyProof } from '../../../../../proof';
import type { Proof } from '../../../../../types';
import { readIni } from '../../ini-readers';
import { PACKAGE } from '../releases';
import { READER } from '../sections';
import { backendFor, neededFeature } from './build-needs';
import { withoutImplied } from './build-system';
import { compareSettings, sidesOf } from './compare';
import { keptLinesOf, textLeft } from './division';
import { declarationsThat, type KeyDecisions, decideKeys } from './key-decisions';
import { KEYS } from './keys';
import { mergeIni, mergeToml, withIniDefaults } from './merge';
import type { Package } from './package';
import { declarationsIn } from './setup-cfg';
import type { Settings } from './values';

/** Pass `today`, the package before its [project] was extended, to compare all settings and not only moved keys. */
export function provePackage(pack: Package, decisions: KeyDecisions, proof: Proof, today?: Package): void {
  const { sources, base, table } = pack;
  const left = settingsLeft(pack, decisions);
  const { settings, faults } = table ? mergeToml(left, table, sources) : { settings: left, faults: [] };
  const before = today?.table
    ? mergeToml(base, today.table, sources).settings
    : withIniDefaults(base, sources);
  const own = new Map(
    declarationsThat('moves', decisions).map(({ key, section }) => [
      key?.name ?? '',
      section?.name ?? key?.section ?? '',
    ]),
  );
  compareSettings(
    withoutBuildRequirements(before, pack),
    withoutBuildRequirements(settings, pack),
    own,
    decisions.isPartial && !today,
    proof,
  );
  // If setup.cfg only adds options to an existing [project], faults in the other keys predate the migration.
  for (const [key, reason] of decisions.isPartial ? [] : faults) {
    const at = { value: '', line: table && pack.toml.source.lineAt(table.offset) };
    proof.differences.push({
      section: KEYS.get(key)?.section ?? '',
      option: key,
      reason,
      ...sidesOf(base.get(key), at),
    });
  }
}

/** Checks what a move changes besides the keys of setup.cfg: an existing [project], and [build-system]. */
export function checkMove(today: Package, after: Package): void {
  const proof = emptyProof();
  if (today.table) provePackage(after, decideKeys(after), proof, today);
  requireProof(proof);

  const [old, now] = [today.buildSystem, after.buildSystem];
  const isNew = !old.table && now.table !== undefined;
  // A package that already had [project] is built by a release that reads it, and needs no new minimum.
  const minimum =
    isNew || !today.table ? [`setuptools>=${neededFeature(today, decideKeys(today)).version}`] : [];
  const value = today.base.get('setup_requires')?.value;
  const allowed = [...old.requires, ...minimum, ...(Array.isArray(value) ? (value as string[]) : [])];
  const [lost] = withoutImplied([...old.requires, ...minimum], now.requires);
  const [added] = withoutImplied(now.requires, allowed);
  if (lost ?? added) refuseWrite(`[build-system] would ${lost ? `not require ${lost}` : `require ${added}`}`);
  const keys = isNew ? ['requires', 'build-backend'] : [...(old.table?.entries.keys() ?? [])];
  if (
    now.backend !== (isNew ? backendFor(today) : old.backend) ||
    (now.table?.entries.size ?? 0) > keys.length
  )
    refuseWrite('[build-system] would name another backend');
}

function settingsLeft({ tree, sources }: Package, decisions: KeyDecisions): Settings {
  const text = textLeft(tree, keptLinesOf(tree, declarationsThat('stays', decisions)));
  try {
    return mergeIni(sources, declarationsIn(readIni(text, READER, PACKAGE.name)));
  } catch (thrown) {
    const { format, line, column, sourceLine } = diagnosticOf(thrown);
    refuse(
      'unproved',
      'this must stay in setup.cfg, and it depends on a line that moves',
      'Write its value without references, and do not indent the key.',
      { format, line, column, sourceLine },
    );
  }
}

/** Removes the entries of `setup_requires` that [build-system] covers, since they are not lost by moving there. */
function withoutBuildRequirements(settings: Settings, { buildSystem }: Package): Settings {
  const given = settings.get('setup_requires');
  if (!Array.isArray(given?.value)) return settings;
  const value = withoutImplied(given.value as string[], buildSystem.requires);
  return new Map([...settings, ['setup_requires', { ...given, value }]]);
}
