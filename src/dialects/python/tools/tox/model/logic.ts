// Conditions on yes-or-no facts, such as "the name has the factor py312", kept as binary decision diagrams.
// Two conditions mean the same exactly if they are the same number, so the proof need not list every combination.

import { LIMITS } from '../../../../../limits';
import type { Budget } from './budget';

export type Guard = number;
export const NEVER: Guard = 0;
export const ALWAYS: Guard = 1;

/** A new decision takes several times the memory and the time of other steps. */
const STEPS_PER_DECISION = 5;

interface Decision {
  fact: number;
  ifFalse: Guard;
  ifTrue: Guard;
}

/** Facts as a linked list, whose tail many lists can share. */
export type Facts = { first: string; rest: Facts } | 'none';

/** The facts to take as true so that a guard holds, if there is such a choice. */
export type ExampleFinder = (guard: Guard) => Facts | undefined;

export function listFacts(facts: Facts): string[] {
  return facts === 'none' ? [] : [...listFacts(facts.rest), facts.first];
}

export class Logic {
  readonly budget: Budget;
  private readonly facts: string[] = [];
  private readonly factNumbers = new Map<string, number>();
  private readonly decisions: Decision[] = [NEVER, ALWAYS].map((it) => ({
    fact: Infinity,
    ifFalse: it,
    ifTrue: it,
  }));
  private readonly known = new Map<string, Guard>();
  private readonly chosen = new Map<string, Guard>();

  constructor(budget: Budget) {
    this.budget = budget;
  }

  fact(name: string): Guard {
    if (!this.factNumbers.has(name)) this.factNumbers.set(name, this.facts.push(name) - 1);
    // A diagram is walked by recursion, which goes as deep as there are facts.
    if (this.facts.length > 1.5 * LIMITS.environments) this.budget.spend(Infinity);
    return this.decide(this.factNumbers.get(name) as number, NEVER, ALWAYS);
  }

  not(guard: Guard): Guard {
    return this.choose(guard, NEVER, ALWAYS);
  }

  /** Earlier facts stand higher in a diagram, so joining from the right adds each guard on top, in one step. */
  and(...guards: Guard[]): Guard {
    return guards.reduceRight((all, guard) => this.choose(guard, all, NEVER), ALWAYS);
  }

  or(guards: Guard[]): Guard {
    return guards.reduceRight((any, guard) => this.choose(guard, ALWAYS, any), NEVER);
  }

  /** `valueOf` gives the facts that are settled already. At most one of the facts that are `isExclusive` is taken. */
  exampleFinder(
    valueOf: (fact: string) => boolean | undefined,
    isExclusive: (fact: string) => boolean = () => false,
  ): ExampleFinder {
    const found = new Map<number, Facts | undefined>();
    const search = (guard: Guard, hasExclusive: boolean): Facts | undefined => {
      if (guard === ALWAYS || guard === NEVER) return guard === ALWAYS ? 'none' : undefined;
      const state = guard * 2 + Number(hasExclusive);
      if (found.has(state)) return found.get(state);
      this.budget.spend();
      const { fact, ifFalse, ifTrue } = this.decisions[guard] as Decision;
      const name = this.facts[fact] as string;
      const value = valueOf(name);
      let facts = search(value ? ifTrue : ifFalse, hasExclusive);
      if (!facts && value === undefined && !(hasExclusive && isExclusive(name))) {
        const rest = search(ifTrue, hasExclusive || isExclusive(name));
        facts = rest && { first: name, rest };
      }
      found.set(state, facts);
      return facts;
    };
    return (guard) => search(guard, false);
  }

  private choose(test: Guard, then: Guard, otherwise: Guard): Guard {
    if (test === ALWAYS || then === otherwise) return then;
    if (test === NEVER) return otherwise;
    if (then === ALWAYS && otherwise === NEVER) return test;
    const key = `${test} ${then} ${otherwise}`;
    let result = this.chosen.get(key);
    if (result === undefined) {
      this.budget.spend(STEPS_PER_DECISION);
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
