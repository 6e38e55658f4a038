// A case is one combination of yes-or-no facts, such as "the name has the factor py312" and "$CI has a value". A
// `CaseSet` is a set of cases, stored as the number of a node in a binary decision diagram. Equal sets always get the
// same number, so the proof need not list every combination.

import { LIMITS } from '../../../../../limits';
import type { Budget } from './budget';

export type CaseSet = number;
export const NEVER: CaseSet = 0;
export const ALWAYS: CaseSet = 1;

/** Creating a node of the diagram costs several times as much time and memory as other steps do. */
const STEPS_PER_DECISION = 5;

interface Decision {
  fact: number;
  ifFalse: CaseSet;
  ifTrue: CaseSet;
}

/** Facts as a linked list, whose tail many lists can share. */
export type Facts = { first: string; rest: Facts } | 'none';

/** Finds one case in a set, and returns the facts that are true in that case. Returns undefined if there is none. */
export type ExampleFinder = (cases: CaseSet) => Facts | undefined;

export function listFacts(facts: Facts): string[] {
  return facts === 'none' ? [] : [...listFacts(facts.rest), facts.first];
}

export class Logic {
  private readonly facts: string[] = [];
  private readonly factNumbers = new Map<string, number>();
  private readonly decisions: Decision[] = [NEVER, ALWAYS].map((it) => ({
    fact: Infinity,
    ifFalse: it,
    ifTrue: it,
  }));
  private readonly nodeCache = new Map<string, CaseSet>();
  private readonly resultCache = new Map<string, CaseSet>();

  constructor(readonly budget: Budget) {}

  fact(name: string): CaseSet {
    if (!this.factNumbers.has(name)) this.factNumbers.set(name, this.facts.push(name) - 1);
    // The recursion over a diagram goes as deep as there are facts, so too many facts would overflow the stack.
    if (this.facts.length > 1.5 * LIMITS.environments) this.budget.spend(Infinity);
    return this.decisionNode(this.factNumbers.get(name) as number, NEVER, ALWAYS);
  }

  not(cases: CaseSet): CaseSet {
    return this.ifThenElse(cases, NEVER, ALWAYS);
  }

  /** Combines from the right, because earlier facts are nearer the diagram's root and then cost one step each. */
  and(...sets: CaseSet[]): CaseSet {
    return sets.reduceRight((all, cases) => this.ifThenElse(cases, all, NEVER), ALWAYS);
  }

  or(sets: CaseSet[]): CaseSet {
    return sets.reduceRight((any, cases) => this.ifThenElse(cases, ALWAYS, any), NEVER);
  }

  /** `valueOf` gives the facts that are already known. An example has at most one fact that `isExclusive` accepts. */
  exampleFinder(
    valueOf: (fact: string) => boolean | undefined,
    isExclusive: (fact: string) => boolean = () => false,
  ): ExampleFinder {
    const found = new Map<number, Facts | undefined>();
    const search = (cases: CaseSet, hasExclusive: boolean): Facts | undefined => {
      if (cases === ALWAYS || cases === NEVER) return cases === ALWAYS ? 'none' : undefined;
      const state = cases * 2 + Number(hasExclusive);
      if (found.has(state)) return found.get(state);
      this.budget.spend();
      const { fact, ifFalse, ifTrue } = this.decisions[cases] as Decision;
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
    return (cases) => search(cases, false);
  }

  private ifThenElse(test: CaseSet, then: CaseSet, otherwise: CaseSet): CaseSet {
    if (test === ALWAYS || then === otherwise) return then;
    if (test === NEVER) return otherwise;
    if (then === ALWAYS && otherwise === NEVER) return test;
    const key = `${test} ${then} ${otherwise}`;
    let result = this.resultCache.get(key);
    if (result === undefined) {
      this.budget.spend(STEPS_PER_DECISION);
      const parts = [test, then, otherwise];
      const fact = Math.min(...parts.map((cases) => (this.decisions[cases] as Decision).fact));
      const side = (name: 'ifFalse' | 'ifTrue'): CaseSet => {
        const [a, b, c] = parts.map((cases) =>
          this.decisions[cases]?.fact === fact ? this.decisions[cases][name] : cases,
        );
        return this.ifThenElse(a as CaseSet, b as CaseSet, c as CaseSet);
      };
      result = this.decisionNode(fact, side('ifFalse'), side('ifTrue'));
      this.resultCache.set(key, result);
    }
    return result;
  }

  private decisionNode(fact: number, ifFalse: CaseSet, ifTrue: CaseSet): CaseSet {
    if (ifFalse === ifTrue) return ifTrue;
    const key = `${fact} ${ifFalse} ${ifTrue}`;
    if (!this.nodeCache.has(key)) this.nodeCache.set(key, this.decisions.push({ fact, ifFalse, ifTrue }) - 1);
    return this.nodeCache.get(key) as CaseSet;
  }
}
