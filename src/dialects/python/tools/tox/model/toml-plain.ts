// Plain TOML values, which have no `replace` tables left in them.
import type { TomlNode } from '../../../../../toml/nodes';
import { numbersBetween } from './factors';
import { NotModelled, Rejected } from './failures';

export type Plain = string | number | boolean | Plain[] | Map<string, Plain>;

export function textIn(value: Plain | undefined): string {
  if (typeof value !== 'string') throw new Rejected('it needs a string');
  return value;
}

export function arrayIn(value: Plain | undefined): Plain[] {
  if (!Array.isArray(value)) throw new Rejected('it needs an array');
  return value;
}

/** A group of a product: an array of factors, or a range. */
export function factorsIn(group: Plain): string[] {
  if (!(group instanceof Map)) return arrayIn(group).map(textIn);
  if (!group.has('prefix')) throw new NotModelled('a group of factors with a label');
  const [start, stop] = [group.get('start'), group.get('stop')];
  if (![start, stop].every((it) => it === undefined || Number.isInteger(it)) || (start ?? stop) === undefined)
    throw new Rejected('a range needs whole numbers');
  return numbersBetween(start as number | undefined, stop as number | undefined).map(
    (number) => `${textIn(group.get('prefix'))}${number}`,
  );
}

/** The factors of one group of an `env_base`, in which nothing is substituted. */
export function groupOf(node: TomlNode): string[] {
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
