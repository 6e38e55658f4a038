// Computes the value of a key in TOML. Unlike INI, nothing is split: tox only expands `replace` tables and strings.
import type { TomlNode, TomlTable } from '../../../../../toml/nodes';
import { stringsOf } from '../../common-types';
import { assertShallow } from './budget';
import { endCommand, END } from './command-line';
import { markEntry, type Env, type Item } from './env';
import { defaultItems, Expander, placeholdersForGlob, POSARGS, UNSET } from './expand';
import { productOf } from './factors';
import { NotModelled, ToxError } from './failures';
import { validateList, mapsToEnvs, parseNumber } from './ini-values';
import { type Key, keyOf } from './keys';
import { ALWAYS, type CaseSet } from './logic';
import { isPlainText } from './substitutions';
import { parseCondition } from './toml-conditions';
import type { TomlConfig } from './toml-config';
import { expectArray, factorsIn, type Plain, expectString } from './toml-plain';
import { nonBlankLines } from './value-lines';

export function replaceKindOf(node: TomlNode | undefined): string | undefined {
  const kind = node?.kind === 'table' ? stringAt(node, 'replace') : undefined;
  return /^(posargs|env|glob|if|ref)$/.test(kind ?? '') ? kind : undefined;
}

export function stringAt({ entries }: TomlTable, key: string): string | undefined {
  const node = entries.get(key);
  return node?.kind === 'string' ? node.value : undefined;
}

export function isExtending(node: TomlNode): boolean {
  const extend = node.kind === 'table' && replaceKindOf(node) ? node.entries.get('extend') : undefined;
  return extend?.kind === 'boolean' && extend.value === true;
}

/** A node that an `if` or a `ref` can lead to, with the cases in which it does. A missing `else` has no node. */
export type Alternative = { node?: TomlNode; when: CaseSet };

export function alternativesOf(node: TomlNode, config: TomlConfig, env: Env): Alternative[] | undefined {
  if (node.kind !== 'table') return undefined;
  if (replaceKindOf(node) === 'if') {
    const [condition, then] = [stringAt(node, 'condition'), node.entries.get('then')];
    if (!condition || !then) throw new ToxError('an if lacks its condition or its then');
    const when = parseCondition(condition, env);
    return [
      { node: then, when },
      { node: node.entries.get('else'), when: env.group.logic.not(when) },
    ];
  }
  const of = replaceKindOf(node) === 'ref' && !node.entries.has('env') ? node.entries.get('of') : undefined;
  if (!of) return undefined;
  const path = stringsOf(of)?.join('.') ?? '';
  const target = config.nodeAt(path);
  if (!target) throw new ToxError(`a reference leads to ${path}, which is not there`);
  return [{ node: target, when: ALWAYS }];
}

export function tomlItemsOf(config: TomlConfig, env: Env, key: Key): Item[] {
  const node = config.nodeFor(env, key.name);
  if (!node)
    return key.kind === 'lines' ? [] : env.evaluate((holds) => defaultItems(key, env, holds), ALWAYS);
  if (key.kind === 'lines') {
    const lines = node.kind === 'string' ? nonBlankLines(node.value) : [new ToxError('it is not a string')];
    return lines.map((text) => ({ when: ALWAYS, text }));
  }
  const { logic } = env.group;
  const isList = /^(list|envs|requirements|commands)$/.test(key.kind);
  const evaluateTexts = (when: CaseSet, compute: (evaluator: NodeEvaluator) => string[]): Item[] =>
    env.evaluate((holds) => compute(new NodeEvaluator(config, new Expander(env, holds))), when);
  const evaluate = (when: CaseSet, compute: (evaluator: NodeEvaluator) => Plain): Item[] =>
    evaluateTexts(when, (evaluator) => toItemTexts(compute(evaluator), key));
  const wordsOf = (members: TomlNode[], within: CaseSet): Item[] => {
    const words = members.flatMap((it) =>
      it.kind === 'string' && isPlainText(it.value)
        ? { when: within, text: it.value }
        : evaluateTexts(within, (evaluator) => evaluator.member(it).map(expectString)),
    );
    return [...words, { when: logic.or(words.map(({ when }) => when)), text: END }];
  };
  // Each member of an array is evaluated separately, which keeps the number of cases small.
  const itemsOf = (value: TomlNode | undefined, when: CaseSet, isMember: boolean, depth: number): Item[] => {
    assertShallow(depth);
    logic.budget.spend();
    if (!env.group.isPossible(when)) return [];
    if (!value) return isMember ? [] : evaluate(when, () => '');
    if (isList && value.kind === 'array')
      return value.items.flatMap((it) =>
        isExtending(it)
          ? itemsOf(it, when, true, depth + 1)
          : key.kind === 'commands' && it.kind === 'array'
            ? markEntry(wordsOf(it.items, when))
            : markEntry(evaluate(when, (evaluator) => [evaluator.evaluate(it)])),
      );
    const other = otherEnvKeyOf(value);
    if (other?.key.name === key.name && key.name !== 'base_python' && key.kind !== 'path')
      return env.itemsOfOther(other.env, key, when);
    const alternatives = alternativesOf(value, config, env);
    if (alternatives)
      return alternatives.flatMap((it) => itemsOf(it.node, logic.and(when, it.when), isMember, depth + 1));
    return evaluate(when, (evaluator) =>
      isMember ? spread(evaluator.evaluate(value, isExtending(value))) : evaluator.evaluate(value),
    );
  };
  return itemsOf(node, ALWAYS, false, 0);
}

