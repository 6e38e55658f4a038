import { memoize } from '../../../../../memoize';
import { isMachineFactor, isPythonFactor } from './factors';
import { Rejected } from './failures';
import { ALWAYS, type ExampleFinder, type Guard, listFacts, type Logic, NEVER } from './logic';

const STEPS_PER_BRANCH = 10;
/** Stands for every Python that no condition and no listed name has. */
export const OTHER_PYTHON = 'another Python';

/** Says whether a guard holds. Where it may or may not, the computation is run once for each answer. */
export type Ask = (guard: Guard) => boolean;

export interface Branch<Result> {
  guard: Guard;
  result: Result | Rejected;
}

export const FACTOR = 'factor ';
export const NAME = 'name ';

/**
 * Some environments that take their keys from the same sections, on any machine, with any variables and any
 * positional arguments.
 */
export class World {
  readonly logic: Logic;
  readonly names: string[];
  /** Present if the world also has the names that only `-e` accepts. */
  private readonly unlistedFinder: ExampleFinder | undefined;
  private readonly finderFor = memoize((name: string): ExampleFinder => {
    const factors = name.split('-');
    return this.logic.exampleFinder((fact) => {
      const factor = factorOf(fact);
      if (factor === undefined) return fact.startsWith(NAME) ? fact === NAME + name : undefined;
      return factors.includes(factor) || (isMachineFactor(factor) ? undefined : false);
    });
  });
  readonly isPossible = memoize(
    (guard: Guard): boolean =>
      guard === ALWAYS ||
      (guard !== NEVER && (this.unlistedFinder?.(guard) ?? this.example(guard)) !== undefined),
  );

  /** `isFree` tells which factors the unlisted names may have, if the world has such names. */
  constructor(logic: Logic, names: string[], isFree?: (factor: string) => boolean) {
    this.logic = logic;
    this.names = names;
    this.unlistedFinder = isFree && unlistedFinder(logic, isFree);
  }

  get hasUnlisted(): boolean {
    return this.unlistedFinder !== undefined;
  }

  /** A case in which a guard holds: a listed name, or none for an unlisted one, and the other facts that are true. */
  example(guard: Guard): { name?: string; facts: string[] } | undefined {
    for (const name of this.names) {
      const facts = this.finderFor(name)(guard);
      if (facts) return { name, facts: listFacts(facts) };
    }
    const facts = this.unlistedFinder?.(guard);
    return facts && { facts: listFacts(facts) };
  }

  /** Runs a computation in every case that makes a difference to it. */
  branches<Result>(compute: (ask: Ask) => Result, within = ALWAYS): Branch<Result>[] {
    const { logic } = this;
    const branches: Branch<Result>[] = [];
    // A rerun starts from the guard of its branch, which settles the questions that led to that branch.
    const waiting = this.isPossible(within) ? [within] : [];
    for (let guard = waiting.pop(); guard !== undefined; guard = waiting.pop()) {
      logic.budget.spend(STEPS_PER_BRANCH);
      let path = guard;
      const ask: Ask = (question) => {
        logic.budget.spend();
        if (question === ALWAYS || question === NEVER) return question === ALWAYS;
        const [yes, no] = [logic.and(path, question), logic.and(path, logic.not(question))];
        const [mayBeYes, mayBeNo] = [this.isPossible(yes), this.isPossible(no)];
        if (mayBeYes && mayBeNo) waiting.push(no);
        if (mayBeYes && mayBeNo) path = yes;
        return mayBeYes;
      };
      let result: Result | Rejected;
      try {
        result = compute(ask);
      } catch (thrown) {
        if (!(thrown instanceof Rejected)) throw thrown;
        result = thrown;
      }
      branches.push({ guard: path, result });
    }
    return branches;
  }
}

function factorOf(fact: string): string | undefined {
  return fact.startsWith(FACTOR) ? fact.slice(FACTOR.length) : undefined;
}

function unlistedFinder(logic: Logic, isFree: (factor: string) => boolean): ExampleFinder {
  const isPython = (factor = ''): boolean => factor === OTHER_PYTHON || isPythonFactor(factor);
  const mayHold = (fact: string): boolean => {
    const factor = factorOf(fact);
    if (factor === undefined) return !fact.startsWith(NAME);
    return isPython(factor) || isMachineFactor(factor) || isFree(factor);
  };
  // tox rejects a name with two Pythons in it.
  return logic.exampleFinder(
    (fact) => (mayHold(fact) ? undefined : false),
    (fact) => isPython(factorOf(fact)),
  );
}

/** Which facts hold for an environment on a machine that has no variable set, and with no arguments. */
export function factsOfName(name: string): (fact: string) => boolean {
  const facts = new Set([NAME + name, ...name.split('-').map((factor) => FACTOR + factor)]);
  return (fact) => facts.has(fact);
}
