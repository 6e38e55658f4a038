// Conditions on yes-or-no facts, such as "the name has the factor py312", kept as binary decision diagrams.
// Two conditions mean the same exactly if they are the same number, so the proof need not list every combination.
import { TooComplex } from './failures';

export type Guard = number;
export const NEVER: Guard = 0;
export const ALWAYS: Guard = 1;

const MOST_STEPS = 2_000_000;

interface Decision {
  fact: number;
  ifFalse: Guard;
  ifTrue: Guard;
}

export class Logic {
  private readonly facts: string[] = [];
  private readonly factNumbers = new Map<string, number>();
  private readonly decisions: Decision[] = [NEVER, ALWAYS].map((it) => ({
    fact: Infinity,
    ifFalse: it,
    ifTrue: it,
  }));
  private readonly known = new Map<string, Guard>();
  private readonly chosen = new Map<string, Guard>();

  fact(name: string): Guard {
    if (!this.factNumbers.has(name)) this.factNumbers.set(name, this.facts.push(name) - 1);
    return this.decide(this.factNumbers.get(name) as number, NEVER, ALWAYS);
  }

  not(guard: Guard): Guard {
    return this.choose(guard, NEVER, ALWAYS);
  }

  and(...guards: Guard[]): Guard {
    return guards.reduce((all, guard) => this.choose(all, guard, NEVER), ALWAYS);
  }

  or(guards: Guard[]): Guard {
    return guards.reduce((any, guard) => this.choose(any, ALWAYS, guard), NEVER);
  }

  /**
   * The facts to take as true so that a guard holds, if there is such a choice. `valueOf` gives the facts that are
   * settled already, and at most one of the facts that are `isExclusive` is taken.
   */
  example(
    guard: Guard,
    valueOf: (fact: string) => boolean | undefined,
    isExclusive: (fact: string) => boolean,
  ): string[] | undefined {
    const failed = new Set<number>();
    const search = (at: Guard, hasExclusive: boolean): string[] | undefined => {
      if (at === ALWAYS) return [];
      const state = at * 2 + Number(hasExclusive);
      if (at === NEVER || failed.has(state)) return undefined;
      failed.add(state);
      const { fact, ifFalse, ifTrue } = this.decisions[at] as Decision;
      const name = this.facts[fact] as string;
      const value = valueOf(name);
      if (value !== undefined) return search(value ? ifTrue : ifFalse, hasExclusive);
      const without = search(ifFalse, hasExclusive);
      if (without || (hasExclusive && isExclusive(name))) return without;
      return search(ifTrue, hasExclusive || isExclusive(name))?.concat(name);
    };
    return search(guard, false);
  }

  private choose(test: Guard, then: Guard, otherwise: Guard): Guard {
    if (test === ALWAYS || then === otherwise) return then;
    if (test === NEVER) return otherwise;
    if (then === ALWAYS && otherwise === NEVER) return test;
    const key = `${test} ${then} ${otherwise}`;
    let result = this.chosen.get(key);
    if (result === undefined) {
      if (this.chosen.size > MOST_STEPS) throw new TooComplex();
      const parts = [test, then, otherwise];
      const fact = Math.min(...parts.map((guard) => (this.decisions[guard] as Decision).fact));
      const side = (name: 'ifFalse' | 'ifTrue'): Guard => {
        const [a, b, c] = parts.map((guard) =>
          this.decisions[guard]?.fact === fact ? this.decisions[guard][name] : guard,
        );
        return this.choose(a as Guard, b as Guard, c as Guard);
      };
      result = this.decide(fact, side('ifFalse'), side('ifTrue'));
      this.chosen.set(key, result);
    }
    return result;
  }

  private decide(fact: number, ifFalse: Guard, ifTrue: Guard): Guard {
    if (ifFalse === ifTrue) return ifTrue;
    const key = `${fact} ${ifFalse} ${ifTrue}`;
    if (!this.known.has(key)) this.known.set(key, this.decisions.push({ fact, ifFalse, ifTrue }) - 1);
    return this.known.get(key) as Guard;
  }
}
