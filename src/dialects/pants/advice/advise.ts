import { note } from '../../../diagnostics/diagnostic';
import type { Draft, Verdict } from '../../dialect';
import type { Original, Placement } from '../original';
import type { Target } from '../target/target';
import { compareReleases, FIRST_WITH_TOML, readsToml, type Targets } from '../target/targets';
import { backendWarnings } from './backend-warnings';
import { choiceWarnings } from './choice-warnings';
import { oldPinWarning, otherPinWarning, pinnedMisreading } from './pin-warnings';
import { unknownNames, unknownNameWarnings } from './unknown-names';

/** The warnings and obstacles that the advice adds to a draft. */
type Advice = Pick<Draft, 'diagnostics' | 'notes' | 'obstacles' | 'needsForce'>;

/** Warns of the names that the target will refuse. Names are checked only if the user or the pin names a release. */
export function adviseOnNames({ config, pin }: Original, placement: Placement, targets: Targets): Advice {
  const version = targets.given ?? (pin && readsToml(pin.version) ? pin.version : undefined);
  if (version === undefined) return { diagnostics: [] };
  const target = targets.forPin(version);
  const main = placement.neighbours.main?.config;
  const diagnostics = unknownNameWarnings(config, main, target, (holds) =>
    targets.lastBefore(version, holds),
  );
  if (target.facts.knowsNames) {
    const backends = backendWarnings(config, placement, target);
    return { diagnostics: [...diagnostics, ...backends, ...choiceWarnings(config, target)] };
  }
  const message = `names were not checked for ${target.facts.name}, and types are those of ${target.catalogue.name}`;
  const hint =
    'To check them, run "pants help-all > options.json" there, and add --known-options options.json.';
  return { diagnostics, notes: [note('names-unchecked', message, hint)] };
}

/** Advises on a pin that differs from the target. `verifyUnder` checks the new TOML as another release reads it. */
export function adviseOnPin(
  { config, pin }: Original,
  placement: Placement,
  targets: Targets,
  verifyUnder: (target: Target) => Verdict,
): Advice {
  const { given } = targets;
  // An overlay's own pin does not help if the launcher takes an old pin from the main file.
  const old = [pin, placement.pin].find((it) => it && !readsToml(it.version));
  if (old) {
    const refused = given === undefined ? unknownNames(config, targets.of(FIRST_WITH_TOML)).length : 0;
    return { diagnostics: [], obstacles: [oldPinWarning(old, given, refused)] };
  }
  if (!pin || given === undefined || targets.of(given) === targets.of(pin.version))
    return { diagnostics: [] };
  const order = compareReleases(pin.version, given);
  return {
    diagnostics: order === 0 ? [] : [otherPinWarning(pin, given, order < 0)],
    needsForce: pinnedMisreading(pin, verifyUnder(targets.of(pin.version))),
  };
}
