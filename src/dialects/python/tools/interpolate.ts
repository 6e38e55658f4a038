// configparser's replacing of `%%` and `%(name)s`, for the tools that leave it switched on.
import { refuse } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import { expandIni } from '../../../ini/interpolation';
import { LIMITS, refuseInterpolatedSize } from '../../../limits';
import type { IniEntry } from './ini-readers';

/** `configparser` follows references this deep. */
const DEEPEST_REFERENCE = 10;

/** Replaces `%%` and `%(name)s` in an entry. `entries` are the options of its section, which a name may refer to. */
export type Interpolate = (entry: IniEntry, entries: Map<string, IniEntry>) => string;

/** Makes the interpolation for one file. `failure` tells the user what the tool does about a bad `%`. */
export function interpolator(source: Source, failure: string, keepsCase = false): Interpolate {
  let budget: number = LIMITS.evaluatedSize;
  return ({ option, text }, entries) => {
    const fail = (problem: string): never =>
      refuse(
        'unreadable-option',
        `${failure}, because in ${option.name} ${problem}`,
        'Write %% for a percent sign.',
        source.placeAt(option.lines[0].offset),
      );
    const expand = (template: string, depth: number): string => {
      if (depth > DEEPEST_REFERENCE && template.includes('%'))
        fail('the references go too deep, or round in a circle');
      const lookUp = (lowerCase: string, written: string): string => {
        const name = keepsCase ? written : lowerCase;
        const found = entries.get(name)?.text ?? fail(`%(${name})s is not defined`);
        if ((budget -= found.length + 1) < 0) refuseInterpolatedSize(source.placeAt(option.lines[0].offset));
        return expand(found, depth + 1);
      };
      return expandIni(template, { lookUp, fail });
    };
    return expand(text, 1);
  };
}
