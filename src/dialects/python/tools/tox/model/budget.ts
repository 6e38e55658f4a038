import { refuse } from '../../../../../diagnostics/diagnostic';
import { LIMITS, refuseNesting } from '../../../../../limits';

/** Processing this many characters of text counts as one step of the budget. */
const CHARACTERS_PER_STEP = 16;
const STEPS_PER_NAME = 20;

/**
 * Counts the work that is done on one config. Conditions, variables and ranges multiply, so a few lines can stand for
 * more cases than any machine could go through.
 */
export class Budget {
  private steps = 0;

  spend(steps = 1): void {
    if ((this.steps += steps) <= LIMITS.toxSteps) return;
    refuse(
      'limit-exceeded',
      'this value has too many combinations of conditions, variables and names to compare',
      'Use fewer variables or conditions in one value, or give each of them a line of its own.',
    );
  }

  /** Counts the work of expanding braces, as from `py{312,313}` into two names. */
  spendOnNames(names: unknown[]): void {
    this.spend(STEPS_PER_NAME * names.length);
  }

  spendOnText(text: string): void {
    this.spend(1 + text.length / CHARACTERS_PER_STEP);
  }
}

/** Refuses nesting that is too deep, which also stops references that form a cycle. */
export function assertShallow(depth: number): void {
  if (depth > LIMITS.nesting) refuseNesting('references and substitutions');
}
