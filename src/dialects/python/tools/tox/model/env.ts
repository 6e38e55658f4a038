// What the two formats have in common: an environment that takes each key from the first of its sections to have it.
import { groupBy } from '../../../../../groups';
import type { Budget } from './budget';
import { type Clause, isMachineFactor, WINDOWS } from './factors';
import { Rejected } from './failures';
import type { Key, KeyScope } from './keys';
import { ALWAYS, type Guard, Logic, NEVER } from './logic';
import { type Ask, type Branch, FACTOR, NAME, World } from './world';

/** One member of a value, and when the value has it. Each word of a command is a member. */
export interface Item {
  guard: Guard;
  text: string | Rejected;
  /** True for the first item that a line of INI, or a member of an array, gives. */
  startsEntry?: true;
}

export function asEntry([first, ...rest]: Item[]): Item[] {
  return first ? [{ ...first, startsEntry: true }, ...rest] : [];
}

/** An entry of `set_env`. One without a name is a file of variables. A later entry wins. */
export interface Variable {
  guard: Guard;
  name?: string;
  /** With its substitutions still in it. */
  value: string;
  marker?: string;
}

export interface Section {
  /** As the file spells it. */
  name: string;
  /** The line of each key, by the name under which it is written. */
  keys: Map<string, number>;
}

/** Which environments a config has. */
export interface Listing {
  /** Those that run by default. */
  defaults: string[];
  /** Those, and then the environments that have a section. */
  declared: string[];
  /** Those that only a condition or an `env_base` names. */
  implied: string[];
}

/** A reference gives either text that is substituted in its turn, or a finished value. */
export type Referred = ({ raw: string } | { text: string }) & {
  /** True if the reference leads to a key such as `deps`. */
  isRequirements?: boolean;
};

/** One format's way to read a config. */
export interface Config {
  listing: Listing;
  budget: Budget;
  /** The sections that an environment takes its keys from. With no name, those of an environment that has none of its own. */
  chainOf(name: string | undefined, isPackage: boolean): Section[];
  /** The core section, or the section of a plugin. */
  sectionNamed(name: 'core' | 'gh' | 'gh-actions' | 'gh-actions:env'): Section[];
  itemsOf(env: Env, key: Key): Item[];
  variablesOf(env: Env): Variable[];
  /** What a substitution such as `{[base]deps}` or `{env_dir}` gives. Absent where it refers to nothing. */
  refer(text: string, env: Env, ask: Ask): Referred | undefined;
}

/** How a format works out the values of keys. It is handed to its config, on whose sections it depends. */
export interface ValueReader<Format> {
  itemsOf(config: Format, env: Env, key: Key): Item[];
  variablesOf(config: Format, env: Env): Variable[];
}

/** A config as the environments of one world see it. */
export class Env {
  readonly config: Config;
  readonly world: World;
  readonly scope: KeyScope;
  readonly chain: Section[];
  /** Present for an environment that another refers to, whose factors are settled by this name. */
  readonly name: string | undefined;
  /** What the values that have been worked out so far are not proved for. */
  readonly limits = new Set<string>();
  /** The keys that are being worked out, shared with the environments that this one refers to. */
  private readonly open: Set<string>;
  private readonly values = new Map<string, Item[]>();
  private knownVariables: Variable[] | undefined;
  private variablesByName: Map<string | undefined, Variable[]> | undefined;

  constructor(
    config: Config,
    world: World,
    scope: KeyScope,
    chain: Section[],
    name?: string,
    open = new Set<string>(),
  ) {
    this.config = config;
    this.world = world;
    this.scope = scope;
    this.chain = chain;
    this.name = name;
    this.open = open;
  }

  other(name: string): Env {
    return new Env(this.config, this.world, 'env', this.config.chainOf(name, false), name, this.open);
  }

  factor(factor: string): Guard {
    if (this.name?.split('-').includes(factor)) return ALWAYS;
    const isOpen = isMachineFactor(factor) || (this.scope === 'env' && this.name === undefined);
    return isOpen ? this.world.logic.fact(FACTOR + factor) : NEVER;
  }

