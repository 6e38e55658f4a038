// `set_env` in TOML: a table, or an array of tables in which a later entry wins.
import type { TomlNode } from '../../../../../toml/nodes';
import { assertShallow } from './budget';
import type { Env, Variable } from './env';
import { NotModelled, Rejected } from './failures';
import { ALWAYS, type Guard } from './logic';
import type { TomlConfig } from './toml-config';
import { alternativesOf, directiveOf, isExtending, stringAt } from './toml-values';

/** `any` is for the whole value, `table` for a member of its array, and `array` for a member that extends it. */
type Shape = 'any' | 'table' | 'array';

export function tomlVariablesOf(config: TomlConfig, env: Env, value: TomlNode): Variable[] {
  const { logic } = env.world;
  /** The nodes that are left once every `if` and `ref` is followed. */
  const leavesOf = (
    node: TomlNode | undefined,
    guard: Guard,
    depth: number,
  ): { node?: TomlNode; guard: Guard; depth: number }[] => {
    assertShallow(depth);
    logic.budget.spend();
    const alternatives = node && alternativesOf(node, config, env);
    if (!env.world.isPossible(guard)) return [];
    return (
      alternatives?.flatMap((it) => leavesOf(it.node, logic.and(guard, it.guard), depth + 1)) ?? [
        { node, guard, depth },
      ]
    );
  };
  const entriesOf = (start: TomlNode, within: Guard, shape: Shape, level: number): Variable[] =>
    leavesOf(start, within, level).flatMap(({ node, guard, depth }) => {
      if (!node && shape === 'array') return [];
      if (node?.kind === 'array' && shape !== 'table')
        return node.items.flatMap((it) =>
          entriesOf(it, guard, isExtending(it) ? 'array' : 'table', depth + 1),
        );
      if (directiveOf(node) || (node?.kind === 'string' && shape === 'any'))
        throw new NotModelled('a set_env that is a string, or is taken from another environment');
      if (node?.kind !== 'table' || shape === 'array')
        throw new Rejected('set_env needs a table, or an array of tables');
      return [...node.entries].flatMap(([name, entry]) => {
        const marker = entry.kind === 'table' ? stringAt(entry, 'marker') : undefined;
        const text = entry.kind === 'table' && !directiveOf(entry) ? entry.entries.get('value') : entry;
        const isFile = name === 'file' && entry.kind === 'string';
        return leavesOf(text, guard, depth + 1).map((it): Variable => ({
          guard: it.guard,
          name: isFile ? undefined : name,
          value: templateOf(it.node),
          marker,
        }));
      });
    });
  return entriesOf(value, ALWAYS, 'any', 0);
}

function templateOf(node: TomlNode | undefined): string {
  if (!node) return '';
  if (node.kind === 'string') return node.value;
  if (node.kind === 'table' && directiveOf(node) === 'env')
    return `{env:${stringAt(node, 'name')}:${templateOf(node.entries.get('default'))}}`;
  throw directiveOf(node)
    ? new NotModelled(`${directiveOf(node)} in a value of set_env`)
    : new Rejected('a value of set_env is no string');
}
