import { type Place, refuse, refusingAt } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import { spellArray } from './array';
import { spellExact } from './exact-string';
import type { OptionDraft, Spelling } from './option-draft';
import { spellPython } from './python-string';
import { spellScalar } from './scalar';

/** One way to write an option. */
export interface Rung {
  /** Returns nothing if this rung does not apply to the value. */
  spell(draft: OptionDraft): Spelling | undefined;
  /** Whether the value is no TOML string. */
  isNative?: boolean;
  /** Whether this rung writes the INI's exact text, with its references. */
  isExact?: boolean;
  /** Whether this rung writes out references that the rungs above it keep. */
  inlines?: boolean;
}

/** From the most idiomatic to the most literal. */
export const PANTS_1_RUNGS: Rung[] = [
  { spell: spellScalar, isNative: true },
  { spell: spellArray, isNative: true },
  { spell: (draft) => spellPython(draft, false) },
  { spell: (draft) => spellPython(draft, true) },
  { spell: spellExact, isExact: true },
];

/** An option, and the rung that it is on. Few options leave the top, so a rung is spelled only when asked for. */
export class Ladder {
  position: number;
  private readonly place: () => Place;
  /** `null` for a rung that does not fit. */
  private readonly spellings: (Spelling | null)[] = [];

  constructor(
    readonly draft: OptionDraft,
    readonly rungs: Rung[],
    source: Source,
  ) {
    this.place = () => source.placeAt(draft.option.lines[0].offset);
    this.position = 0;
    this.position =
      this.firstFitting(({ isNative }) => !(isNative && draft.mustBeString)) ??
      refuse(
        'unsupported-value',
        `Pants would misread every TOML spelling of ${draft.option.name}`,
        'Remove the control characters from its value.',
        this.place(),
      );
  }

  spelling(): Spelling {
    return this.spellings[this.position] as Spelling;
  }

  fits(position: number): boolean {
    if (this.spellings[position] === undefined)
      this.spellings[position] =
        refusingAt(this.place, () => this.rungs[position]?.spell(this.draft)) ?? null;
    return this.spellings[position] !== null;
  }

  /** The highest rung of a kind that applies to the value, from the present rung down. */
  firstFitting(isOfKind: (rung: Rung) => boolean): number | undefined {
    for (let position = this.position; position < this.rungs.length; position++) {
      if (isOfKind(this.rungs[position] as Rung) && this.fits(position)) return position;
    }
    return undefined;
  }
}
