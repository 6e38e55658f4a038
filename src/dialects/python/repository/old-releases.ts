// The TOML must mean the same to the releases that a project runs as it does to the newest releases.
import { basename } from 'node:path';
import { type FileDiagnostic, type Place, warning } from '../../../diagnostics/diagnostic';
import { groupBy } from '../../../groups';
import { compareVersions, isBefore } from '../../../versions';
import type { PythonVersion } from '../target/pythons';
import type { Restriction, Target } from '../target/target';
import type { Tool } from '../tools/tool';
import type { Need } from '../tools/writer';

const MOST_FAULTS = 2;

/** Whether the project runs a release of a tool that parses all of pyproject.toml with Python's faulty `toml` library. */
export function hasTomlLibrary({ firstWithSoundToml }: Tool, target: Target): boolean {
  return firstWithSoundToml !== undefined && target.restrictionsBefore(firstWithSoundToml).length > 0;
}

/** The pins and Pythons that keep a project from meeting a need. Of the Pythons in one file, the oldest stands for all. */
export function restrictionsAgainst({ release, runsOn }: Need, target: Target): Restriction[] {
  const restrictions = target.restrictionsBefore(release);
  if (!runsOn) return restrictions;
  const tooOld = runsOn.pythons
    .filter(({ version }) => isBefore(version, release.needsPython ?? '0'))
    .sort((a, b) => compareVersions(a.version, b.version));
  const files = [...groupBy(tooOld, ({ source }) => source.file.path).values()];
  return [
    ...restrictions.filter((restriction) => 'pin' in restriction && !runsOn.ignoresPins),
    ...files.map(([oldest]) => ({ python: oldest as PythonVersion })),
  ];
}

/**
 * Reports each pin or Python that keeps the project from the releases that a move needs, once. `harms` come about as
 * soon as the TOML is written, and `obstacles` only once the INI is gone.
 */
export function unmetNeeds(
  needs: Map<Tool, Need[]>,
  target: Target,
): Record<'obstacles' | 'harms', FileDiagnostic[]> {
  const found = [...needs].flatMap(([{ output }, all]) => {
    const unmet = all
      .flatMap((need) => restrictionsAgainst(need, target).map((restriction) => ({ need, restriction })))
      .sort((a, b) => compareVersions(b.need.release.version, a.need.release.version));
    const groups = groupBy(unmet, ({ need: { place, release, isImmediate, fault }, restriction }) =>
      JSON.stringify(place ? [place.line, fault] : [release.packageName, isImmediate, placeOf(restriction)]),
    );
    return [...groups.values()].map((group) => {
      const [{ need, restriction }] = group as [(typeof group)[0]];
      const faults = [...new Set(group.map((it) => it.need.fault))].slice(0, MOST_FAULTS).join(', and ');
      return { isHarm: need.isImmediate === true, diagnostic: explain(need, restriction, faults, output) };
    });
  });
  const those = (isHarm: boolean): FileDiagnostic[] =>
    found.flatMap((it) => (it.isHarm === isHarm ? it.diagnostic : []));
  return { obstacles: those(false), harms: those(true) };
}

function placeOf(restriction: Restriction): Place & { file: string } {
  const [source, offset] =
    'pin' in restriction
      ? [restriction.pin.source, restriction.pin.constraintStart]
      : [restriction.python.source, restriction.python.offset];
  return { file: source.file.path, ...source.placeAt(offset) };
}

function explain(
  { release, runsOn, place, remedy = '' }: Need,
  restriction: Restriction,
  faults: string,
  output: string,
): FileDiagnostic {
  const { name, version, needsPython, packageName } = release;
  const { file, ...placeOfRestriction } = placeOf(restriction);
  const [cause, edit] =
    'pin' in restriction
      ? [
          `pins ${name} ${restriction.pin.constraint.replace(/^=+\s*/, '')}`,
          `Move to ${name} ${version} or later.`,
        ]
      : [
          `${runsOn ? `runs ${name} itself on` : 'allows'} Python ${restriction.python.version}, which can install only an old ${name}`,
          runsOn?.remedy ?? `Move to Python ${needsPython} or later, or require ${packageName}>=${version}.`,
        ];
  const hint = `${edit} ${remedy}`.trimEnd();
  if (!place) {
    const message = `this ${cause}, and ${output} needs ${version} or later: an older release ${faults}`;
    return { file, ...warning('old-tool', message, hint, placeOfRestriction) };
  }
  const message = `${basename(file)}:${placeOfRestriction.line} ${cause}, and a release before ${version} ${faults}; ${output} says what a later one reads here`;
  return warning('old-tool', message, hint, place);
}