  /**
   * The factor `win32` stands for the platform, unless a name can have it too. In that case no condition of TOML can
   * ask for the platform alone.
   */
  onWindows(): Guard {
    const { declared, implied } = this.config.listing;
    const isInName = [...declared, ...implied].some((name) => name.split('-').includes(WINDOWS));
    return isInName ? this.world.logic.fact('tox runs on Windows') : this.factor(WINDOWS);
  }

  isNamed(name: string): Guard {
    if (this.scope !== 'env' || this.name !== undefined) return (this.name ?? '') === name ? ALWAYS : NEVER;
    return this.world.logic.fact(NAME + name);
  }

  guardOf(clauses: Clause[] | undefined): Guard {
    const { logic } = this.world;
    const literal = ({ name, isNegated }: Clause[number]): Guard =>
      isNegated ? logic.not(this.factor(name)) : this.factor(name);
    logic.budget.spend(clauses?.length);
    return clauses ? logic.or(clauses.map((clause) => logic.and(...clause.map(literal)))) : ALWAYS;
  }

  items(key: Key): Item[] {
    const id = `${this.name} ${key.name}`;
    if (this.open.has(id)) throw new Rejected(`${key.name} refers to itself`);
    this.open.add(id);
    try {
      const items = this.values.get(key.name) ?? this.config.itemsOf(this, key);
      this.values.set(key.name, items);
      return items;
    } finally {
      this.open.delete(id);
    }
  }

  /** The members that a key has in one case. */
  valueOf(key: Key, ask: Ask): string[] {
    return pick(this.items(key), ask);
  }

  variables(): Variable[] {
    return (this.knownVariables ??= this.scope === 'env' ? this.config.variablesOf(this) : []);
  }

  /** The entries of `set_env` that may set a variable, which are its own and the files. The strongest comes first. */
  entriesFor(name: string): Variable[] {
    const byName = (this.variablesByName ??= groupBy(this.variables(), (it) => it.name));
    const entries = byName.has(undefined)
      ? this.variables().filter((it) => (it.name ?? name) === name)
      : (byName.get(name) ?? []);
    return entries.toReversed();
  }

  /** The members that a computation gives, each with the cases in which it does. */
  explore(compute: (ask: Ask) => string[], within: Guard): Item[] {
    const branches = this.world.branches((ask) => {
      const texts = compute(ask);
      for (const text of texts) this.world.logic.budget.spendOnText(text);
      return texts;
    }, within);
    const items: Item[] = [];
    for (const { guard, result } of branches.length > 1 ? this.joined(branches) : branches)
      for (const text of result instanceof Rejected ? [result] : result) items.push({ guard, text });
    return items;
  }

  /** The branches that have the same result become one. */
  private joined(branches: Branch<string[]>[]): Branch<string[]>[] {
    const byResult = new Map<string, Branch<string[]>>();
    for (const { guard, result } of branches) {
      const key = result instanceof Rejected ? result.message : JSON.stringify(result);
      byResult.set(key, { result, guard: this.world.logic.or([guard, byResult.get(key)?.guard ?? NEVER]) });
    }
    return [...byResult.values()];
  }
}

/** The core section of a config, or with `scope` the section of a plugin. */
export function coreOf(config: Config, scope: KeyScope = 'core', chain = config.sectionNamed('core')): Env {
  return new Env(config, new World(new Logic(config.budget), ['']), scope, chain);
}

/** One environment. The empty name stands for any environment that has neither a section nor a factor. */
export function envNamed(config: Config, name: string): Env {
  const chain = config.chainOf(name || undefined, isPackageName(name));
  return new Env(config, new World(new Logic(config.budget), [name]), 'env', chain);
}

/** Only the name tells a package environment from a run environment. */
export function isPackageName(name: string): boolean {
  return name.startsWith('.');
}

export function pick(items: Item[], ask: Ask): string[] {
  return items.flatMap(({ guard, text }) => {
    if (!ask(guard)) return [];
    if (text instanceof Rejected) throw text;
    return text;
  });
}
