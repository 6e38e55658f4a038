// The value of a key in TOML. It is split already, so tox only works out its `replace` tables and its strings.
import type { TomlNode, TomlTable } from '../../../../../toml/nodes';
import { stringsOf } from '../../common-types';
import { assertShallow } from './budget';
import { commandOf, END } from './command-line';
import { asEntry, type Env, type Item } from './env';
import { defaultItems, Expander, placeholdersForGlob, POSARGS, UNSET } from './expand';
import { productOf } from './factors';
import { NotModelled, Rejected } from './failures';
import { checkedList, mapsToEnvs, numberOf } from './ini-values';
import { type Key, keyOf } from './keys';
import { ALWAYS, type Guard } from './logic';
import { isPlainText } from './substitutions';
import { guardOfCondition } from './toml-conditions';
import type { TomlConfig } from './toml-config';
import { arrayIn, factorsIn, type Plain, textIn } from './toml-plain';

export function directiveOf(node: TomlNode | undefined): string | undefined {
  const kind = node?.kind === 'table' ? stringAt(node, 'replace') : undefined;
  return /^(posargs|env|glob|if|ref)$/.test(kind ?? '') ? kind : undefined;
}

export function stringAt({ entries }: TomlTable, key: string): string | undefined {
  const node = entries.get(key);
  return node?.kind === 'string' ? node.value : undefined;
}

export function isExtending(node: TomlNode): boolean {
  const extend = node.kind === 'table' && directiveOf(node) ? node.entries.get('extend') : undefined;
  return extend?.kind === 'boolean' && extend.value === true;
}

/** The nodes that an `if` or a `ref` with `of` stands for, each with its cases. A missing `else` has no node. */
export function alternativesOf(
  node: TomlNode,
  config: TomlConfig,
  env: Env,
): { node?: TomlNode; guard: Guard }[] | undefined {
  if (node.kind !== 'table') return undefined;
  if (directiveOf(node) === 'if') {
    const [condition, then] = [stringAt(node, 'condition'), node.entries.get('then')];
    if (!condition || !then) throw new Rejected('an if lacks its condition or its then');
    const guard = guardOfCondition(condition, env);
    return [
      { node: then, guard },
      { node: node.entries.get('else'), guard: env.world.logic.not(guard) },
    ];
  }
  const of = directiveOf(node) === 'ref' && !node.entries.has('env') ? node.entries.get('of') : undefined;
  if (!of) return undefined;
  const path = stringsOf(of)?.join('.') ?? '';
  const target = config.nodeAt(path);
  if (!target) throw new Rejected(`a reference leads to ${path}, which is not there`);
  return [{ node: target, guard: ALWAYS }];
}

export function tomlItemsOf(config: TomlConfig, env: Env, key: Key, node: TomlNode | undefined): Item[] {
  if (!node) return key.kind === 'lines' ? [] : env.explore((ask) => defaultItems(key, env, ask), ALWAYS);
  if (key.kind === 'lines') {
    const lines =
      node.kind === 'string'
        ? node.value
            .split('\n')
            .map((line) => line.trim())
            .filter(Boolean)
        : [new Rejected('it is no string')];
    return lines.map((text) => ({ guard: ALWAYS, text }));
  }
  const { logic } = env.world;
  const isList = /^(list|envs|requirements|commands)$/.test(key.kind);
  const explore = (guard: Guard, compute: (unroller: Unroller) => Plain): Item[] =>
    env.explore((ask) => convert(compute(new Unroller(config, new Expander(env, ask))), key), guard);
  const wordsOf = (members: TomlNode[], within: Guard): Item[] => {
    const words = members.flatMap((it) =>
      it.kind === 'string' && isPlainText(it.value)
        ? { guard: within, text: it.value }
        : env.explore((ask) => new Unroller(config, new Expander(env, ask)).member(it).map(textIn), within),
    );
    return [...words, { guard: logic.or(words.map(({ guard }) => guard)), text: END }];
  };
  // An array is worked out member by member, which keeps the number of cases small.
  const itemsOf = (value: TomlNode | undefined, guard: Guard, isMember: boolean, depth: number): Item[] => {
    assertShallow(depth);
    logic.budget.spend();
    if (!env.world.isPossible(guard)) return [];
    if (!value) return isMember ? [] : explore(guard, () => '');
    if (isList && value.kind === 'array')
      return value.items.flatMap((it) =>
        isExtending(it)
          ? itemsOf(it, guard, true, depth + 1)
          : key.kind === 'commands' && it.kind === 'array'
            ? asEntry(wordsOf(it.items, guard))
            : asEntry(explore(guard, (unroller) => [unroller.unroll(it)])),
      );
    const foreign = foreignKeyOf(value);
    if (foreign?.key.name === key.name && key.name !== 'base_python' && key.kind !== 'path')
      return env
        .other(foreign.env)
        .items(key)
        .map((it) => ({ ...it, guard: logic.and(it.guard, guard) }));
    const alternatives = alternativesOf(value, config, env);
    if (alternatives)
      return alternatives.flatMap((it) => itemsOf(it.node, logic.and(guard, it.guard), isMember, depth + 1));
    return explore(guard, (unroller) =>
      isMember ? spread(unroller.unroll(value, isExtending(value))) : unroller.unroll(value),
    );
  };
  return itemsOf(node, ALWAYS, false, 0);
}

