import { memoize } from '../../../../../memoize';
import { isMachineFactor, isPythonFactor } from './factors';
import { ToxError } from './failures';
import { ALWAYS, type ExampleFinder, type CaseSet, listFacts, type Logic, NEVER } from './logic';

const STEPS_PER_BRANCH = 10;
/** A made-up factor that represents every Python version that the config never mentions. */
export const OTHER_PYTHON = 'another Python';

/** Whether the current case is in a set. If both answers are possible, `branches` runs the caller once for each. */
export type CaseTest = (when: CaseSet) => boolean;

export interface Branch<Result> {
  when: CaseSet;
  result: Result | ToxError;
}

export const FACTOR_FACT = 'factor ';
export const NAME_FACT = 'name ';

/**
 * Environments that take their keys from the same sections, and so can be compared together. The group's cases are its
 * names, combined with every machine, every state of the variables, and positional arguments or none.
 */
export class EnvGroup {
  /** Set only if the group includes unlisted names, which `tox -e` accepts although no list or section has them. */
  private readonly unlistedFinder: ExampleFinder | undefined;
  private readonly finderFor = memoize((name: string): ExampleFinder => {
    const factors = name.split('-');
    return this.logic.exampleFinder((fact) => {
      const factor = factorOf(fact);
      if (factor === undefined) return fact.startsWith(NAME_FACT) ? fact === NAME_FACT + name : undefined;
      return factors.includes(factor) || (isMachineFactor(factor) ? undefined : false);
    });
  });
  readonly isPossible = memoize(
    (when: CaseSet): boolean =>
      when === ALWAYS ||
      (when !== NEVER && (this.unlistedFinder?.(when) ?? this.example(when)) !== undefined),
  );

  /** `isFree` says which factors an unlisted name may have. Omit it for a group without unlisted names. */
  constructor(
    readonly logic: Logic,
    readonly names: string[],
    isFree?: (factor: string) => boolean,
  ) {
    this.unlistedFinder = isFree && unlistedFinder(logic, isFree);
  }

  get hasUnlisted(): boolean {
    return this.unlistedFinder !== undefined;
  }

  /** Finds one case in a set: the environment's name (none if it is unlisted), and the other facts that are true. */
  example(when: CaseSet): { name?: string; facts: string[] } | undefined {
    for (const name of this.names) {
      const facts = this.finderFor(name)(when);
      if (facts) return { name, facts: listFacts(facts) };
    }
    const facts = this.unlistedFinder?.(when);
    return facts && { facts: listFacts(facts) };
  }

  /** Runs `compute` once for each distinct series of answers that it can get from its `CaseTest`. */
  branches<Result>(compute: (holds: CaseTest) => Result, within = ALWAYS): Branch<Result>[] {
    const { logic } = this;
    const branches: Branch<Result>[] = [];
    // Each waiting entry holds the cases of one unexplored branch, which fix the answers that lead to that branch.
    const waiting = this.isPossible(within) ? [within] : [];
    for (let when = waiting.pop(); when !== undefined; when = waiting.pop()) {
      logic.budget.spend(STEPS_PER_BRANCH);
      let path = when;
      const holds: CaseTest = (question) => {
        logic.budget.spend();
        if (question === ALWAYS || question === NEVER) return question === ALWAYS;
        const [yes, no] = [logic.and(path, question), logic.and(path, logic.not(question))];
        const [mayBeYes, mayBeNo] = [this.isPossible(yes), this.isPossible(no)];
        if (mayBeYes && mayBeNo) waiting.push(no);
        if (mayBeYes && mayBeNo) path = yes;
        return mayBeYes;
      };
      let result: Result | ToxError;
      try {
        result = compute(holds);
      } catch (thrown) {
        if (!(thrown instanceof ToxError)) throw thrown;
        result = thrown;
      }
      branches.push({ when: path, result });
    }
    return branches;
  }
}

function factorOf(fact: string): string | undefined {
  return fact.startsWith(FACTOR_FACT) ? fact.slice(FACTOR_FACT.length) : undefined;
}

function unlistedFinder(logic: Logic, isFree: (factor: string) => boolean): ExampleFinder {
  const isPython = (factor = ''): boolean => factor === OTHER_PYTHON || isPythonFactor(factor);
  const mayHold = (fact: string): boolean => {
    const factor = factorOf(fact);
    if (factor === undefined) return !fact.startsWith(NAME_FACT);
    return isPython(factor) || isMachineFactor(factor) || isFree(factor);
  };
  // tox rejects a name with two Pythons in it.
  return logic.exampleFinder(
    (fact) => (mayHold(fact) ? undefined : false),
    (fact) => isPython(factorOf(fact)),
  );
}

/** Returns a test for the facts of a plain run of an environment, with no variables set and no arguments. */
export function factsOfName(name: string): (fact: string) => boolean {
  const facts = new Set([NAME_FACT + name, ...name.split('-').map((factor) => FACTOR_FACT + factor)]);
  return (fact) => facts.has(fact);
}