function otherEnvKeyOf(node: TomlNode): { env: string; key: Key } | undefined {
  const env = replaceKindOf(node) === 'ref' ? stringAt(node as TomlTable, 'env') : undefined;
  const key = env === undefined ? undefined : keyOf('env', stringAt(node as TomlTable, 'key') ?? '');
  return env !== undefined && key ? { env, key } : undefined;
}

/** Returns the values that a member with `extend = true` adds to its array. */
function spread(value: Plain): Plain[] {
  if (typeof value === 'string') return value === '' ? [] : [value];
  if (!Array.isArray(value)) throw new ToxError('extend is given something other than an array or a string');
  return value;
}

/** Evaluates a TOML node to a plain value, for one case. */
class NodeEvaluator {
  constructor(
    private readonly config: TomlConfig,
    private readonly expander: Expander,
  ) {}

  /** Returns the values that a node adds to its array: one value, or any number with `extend = true`. */
  member(node: TomlNode, depth = 0): Plain[] {
    return isExtending(node) ? spread(this.evaluate(node, true, depth)) : [this.evaluate(node, false, depth)];
  }

  evaluate(node: TomlNode | undefined, extending = false, depth = 0): Plain {
    assertShallow(depth);
    this.expander.env.group.logic.budget.spend();
    const inner = (it: TomlNode | undefined): Plain =>
      this.evaluate(it, it !== undefined && isExtending(it), depth + 1);
    if (!node) return '';
    if (node.kind === 'string') return this.expander.text(node.value);
    if (node.kind === 'array') return node.items.flatMap((it) => this.member(it, depth + 1));
    if (node.kind !== 'table') return node.kind === 'boolean' ? (node.value as boolean) : Number(node.value);
    const { expander } = this;
    const fallback = node.entries.get('default');
    switch (replaceKindOf(node)) {
      case undefined:
        return new Map([...node.entries].map(([key, it]) => [key, inner(it)]));
      case 'posargs':
        if (node.entries.has('substitute')) throw new NotModelled('posargs with substitute');
        if (fallback && fallback.kind !== 'array')
          throw new ToxError('the default of posargs is not an array');
        // tox ignores `extend` inside the default of posargs, so the members are not spread.
        return expander.hasPosargs() ? POSARGS : (fallback?.items.map(inner) ?? []);
      case 'env':
        return expander.variable(stringAt(node, 'name') ?? '') ?? expectString(inner(fallback));
      case 'glob': {
        const pattern = expectString(inner(node.entries.get('pattern')));
        if (expander.hasMatches(pattern))
          return extending ? placeholdersForGlob(pattern) : placeholdersForGlob(pattern).join(' ');
        const value = fallback ? inner(fallback) : extending ? [] : '';
        return extending ? expectArray(value) : expectString(value);
      }
    }
    const other = otherEnvKeyOf(node);
    if (other) return this.valueInOtherEnv(other.env, other.key);
    const alternatives = alternativesOf(node, this.config, expander.env);
    if (!alternatives) throw new NotModelled('a ref to a key that tox does not have');
    return inner(alternatives.find(({ when }) => expander.holds(when))?.node);
  }

  private valueInOtherEnv(name: string, key: Key): Plain {
    const { env, holds } = this.expander;
    const texts = env.other(name).valueOf(key, holds);
    if (!/^(list|envs|requirements|text)$/.test(key.kind) || texts[0] === UNSET) {
      const text = this.expander.text(`{[env.${name}]${key.name}}`);
      return key.kind === 'list' ? [text] : text;
    }
    return key.kind === 'text' ? texts.join('') : texts;
  }
}

function toItemTexts(value: Plain, { kind, name }: Key): string[] {
  const mayBeText = kind === 'requirements' || /base_python/.test(name);
  switch (kind) {
    case 'commands':
      return expectArray(value)
        .map(expectArray)
        .filter(({ length }) => length > 0)
        .flatMap((words) => endCommand(words.map(expectString)));
    case 'command':
      return endCommand(expectArray(value).map(expectString));
    case 'list':
    case 'requirements': {
      const texts = (mayBeText && typeof value === 'string' ? [value] : expectArray(value)).map(expectString);
      if (kind === 'requirements' && texts.some((text) => /\\(\n|$)/.test(text)))
        throw new NotModelled('a requirement that ends in a backslash');
      return kind === 'list' ? validateList(texts, name) : texts.flatMap(nonBlankLines);
    }
    case 'envs':
      return expandEnvList(value);
    case 'mapping':
      if (!(value instanceof Map)) throw new ToxError('it needs a table');
      return [...value].map(([key, it]) =>
        JSON.stringify([key, mapsToEnvs(name) ? [...new Set(expandEnvList(it))] : expectString(it)]),
      );
    case 'boolean':
      if (typeof value !== 'boolean') throw new ToxError('it needs true or false');
      return [String(value)];
    case 'integer':
    case 'float':
      return [parseNumber(typeof value === 'number' ? String(value) : expectString(value).trim(), kind)];
    case 'path':
      if (expectString(value).trim() === '') throw new ToxError('a path is empty');
      return [expectString(value)];
    default:
      return [expectString(value)];
  }
}

function expandEnvList(value: Plain): string[] {
  return expectArray(value).flatMap((item) => {
    if (!(item instanceof Map)) return expectString(item);
    if (!item.has('product')) return factorsIn(item);
    const excluded = expectArray(item.get('exclude') ?? []);
    return productOf(expectArray(item.get('product')).map(factorsIn), '-').filter(
      (name) => !excluded.includes(name),
    );
  });
}
