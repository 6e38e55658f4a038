// Plain TOML values, which have no `replace` tables left in them.
import type { TomlNode } from '../../../../../toml/nodes';
import { numbersBetween } from './factors';
import { NotModelled, ToxError } from './failures';

export type Plain = string | number | boolean | Plain[] | Map<string, Plain>;

export function expectString(value: Plain | undefined): string {
  if (typeof value !== 'string') throw new ToxError('it needs a string');
  return value;
}

export function expectArray(value: Plain | undefined): Plain[] {
  if (!Array.isArray(value)) throw new ToxError('it needs an array');
  return value;
}

/** Lists the factors in one group of a `product`, which is an array of factors or a range. */
export function factorsIn(group: Plain): string[] {
  if (!(group instanceof Map)) return expectArray(group).map(expectString);
  if (!group.has('prefix')) throw new NotModelled('a group of factors with a label');
  const [start, stop] = [group.get('start'), group.get('stop')];
  if (![start, stop].every((it) => it === undefined || Number.isInteger(it)) || (start ?? stop) === undefined)
    throw new ToxError('a range needs whole numbers');
  return numbersBetween(start as number | undefined, stop as number | undefined).map(
    (number) => `${expectString(group.get('prefix'))}${number}`,
  );
}

/** Lists the factors in one group of an `env_base` table, where tox expands no substitutions. */
export function parseFactorGroup(node: TomlNode): string[] {
  const plain = (it: TomlNode): Plain =>
    it.kind === 'array'
      ? it.items.map(plain)
      : it.kind === 'table'
        ? new Map([...it.entries].map(([key, child]) => [key, plain(child)]))
        : it.kind === 'string'
          ? it.value
          : Number(it.value);
  return factorsIn(plain(node));
}
