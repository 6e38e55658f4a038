import { refuse } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import { spellArray } from './array';
import { spellExact } from './exact-string';
import { spellPython } from './python-string';
import { spellScalar } from './scalar';
import type { Spelling, Subject } from './subject';

/** From the most idiomatic to the most literal. Each gives nothing for a value that is not its kind. */
const RUNGS: ((subject: Subject) => Spelling | undefined)[] = [
  spellScalar,
  spellArray,
  (subject) => spellPython(subject, false),
  (subject) => spellPython(subject, true),
  spellExact,
];

/** An option, and the spelling that it is on. */
export class Ladder {
  readonly subject: Subject;
  /** The current spelling, as an index into `spellings()`. */
  position = 0;
  readonly startsAsArray: boolean;
  private readonly top: Spelling;
  private all: Spelling[] | undefined;

  constructor(subject: Subject, source: Source) {
    this.subject = subject;
    let top: Spelling | undefined;
    let rung = -1;
    while (!top && ++rung < RUNGS.length) top = RUNGS[rung]?.(subject);
    this.startsAsArray = RUNGS[rung] === spellArray;
    this.top =
      top ??
      refuse(
        'unsupported-value',
        `Pants would misread every TOML spelling of ${subject.option.name}`,
        'Remove the control characters from its value.',
        source.placeAt(subject.option.lines[0].offset),
      );
  }

  spelling(): Spelling {
    return this.all?.[this.position] ?? this.top;
  }

  /** Few options leave their top rung, so the others are spelled only when asked for. */
  spellings(): Spelling[] {
    this.all ??= RUNGS.map((rung) => rung(this.subject)).filter((spelling) => spelling !== undefined);
    return this.all;
  }

  bottom(): number {
    return this.spellings().length - 1;
  }
}
