// The part of the model that INI and TOML share: an environment takes each key from the first section that sets it.
import { groupBy } from '../../../../../groups';
import type { Budget } from './budget';
import { type CaseTest, type Branch, FACTOR_FACT, NAME_FACT, EnvGroup } from './env-group';
import { type Clause, isMachineFactor, WINDOWS } from './factors';
import { ToxError } from './failures';
import { type Key, keyRead, type KeyScope } from './keys';
import { ALWAYS, type CaseSet, Logic, NEVER } from './logic';

/** One element of a value, such as a requirement or a word of a command, and the cases in which it is present. */
export interface Item {
  when: CaseSet;
  text: string | ToxError;
  /** True for the first item of an INI line, or of an element of a TOML array. */
  startsEntry?: true;
}

export function markEntry([first, ...rest]: Item[]): Item[] {
  return first ? [{ ...first, startsEntry: true }, ...rest] : [];
}

/** An entry of `set_env`. An entry without a name is a file of variables (`file|.env`). Later entries win. */
export interface Variable {
  when: CaseSet;
  name?: string;
  /** The text as written, with its substitutions not yet expanded. */
  value: string;
  marker?: string;
}

export interface Section {
  /** The section's name as the file spells it. */
  name: string;
  /** Maps each key, as the file spells it, to its line number. */
  keys: Map<string, number>;
}

/** The names of a config's environments, by the way in which the config defines them. */
export interface Listing {
  /** The environments in `env_list`, which run by default. */
  defaults: string[];
  /** The default environments, followed by the environments that have a section. */
  declared: string[];
  /** The environments that only a condition (`lint: ruff`) or an `env_base` table names. */
  implied: string[];
}

/** The result of a reference: `raw` text whose substitutions must still be expanded, or finished `text`. */
export type Referred = ({ raw: string } | { text: string }) & {
  /** True if the reference leads to a key such as `deps`. */
  isRequirements?: boolean;
};

/** A tox config, with one implementation for INI and one for TOML. */
export interface Config {
  listing: Listing;
  budget: Budget;
  reader: ValueReader<Config>;
  /** Lists an environment's sections in lookup order. Without a name, lists only the shared base sections. */
  chainOf(name: string | undefined, isPackage: boolean): Section[];
  /** Finds the `[tox]` section (`core`) or a plugin's section. The array is empty if the section is missing. */
  sectionNamed(name: 'core' | 'gh' | 'gh-actions' | 'gh-actions:env'): Section[];
  /** Resolves a substitution such as `{[base]deps}` or `{env_dir}`. Returns undefined for an unknown key. */
  resolve(text: string, env: Env, holds: CaseTest): Referred | undefined;
}

/** Computes the values of keys in one format. A config receives it as an argument, to avoid an import cycle. */
export interface ValueReader<Format> {
  itemsOf(config: Format, env: Env, key: Key): Item[];
  variablesOf(config: Format, env: Env): Variable[];
}

/** Reads a config's values for one group of environments. With another `scope`, it reads `[tox]` or a plugin. */
export class Env {
  /** The exceptions to the proof that have been found so far, such as "on Windows, where …". */
  readonly limits = new Set<string>();
  private readonly values = new Map<string, Item[]>();
  private knownVariables: Variable[] | undefined;
  private variablesByName: Map<string | undefined, Variable[]> | undefined;

  constructor(
    readonly config: Config,
    readonly group: EnvGroup,
    readonly scope: KeyScope,
    readonly chain: Section[],
    /** Set only for an environment that a reference names, as in `{[testenv:lint]deps}`. Its factors are then known. */
    readonly name?: string,
    /** The keys that are being computed now, shared with referenced environments so that a cycle is detected. */
    private readonly inProgress = new Set<string>(),
  ) {}

  other(name: string): Env {
    return new Env(this.config, this.group, 'env', this.config.chainOf(name, false), name, this.inProgress);
  }

  factor(factor: string): CaseSet {
    if (this.name?.split('-').includes(factor)) return ALWAYS;
    const isOpen = isMachineFactor(factor) || (this.scope === 'env' && this.name === undefined);
    return isOpen ? this.group.logic.fact(FACTOR_FACT + factor) : NEVER;
  }

  /**
   * The cases in which tox runs on Windows. The factor `win32` normally means exactly that, but not if the name of some
   * environment contains `win32` too.
   */
  onWindows(): CaseSet {
    const { declared, implied } = this.config.listing;
    const isInName = [...declared, ...implied].some((name) => name.split('-').includes(WINDOWS));
    return isInName ? this.group.logic.fact('tox runs on Windows') : this.factor(WINDOWS);
  }

