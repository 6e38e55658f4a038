// The TOML must mean the same to the releases that a project runs as it does to the newest releases.
import { basename } from 'node:path';
import { type FileDiagnostic, type Place, warning } from '../../../diagnostics/diagnostic';
import { groupBy } from '../../../groups';
import { compareVersions, isBefore } from '../../../versions';
import type { PythonVersion } from '../target/pythons';
import type { Hold, Target } from '../target/target';
import type { Tool } from '../tools/tool';
import type { Need } from '../tools/writer';

const MOST_FAULTS = 2;

/** Whether the project runs a release of a tool that parses all of pyproject.toml with Python's faulty `toml` library. */
export function hasTomlLibrary({ firstWithSoundToml }: Tool, target: Target): boolean {
  return firstWithSoundToml !== undefined && target.holdsBefore(firstWithSoundToml).length > 0;
}

/** The pins and Pythons that keep a project from meeting a need. Of the Pythons in one file, the oldest stands for all. */
export function holdsAgainst({ release, runsOn }: Need, target: Target): Hold[] {
  const holds = target.holdsBefore(release);
  if (!runsOn) return holds;
  const tooOld = runsOn.pythons
    .filter(({ version }) => isBefore(version, release.needsPython ?? '0'))
    .sort((a, b) => compareVersions(a.version, b.version));
  const files = [...groupBy(tooOld, ({ source }) => source.file.path).values()];
  return [
    ...holds.filter((hold) => 'pin' in hold && !runsOn.ignoresPins),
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
      .flatMap((need) => holdsAgainst(need, target).map((hold) => ({ need, hold })))
      .sort((a, b) => compareVersions(b.need.release.version, a.need.release.version));
    const groups = groupBy(unmet, ({ need: { place, release, isImmediate, fault }, hold }) =>
      JSON.stringify(place ? [place.line, fault] : [release.packageName, isImmediate, placeOf(hold)]),
    );
    return [...groups.values()].map((group) => {
      const [{ need, hold }] = group as [(typeof group)[0]];
      const faults = [...new Set(group.map((it) => it.need.fault))].slice(0, MOST_FAULTS).join(', and ');
      return { isHarm: need.isImmediate === true, diagnostic: explain(need, hold, faults, output) };
    });
  });
  const those = (isHarm: boolean): FileDiagnostic[] =>
    found.flatMap((it) => (it.isHarm === isHarm ? it.diagnostic : []));
  return { obstacles: those(false), harms: those(true) };
}

function placeOf(hold: Hold): Place & { file: string } {
  const [source, offset] =
    'pin' in hold ? [hold.pin.source, hold.pin.constraintStart] : [hold.python.source, hold.python.offset];
  return { file: source.file.path, ...source.placeAt(offset) };
}

function explain(
  { release, runsOn, place, remedy = '' }: Need,
  hold: Hold,
  faults: string,
  output: string,
): FileDiagnostic {
  const { name, version, needsPython, packageName } = release;
  const { file, ...placeOfHold } = placeOf(hold);
  const [cause, edit] =
    'pin' in hold
      ? [`pins ${name} ${hold.pin.constraint.replace(/^=+\s*/, '')}`, `Move to ${name} ${version} or later.`]
      : [
          `${runsOn ? `runs ${name} itself on` : 'allows'} Python ${hold.python.version}, which can install only an old ${name}`,
          runsOn?.remedy ?? `Move to Python ${needsPython} or later, or require ${packageName}>=${version}.`,
        ];
  const hint = `${edit} ${remedy}`.trimEnd();
  if (!place) {
    const message = `this ${cause}, and ${output} needs ${version} or later: an older release ${faults}`;
    return { file, ...warning('old-tool', message, hint, placeOfHold) };
  }
  const message = `${basename(file)}:${placeOfHold.line} ${cause}, and a release before ${version} ${faults}; ${output} says what a later one reads here`;
  return warning('old-tool', message, hint, place);
}