function foreignKeyOf(node: TomlNode): { env: string; key: Key } | undefined {
  const env = directiveOf(node) === 'ref' ? stringAt(node as TomlTable, 'env') : undefined;
  const key = env === undefined ? undefined : keyOf('env', stringAt(node as TomlTable, 'key') ?? '');
  return env !== undefined && key ? { env, key } : undefined;
}

/** What a member with `extend` adds to its array. */
function spread(value: Plain): Plain[] {
  if (typeof value === 'string') return value === '' ? [] : [value];
  if (!Array.isArray(value)) throw new Rejected('extend is given something other than an array or a string');
  return value;
}

/** Works out a node in one case. */
class Unroller {
  private readonly config: TomlConfig;
  private readonly expander: Expander;

  constructor(config: TomlConfig, expander: Expander) {
    this.config = config;
    this.expander = expander;
  }

  /** What a node adds to the array that it is in. */
  member(node: TomlNode, depth = 0): Plain[] {
    return isExtending(node) ? spread(this.unroll(node, true, depth)) : [this.unroll(node, false, depth)];
  }

  unroll(node: TomlNode | undefined, extending = false, depth = 0): Plain {
    assertShallow(depth);
    this.expander.env.world.logic.budget.spend();
    const inner = (it: TomlNode | undefined): Plain =>
      this.unroll(it, it !== undefined && isExtending(it), depth + 1);
    if (!node) return '';
    if (node.kind === 'string') return this.expander.text(node.value);
    if (node.kind === 'array') return node.items.flatMap((it) => this.member(it, depth + 1));
    if (node.kind !== 'table') return node.kind === 'boolean' ? (node.value as boolean) : Number(node.value);
    const { expander } = this;
    const fallback = node.entries.get('default');
    switch (directiveOf(node)) {
      case undefined:
        return new Map([...node.entries].map(([key, it]) => [key, inner(it)]));
      case 'posargs':
        if (node.entries.has('substitute')) throw new NotModelled('posargs with substitute');
        if (fallback && fallback.kind !== 'array') throw new Rejected('the default of posargs is no array');
        // `extend` does nothing inside a default.
        return expander.hasPosargs() ? POSARGS : (fallback?.items.map(inner) ?? []);
      case 'env':
        return expander.variable(stringAt(node, 'name') ?? '') ?? textIn(inner(fallback));
      case 'glob': {
        const pattern = textIn(inner(node.entries.get('pattern')));
        if (expander.hasMatches(pattern))
          return extending ? placeholdersForGlob(pattern) : placeholdersForGlob(pattern).join(' ');
        const value = fallback ? inner(fallback) : extending ? [] : '';
        return extending ? arrayIn(value) : textIn(value);
      }
    }
    const foreign = foreignKeyOf(node);
    if (foreign) return this.foreignValue(foreign.env, foreign.key);
    const alternatives = alternativesOf(node, this.config, expander.env);
    if (!alternatives) throw new NotModelled('a ref to a key that tox does not have');
    return inner(alternatives.find(({ guard }) => expander.ask(guard))?.node);
  }

  private foreignValue(name: string, key: Key): Plain {
    const { env, ask } = this.expander;
    const texts = env.other(name).valueOf(key, ask);
    if (!/^(list|envs|requirements|text)$/.test(key.kind) || texts[0] === UNSET) {
      const text = this.expander.text(`{[${this.config.envPath(name)}]${key.name}}`);
      return key.kind === 'list' ? [text] : text;
    }
    return key.kind === 'text' ? texts.join('') : texts;
  }
}

function convert(value: Plain, { kind, name }: Key): string[] {
  const mayBeText = kind === 'requirements' || /base_python/.test(name);
  switch (kind) {
    case 'commands':
      return arrayIn(value)
        .map(arrayIn)
        .filter(({ length }) => length > 0)
        .flatMap((words) => commandOf(words.map(textIn)));
    case 'command':
      return commandOf(arrayIn(value).map(textIn));
    case 'list':
    case 'requirements': {
      const texts = (mayBeText && typeof value === 'string' ? [value] : arrayIn(value)).map(textIn);
      if (kind === 'requirements' && texts.some((text) => /\\(\n|$)/.test(text)))
        throw new NotModelled('a requirement that ends in a backslash');
      return kind === 'list'
        ? checkedList(texts, name)
        : texts.flatMap((text) => text.split('\n').map((line) => line.trim())).filter(Boolean);
    }
    case 'envs':
      return envsIn(value);
    case 'mapping':
      if (!(value instanceof Map)) throw new Rejected('it needs a table');
      return [...value].map(([key, it]) =>
        JSON.stringify([key, mapsToEnvs(name) ? [...new Set(envsIn(it))] : textIn(it)]),
      );
    case 'boolean':
      if (typeof value !== 'boolean') throw new Rejected('it needs true or false');
      return [String(value)];
    case 'integer':
    case 'float':
      return [numberOf(typeof value === 'number' ? String(value) : textIn(value).trim(), kind)];
    case 'path':
      if (textIn(value).trim() === '') throw new Rejected('a path is empty');
      return [textIn(value)];
    default:
      return [textIn(value)];
  }
}

function envsIn(value: Plain): string[] {
  return arrayIn(value).flatMap((item) => {
    if (!(item instanceof Map)) return textIn(item);
    if (!item.has('product')) return factorsIn(item);
    const excluded = arrayIn(item.get('exclude') ?? []);
    return productOf(arrayIn(item.get('product')).map(factorsIn), '-').filter(
      (name) => !excluded.includes(name),
    );
  });
}
