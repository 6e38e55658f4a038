// Converts the conditions of INI lines to the text that `{ replace = "if" }` takes, and to sets of cases.
import type { Env } from '../model/env';
import { type Clause, isMachineFactor } from '../model/factors';
import type { CaseSet } from '../model/logic';
import { PYTHON_KEYWORD } from '../model/toml-conditions';

/** The conditions of a line and of the references that lead to it. All must hold, so an empty list is always true. */
export type Condition = Clause[][];

export function casesWhere(condition: Condition, env: Env): CaseSet {
  return env.group.logic.and(...condition.map((clauses) => env.casesWhere(clauses)));
}

/** Simplifies a condition for one environment, leaving only factors such as `linux`. Undefined means never true. */
export function simplifyFor(condition: Condition, name: string): Condition | undefined {
  const factors = name.split('-');
  const isOpen = (factor: string): boolean => isMachineFactor(factor) && !factors.includes(factor);
  const settled = condition.map((clauses) =>
    clauses
      .filter((clause) => clause.every((it) => isOpen(it.name) || factors.includes(it.name) !== it.isNegated))
      .map((clause) => clause.filter((it) => isOpen(it.name))),
  );
  return settled.some(({ length }) => length === 0)
    ? undefined
    : settled.filter((clauses) => clauses.every(({ length }) => length > 0));
}

export function spellLookup(kind: 'factor' | 'env', name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) && !PYTHON_KEYWORD.test(name) ? `${kind}.${name}` : `${kind}['${name}']`;
}

export function spellCondition(condition: Condition): string {
  const parts = condition.flatMap(spellClauses);
  return parts.map((text) => (parts.length > 1 && text.includes(' or ') ? `(${text})` : text)).join(' and ');
}

export function distinctConditions(rows: { condition: Condition }[]): Condition[] {
  const conditions = rows.map((row) => row.condition).filter(({ length }) => length > 0);
  return [...new Map(conditions.map((it) => [spellCondition(it), it])).values()];
}

export function spellNegation(conditions: Condition[]): string {
  const text = [...new Set(conditions.map(spellCondition))].join(' or ');
  return /^not \S+$/.test(text)
    ? text.slice('not '.length)
    : text.includes(' ')
      ? `not (${text})`
      : `not ${text}`;
}

/** Returns expressions to be joined with `and`. `py{312,313}-django{42,52}` gives one for each pair of braces. */
function spellClauses(clauses: Clause[]): string[] {
  const rows = clauses.map((clause) =>
    clause.map(({ name, isNegated }) => `${isNegated ? 'not ' : ''}${spellLookup('factor', name)}`),
  );
  const [first = []] = rows;
  const columns = first.map((_, index) => [...new Set(rows.map((row) => row[index]))]);
  const distinct = new Set(rows.map((row) => row.join(' and ')));
  const isMatrix =
    rows.every(({ length }) => length === first.length) &&
    columns.reduce((count, { length }) => count * length, 1) === distinct.size;
  if (rows.length === 0) return ["''"];
  return isMatrix
    ? columns.map((column) => column.join(' or '))
    : [[...distinct].map((text) => (text.includes(' and ') ? `(${text})` : text)).join(' or ')];
}
