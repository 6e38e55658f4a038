// Conditions, as the text that `{ replace = "if" }` takes and as the guard that says when that text holds.
import type { Env } from '../model/env';
import { type Clause, isMachineFactor } from '../model/factors';
import type { Guard } from '../model/logic';
import { PYTHON_KEYWORD } from '../model/toml-conditions';

/** All of these must hold, and each does if any of its clauses does. With none, the condition always holds. */
export type Condition = Clause[][];

export function guardOf(condition: Condition, env: Env): Guard {
  return env.world.logic.and(...condition.map((clauses) => env.guardOf(clauses)));
}

/** The condition for one environment, with only the factors of the machine left in it. Absent if it cannot hold. */
export function settle(condition: Condition, name: string): Condition | undefined {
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

export function lookUp(kind: 'factor' | 'env', name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) && !PYTHON_KEYWORD.test(name) ? `${kind}.${name}` : `${kind}['${name}']`;
}

export function spellCondition(condition: Condition): string {
  const parts = condition.flatMap(spellClauses);
  return parts.map((text) => (parts.length > 1 && isAlternative(text) ? `(${text})` : text)).join(' and ');
}

export function spellNegation(conditions: Condition[]): string {
  const text = [...new Set(conditions.map(spellCondition))].join(' or ');
  return /^not \S+$/.test(text)
    ? text.slice('not '.length)
    : text.includes(' ')
      ? `not (${text})`
      : `not ${text}`;
}

function isAlternative(text: string): boolean {
  return text.includes(' or ');
}

/** Gives the texts that must all hold. A matrix such as `py{312,313}-django{42,52}` keeps its groups. */
function spellClauses(clauses: Clause[]): string[] {
  const rows = clauses.map((clause) =>
    clause.map(({ name, isNegated }) => `${isNegated ? 'not ' : ''}${lookUp('factor', name)}`),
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
