import { isMachineFactor, isPythonFactor } from './factors';
import { Rejected, TooComplex } from './failures';
import { ALWAYS, type Guard, type Logic, NEVER } from './logic';

const MOST_BRANCHES = 4096;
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
  /** Present if the world also has the names that only `-e` accepts. It tells which factors those may have. */
  private readonly isFree: ((factor: string) => boolean) | undefined;
  private readonly factorsOf: Set<string>[];
  private readonly examples = new Map<Guard, { name?: string; facts: string[] } | undefined>();

  constructor(logic: Logic, names: string[], isFree?: (factor: string) => boolean) {
    this.logic = logic;
    this.names = names;
    this.isFree = isFree;
    this.factorsOf = names.map((name) => new Set(name.split('-')));
  }

  get hasUnlisted(): boolean {
    return this.isFree !== undefined;
  }

  isPossible(guard: Guard): boolean {
    return guard === ALWAYS || (guard !== NEVER && this.example(guard) !== undefined);
  }

  /** A case in which a guard holds: a listed name, or none for an unlisted one, and the other facts that are true. */
  example(guard: Guard): { name?: string; facts: string[] } | undefined {
    if (!this.examples.has(guard)) this.examples.set(guard, this.findExample(guard));
    return this.examples.get(guard);
  }

  /** Runs a computation in every case that makes a difference to it. */
  branches<Result>(compute: (ask: Ask) => Result, within = ALWAYS): Branch<Result>[] {
    const { logic } = this;
    const branches: Branch<Result>[] = [];
    // A rerun starts from the guard of its branch, which settles the questions that led to that branch.
    const waiting = this.isPossible(within) ? [within] : [];
    for (let guard = waiting.pop(); guard !== undefined; guard = waiting.pop()) {
      if (branches.length >= MOST_BRANCHES) throw new TooComplex();
      let path = guard;
      const ask: Ask = (question) => {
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

  private findExample(guard: Guard): { name?: string; facts: string[] } | undefined {
    const factorOf = (fact: string): string | undefined =>
      fact.startsWith(FACTOR) ? fact.slice(FACTOR.length) : undefined;
    for (const [index, name] of this.names.entries()) {
      const valueOf = (fact: string): boolean | undefined => {
        const factor = factorOf(fact);
        if (factor === undefined) return fact.startsWith(NAME) ? fact === NAME + name : undefined;
        return this.factorsOf[index]?.has(factor) || (isMachineFactor(factor) ? undefined : false);
      };
      const facts = this.logic.example(guard, valueOf, () => false);
      if (facts) return { name, facts };
    }
    const { isFree } = this;
    const isPython = (factor = ''): boolean => factor === OTHER_PYTHON || isPythonFactor(factor);
    const valueOf = (fact: string): false | undefined => {
      const factor = factorOf(fact);
      const mayHold =
        factor === undefined
          ? !fact.startsWith(NAME)
          : isPython(factor) || isMachineFactor(factor) || isFree?.(factor);
      return mayHold ? undefined : false;
    };
    // tox rejects a name with two Pythons in it.
    const facts = isFree && this.logic.example(guard, valueOf, (fact) => isPython(factorOf(fact)));
    return facts && { facts };
  }
}