  casesNamed(name: string): CaseSet {
    if (this.scope !== 'env' || this.name !== undefined) return (this.name ?? '') === name ? ALWAYS : NEVER;
    return this.group.logic.fact(NAME_FACT + name);
  }

  casesWhere(clauses: Clause[] | undefined): CaseSet {
    const { logic } = this.group;
    const literal = ({ name, isNegated }: Clause[number]): CaseSet =>
      isNegated ? logic.not(this.factor(name)) : this.factor(name);
    logic.budget.spend(clauses?.length);
    return clauses ? logic.or(clauses.map((clause) => logic.and(...clause.map(literal)))) : ALWAYS;
  }

  /** The keys that the sections set and that tox reads, each once. */
  keysRead(): Key[] {
    const keys = this.chain
      .flatMap((it) => [...it.keys.keys()])
      .flatMap((it) => keyRead(this.scope, it) ?? []);
    return [...new Map(keys.map((key) => [key.name, key])).values()];
  }

  items(key: Key): Item[] {
    const id = `${this.name} ${key.name}`;
    if (this.inProgress.has(id)) throw new ToxError(`${key.name} refers to itself`);
    this.inProgress.add(id);
    try {
      const items = this.values.get(key.name) ?? this.config.reader.itemsOf(this.config, this, key);
      this.values.set(key.name, items);
      return items;
    } finally {
      this.inProgress.delete(id);
    }
  }

  /** Returns another environment's items for a key, limited to the cases `within`. */
  itemsOfOther(name: string, key: Key, within: CaseSet): Item[] {
    const items = this.other(name).items(key);
    return items.map((it) => ({ ...it, when: this.group.logic.and(it.when, within) }));
  }

  /** Returns the items of a key in the one case that `holds` describes. */
  valueOf(key: Key, holds: CaseTest): string[] {
    return itemsInCase(this.items(key), holds);
  }

  variables(): Variable[] {
    return (this.knownVariables ??=
      this.scope === 'env' ? this.config.reader.variablesOf(this.config, this) : []);
  }

  /** Lists the `set_env` entries that may set a variable, files included, with the highest priority first. */
  entriesFor(name: string): Variable[] {
    const byName = (this.variablesByName ??= groupBy(this.variables(), (it) => it.name));
    const entries = byName.has(undefined)
      ? this.variables().filter((it) => (it.name ?? name) === name)
      : (byName.get(name) ?? []);
    return entries.toReversed();
  }

  /** Runs `compute` for each case in `within`, and returns each resulting text with the cases that produce it. */
  evaluate(compute: (holds: CaseTest) => string[], within: CaseSet): Item[] {
    const branches = this.group.branches((holds) => {
      const texts = compute(holds);
      for (const text of texts) this.group.logic.budget.spendOnText(text);
      return texts;
    }, within);
    const items: Item[] = [];
    for (const { when, result } of branches.length > 1 ? this.mergeBranches(branches) : branches)
      for (const text of result instanceof ToxError ? [result] : result) items.push({ when, text });
    return items;
  }

  /** Merges the branches that have the same result. */
  private mergeBranches(branches: Branch<string[]>[]): Branch<string[]>[] {
    const byResult = new Map<string, Branch<string[]>>();
    for (const { when, result } of branches) {
      const key = result instanceof ToxError ? result.message : JSON.stringify(result);
      byResult.set(key, { result, when: this.group.logic.or([when, byResult.get(key)?.when ?? NEVER]) });
    }
    return [...byResult.values()];
  }
}

/** Returns a reader for a config's `[tox]` section or, given `scope` and `chain`, for a plugin's section. */
export function coreOf(config: Config, scope: KeyScope = 'core', chain = config.sectionNamed('core')): Env {
  return new Env(config, new EnvGroup(new Logic(config.budget), ['']), scope, chain);
}

/** Returns a reader for one environment. The name '' means any environment without a section or known factor. */
export function envNamed(config: Config, name: string): Env {
  const chain = config.chainOf(name || undefined, isPackageName(name));
  return new Env(config, new EnvGroup(new Logic(config.budget), [name]), 'env', chain);
}

/** Environments that build the package, such as `.pkg`, can be recognised only by their leading dot. */
export function isPackageName(name: string): boolean {
  return name.startsWith('.');
}

export function itemsInCase(items: Item[], holds: CaseTest): string[] {
  return items.flatMap(({ when, text }) => {
    if (!holds(when)) return [];
    if (text instanceof ToxError) throw text;
    return text;
  });
}
