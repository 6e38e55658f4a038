// Compares the package as setup.cfg describes it with the package that is left once the moved keys are gone.
import { diagnosticOf, refuse } from '../../../../../diagnostics/diagnostic';
import { refuseWrite, requireProof } from '../../../../../gate/gate';
import type { Proof } from '../../../../../types';
import { sidesOf } from '../../../option-tool/model/compare';
import { readIni } from '../../ini-readers';
import { PACKAGE } from '../releases';
import { READER } from '../sections';
import { backendFor, neededFeature } from './build-needs';
import { withoutImplied } from './build-system';
import { compareSettings, showValue } from './compare';
import { textLeft } from './division';
import { decideKeys, type Plan } from './key-decisions';
import { KEYS } from './keys';
import { mergeIni, mergeToml, setupRequiresOf, withIniDefaults } from './merge';
import type { Package } from './package';
import { declarationsIn } from './setup-cfg';
import type { Settings } from './values';

/** Pass `today`, the package before its [project] was extended, to compare all settings and not only moved keys. */
export function provePackage(plan: Plan, today?: Package): Proof {
  const { sources, base, table, moving, isPartial } = plan;
  const left = settingsLeft(plan);
  const { settings, faults } = table ? mergeToml(left, table, sources) : { settings: left, faults: [] };
  const before = today?.table
    ? mergeToml(base, today.table, sources).settings
    : withIniDefaults(base, sources);
  const own = new Map(
    [...moving].map(([name, { key, section }]) => [name, section?.name ?? key?.section ?? '']),
  );
  const proof = compareSettings(
    withoutBuildRequirements(before, plan),
    withoutBuildRequirements(settings, plan),
    own,
    isPartial && !today,
  );
  // If setup.cfg only adds options to an existing [project], faults in the other keys predate the migration.
  for (const [option, reason] of isPartial ? [] : faults) {
    const at = { value: '', line: table && plan.toml.source.lineAt(table.offset) };
    const section = KEYS.get(option)?.section ?? '';
    proof.differences.push({ section, option, reason, ...sidesOf(base.get(option), at, showValue) });
  }
  return proof;
}

/** Checks what a move changes besides the keys of setup.cfg: an existing [project], and [build-system]. */
export function checkMove(today: Package, after: Package): void {
  if (today.table) requireProof(provePackage(decideKeys(after), today));

  const [old, now] = [today.buildSystem, after.buildSystem];
  const isNew = !old.table && now.table !== undefined;
  // A package that already had [project] is built by a release that reads it, and needs no new minimum.
  const minimum = isNew || !today.table ? [`setuptools>=${neededFeature(decideKeys(today)).version}`] : [];
  const allowed = [...old.requires, ...minimum, ...setupRequiresOf(today.base)];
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

function settingsLeft(plan: Plan): Settings {
  const text = textLeft(plan);
  try {
    return mergeIni(plan.sources, declarationsIn(readIni(text, READER, PACKAGE.name)));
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
