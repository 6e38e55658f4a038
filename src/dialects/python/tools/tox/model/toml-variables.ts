// `set_env` in TOML: a table, or an array of tables in which a later entry wins.
import type { TomlNode } from '../../../../../toml/nodes';
import { assertShallow } from './budget';
import type { Env, Variable } from './env';
import { NotModelled, ToxError } from './failures';
import { ALWAYS, type CaseSet } from './logic';
import type { TomlConfig } from './toml-config';
import { alternativesOf, replaceKindOf, isExtending, stringAt, type Alternative } from './toml-values';

/** The type that tox expects: `any` for the whole value, `table` for an array member, `array` with `extend`. */
type Shape = 'any' | 'table' | 'array';
type Leaf = Alternative & { depth: number };

export function tomlVariablesOf(config: TomlConfig, env: Env): Variable[] {
  const value = config.nodeFor(env, 'set_env');
  const { logic } = env.group;
  /** Follows every `if` and `ref`, and returns the nodes at which they end. */
  const leavesOf = (node: TomlNode | undefined, when: CaseSet, depth: number): Leaf[] => {
    assertShallow(depth);
    logic.budget.spend();
    const alternatives = node && alternativesOf(node, config, env);
    if (!env.group.isPossible(when)) return [];
    if (!alternatives) return [{ node, when, depth }];
    return alternatives.flatMap((it) => leavesOf(it.node, logic.and(when, it.when), depth + 1));
  };
  const entriesOf = (start: TomlNode, within: CaseSet, shape: Shape, level: number): Variable[] =>
    leavesOf(start, within, level).flatMap(({ node, when, depth }) => {
      if (!node && shape === 'array') return [];
      if (node?.kind === 'array' && shape !== 'table')
        return node.items.flatMap((it) =>
          entriesOf(it, when, isExtending(it) ? 'array' : 'table', depth + 1),
        );
      if (replaceKindOf(node) || (node?.kind === 'string' && shape === 'any'))
        throw new NotModelled('a set_env that is a string, or is taken from another environment');
      if (node?.kind !== 'table' || shape === 'array')
        throw new ToxError('set_env needs a table, or an array of tables');
      return [...node.entries].flatMap(([name, entry]) => {
        const marker = entry.kind === 'table' ? stringAt(entry, 'marker') : undefined;
        const text = entry.kind === 'table' && !replaceKindOf(entry) ? entry.entries.get('value') : entry;
        const isFile = name === 'file' && entry.kind === 'string';
        return leavesOf(text, when, depth + 1).map((it): Variable => ({
          when: it.when,
          name: isFile ? undefined : name,
          value: templateOf(it.node),
          marker,
        }));
      });
    });
  return value ? entriesOf(value, ALWAYS, 'any', 0) : [];
}

function templateOf(node: TomlNode | undefined): string {
  if (!node) return '';
  if (node.kind === 'string') return node.value;
  if (node.kind === 'table' && replaceKindOf(node) === 'env')
    return `{env:${stringAt(node, 'name')}:${templateOf(node.entries.get('default'))}}`;
  throw replaceKindOf(node)
    ? new NotModelled(`${replaceKindOf(node)} in a value of set_env`)
    : new ToxError('a value of set_env is not a string');
}
