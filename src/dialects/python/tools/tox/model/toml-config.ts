// Reads the tables of tox's TOML, and finds the environments that they define.
import type { Source } from '../../../../../diagnostics/source';
import { memoize } from '../../../../../memoize';
import { childOf, type TomlNode, type TomlTable } from '../../../../../toml/nodes';
import { pythonStr } from '../../../../../toml/python-text';
import { stringsOf } from '../../common-types';
import { Budget } from './budget';
import { type Config, coreOf, Env, type Listing, type Referred, type Section, type ValueReader } from './env';
import type { CaseTest } from './env-group';
import { textInOtherEnv, keyAsText } from './expand';
import { assertFewNames, productOf } from './factors';
import { NotModelled, ToxError } from './failures';
import { keyOf } from './keys';
import { ALWAYS } from './logic';
import { parseFactorGroup } from './toml-plain';

export const RUN_BASE = 'env_run_base';
export const PACKAGE_BASE = 'env_pkg_base';
const REFERENCE = /^(?:\[(.*)\])?([-\w]+)(?::(.*))?$/;

export interface TomlSection extends Section {
  table: TomlTable;
}

export class TomlConfig implements Config {
  readonly listing: Listing;
  readonly budget = new Budget();
  /** For each environment that an `env_base` makes, the name of that table. */
  private readonly generated = new Map<string, string>();
  private readonly keysOf = memoize(
    ({ entries }: TomlTable) =>
      new Map([...entries].map(([key, { offset }]) => [key, this.source.lineAt(offset)])),
  );

  constructor(
    private readonly root: TomlTable,
    readonly source: Source,
    readonly reader: ValueReader<TomlConfig>,
  ) {
    for (const [base, node] of this.tableAt(['env_base'])?.entries ?? []) {
      const factors = childOf(node, 'factors');
      if (factors?.kind !== 'array') throw new ToxError(`env_base.${base} has no list of factors`);
      const groups =
        factors.items[0]?.kind === 'string'
          ? [parseFactorGroup(factors)]
          : factors.items.map(parseFactorGroup);
      for (const name of groups.length > 0 ? productOf([[base], ...groups], '-') : [])
        this.generated.set(name, base);
      assertFewNames(this.generated.size);
    }
    const core = coreOf(this);
    const hasList = ['env_list', 'envlist'].some((name) => core.chain[0]?.keys.has(name));
    const items = hasList ? core.items({ name: 'env_list', kind: 'envs' }) : [];
    for (const { when, text } of items) {
      if (text instanceof ToxError) throw text;
      if (when !== ALWAYS) throw new NotModelled('an env_list that depends on the machine');
    }
    const defaults = [...new Set(items.map(({ text }) => text as string))];
    const declared = new Set([...defaults, ...(this.tableAt(['env'])?.entries.keys() ?? [])]);
    this.listing = {
      defaults,
      declared: [...declared],
      implied: [...this.generated.keys()].filter((it) => !declared.has(it)),
    };
  }

  /** Finds the node at a dotted path. As in tox, a key that itself contains a dot cannot be reached. */
  nodeAt(path: string): TomlNode | undefined {
    return path.split('.').reduce(childOf, this.root);
  }

  sectionNamed(name: string): TomlSection[] {
    return this.sectionAt(name === 'core' ? [] : [name]);
  }

  chainOf(name: string | undefined, isPackage: boolean): TomlSection[] {
    const own = name === undefined ? [] : this.sectionAt(['env', name]);
    const base = own[0]?.table.entries.get('base');
    const listed = base && stringsOf(base);
    if (base && !listed) throw new NotModelled('a base that is not an array of strings');
    const generator = isPackage || name === undefined ? undefined : this.generated.get(name);
    const usual = [
      ...(generator === undefined ? [] : this.sectionAt(['env_base', generator])),
      ...this.sectionAt([isPackage ? PACKAGE_BASE : RUN_BASE]),
    ];
    return [...own, ...(listed?.flatMap((entry) => this.sectionsOfBase(entry)) ?? usual)];
  }

  resolve(text: string, env: Env, holds: CaseTest): Referred | undefined {
    const [, section, written, fallback] = REFERENCE.exec(text) ?? [];
    if (written === undefined) return undefined;
    const found =
      section === undefined
        ? keyAsText(written, env, holds, 'env')
        : this.referInto(section, written, env, holds);
    if (typeof found === 'string') return { text: found };
    return found ?? (fallback === undefined ? undefined : { raw: fallback });
  }

  private referInto(
    section: string,
    written: string,
    env: Env,
    holds: CaseTest,
  ): Referred | string | undefined {
    if (section.startsWith('env.')) {
      const key = keyOf('env', written);
      return key && textInOtherEnv(key, env.other(section.slice('env.'.length)), holds);
    }
    const node = this.nodeAt(`${section}.${written}`);
    if (!node)
      return section === '' && keyOf('core', written) ? keyAsText(written, env, holds, 'core') : undefined;
    const lines =
      node.kind === 'array' ? stringsOf(node) : node.kind === 'table' ? undefined : [pythonStr(node)];
    if (!lines) throw new NotModelled('a reference inside a text to a table');
    return { raw: lines.join('\n') };
  }

  nodeFor({ chain, scope }: Env, name: string): TomlNode | undefined {
    for (const { table } of chain as TomlSection[]) {
      const written = table.entries.has(name)
        ? name
        : [...table.entries.keys()].find((it) => keyOf(scope, it)?.name === name);
      if (written !== undefined) return table.entries.get(written);
    }
    return undefined;
  }

  private sectionsOfBase(entry: string): TomlSection[] {
    if (entry.startsWith('env_base.')) return this.sectionAt(['env_base', entry.slice('env_base.'.length)]);
    const top = this.root.entries.get(entry);
    if (top && top.kind !== 'table') throw new ToxError(`the base ${entry} is also the name of a key`);
    return [...this.sectionAt([entry]), ...this.sectionAt(['env', entry])];
  }

  private tableAt(path: string[]): TomlTable | undefined {
    const node = path.reduce(childOf, this.root);
    if (node && node.kind !== 'table') throw new ToxError(`${path.join('.')} is not a table`);
    return node;
  }

  private sectionAt(path: string[]): TomlSection[] {
    const table = this.tableAt(path);
    return table ? [{ name: path.join('.'), table, keys: this.keysOf(table) }] : [];
  }
}
