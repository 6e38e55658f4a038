// The proof: both configs have the same environments in the same order, and each of those has the same settings.
import { isRefusal } from '../../../../../diagnostics/diagnostic';
import { differingItems, recordSame } from '../../../../../proof';
import type { Difference, Proof, Sameness, Side } from '../../../../../types';
import { compareVersions, isBefore } from '../../../../../versions';
import { interpretersOf, PYTHON_KEYS } from './base-python';
import { showItems } from './command-line';
import { differingCases } from './compare-items';
import { coreOf, Env, type Item, itemsInCase, type Listing, type Section, type Variable } from './env';
import { FACTOR_FACT, factsOfName, EnvGroup } from './env-group';
import { Expander, UNSET } from './expand';
import { isPythonFactor } from './factors';
import { NotModelled, ToxError } from './failures';
import { groupEnvironments, freeFactorsOf } from './group-environments';
import type { IniConfig } from './ini-config';
import { isIgnored, type Key, keyOf, type KeyScope } from './keys';
import { ALWAYS, type CaseSet } from './logic';
import type { TomlConfig } from './toml-config';

/** The top-level TOML names that hold whole sections, and so are not compared as settings of `[tox]`. */
const SECTION_TABLES = /^(env|env_base|env_run_base|env_pkg_base|gh|gh-actions(:env)?|legacy_tox_ini)$/;
export const TOX_MINIMUM = /^tox\s*>=?\s*([\d.]+)$/;
/** The keys whose value depends on other keys too, so that any of those may give the line for a message. */
const COMPARED_TOGETHER = new Map([
  ['base_python', PYTHON_KEYS.map(({ name }) => name)],
  ['requires', ['requires', 'min_version']],
]);
const SAMENESS: Partial<Record<Key['kind'], Sameness>> = {
  boolean: 'boolean',
  text: 'text',
  path: 'text',
  integer: 'value',
  float: 'value',
  variables: 'dict',
  mapping: 'dict',
};

/** Reads one value from an environment. It is called once for the INI and once for the TOML. */
type ValueGetter = (env: Env) => Item[];

export class Comparison {
  /** The keys that references such as `{[base]flags}` name. They are compared as part of the referring value. */
  private readonly referencedKeys: Set<string>;
  /** The results so far, keyed by the line of the INI option, or by name for a key that only the TOML has. */
  private readonly same = new Map<string, [section: string, key: Key]>();
  private readonly different = new Map<string, Difference>();

  constructor(
    private readonly ini: IniConfig,
    private readonly toml: TomlConfig,
    private readonly proof: Proof,
  ) {
    const references = ini.tree.source.text.matchAll(/\{\[[^\]\n]+\]([-\w]+)/g);
    this.referencedKeys = new Set([...references].map(([, key = '']) => key.toLowerCase()));
  }

  /** Without `hasUnlisted`, only the environments that tox lists are compared. */
  run(hasUnlisted: boolean): void {
    this.compareListings(hasUnlisted);
    if (!hasUnlisted) this.addLimit('for the names that -e accepts beyond the listed environments');
    const { group } = coreOf(this.ini);
    for (const name of ['core', 'gh', 'gh-actions', 'gh-actions:env'] as const) {
      const scope = name === 'gh-actions:env' ? 'gh-actions' : name;
      this.compareSections(group, scope, [this.ini.sectionNamed(name), this.toml.sectionNamed(name)]);
    }
    for (const { group, chains } of groupEnvironments([this.ini, this.toml], hasUnlisted))
      this.compareSections(group, 'env', chains);
    for (const [id, [section, { name, kind }]] of this.same)
      if (!this.different.has(id)) recordSame(this.proof, section, name, SAMENESS[kind] ?? 'list');
    this.proof.differences.push(...this.different.values());
  }

  private addLimit(except: string, line?: number): void {
    if (!this.proof.limits?.some((it) => it.except === except && it.line === line))
      (this.proof.limits ??= []).push({ except, line });
  }

  private compareListings(hasUnlisted: boolean): void {
    const [before, after] = [this.ini.listing, this.toml.listing];
    const implied = new Set(before.implied);
    // The environments that only a condition names may come in any order.
    const ordered = (listing: Listing): string[] => {
      const names = [...listing.declared, ...listing.implied];
      return [...names.filter((it) => !implied.has(it)), ...names.filter((it) => implied.has(it)).sort()];
    };
    const free = freeFactorsOf(after);
    const refused = [...freeFactorsOf(before)].filter(
      (it) => hasUnlisted && !free.has(it) && !isPythonFactor(it),
    );
    const lists: [string, string[], string[]][] = [
      ['the default environments differ', before.defaults, after.defaults],
      ['the environments, or their order, differ', ordered(before), ordered(after)],
      ['-e would no longer accept these factors', refused, []],
    ];
    const [reason, ini = [], toml = []] = lists.find(([, a, b]) => a.join() !== b.join()) ?? [];
    const [line, tomlLine] = [this.ini, this.toml].map(
      (config) => findKeyLine(config.sectionNamed('core'), 'core', 'env_list')?.number,
    );
    const section = this.ini.coreName;
    const misspelt = before.defaults.find((name) => name.split('-').includes(''));
    if (misspelt) this.addLimit(`where tox fails on the INI too, because ${misspelt} has a stray dash`, line);
    const sides = sidesOf(ini, toml, line ?? 1, tomlLine ?? 1);
    if (reason) this.different.set(String(line), { section, option: 'env_list', reason, ...sides });
    else if (line) this.same.set(String(line), [section, { name: 'env_list', kind: 'envs' }]);
  }

  private compareSections(group: EnvGroup, scope: KeyScope, chains: Section[][]): void {
    const envs = [this.ini, this.toml].map(
      (config, side) => new Env(config, group, scope, chains[side] ?? []),
    ) as [Env, Env];
    const keys = new Map<string, Key>();
    for (const [side, chain] of chains.entries()) {
      for (const written of chain.flatMap((section) => [...section.keys.keys()])) {
        const known = keyOf(scope, written);
        const isSkipped = known
          ? /^(base|env_list|min_version)$/.test(known.name)
          : this.referencedKeys.has(written) || (side === 1 && (scope === 'core' || written === 'factors'));
        if (isSkipped || isIgnored(scope, written) || (scope === 'core' && SECTION_TABLES.test(written)))
          continue;
        const key = PYTHON_KEYS.some(({ name }) => name === known?.name)
          ? (PYTHON_KEYS[0] as Key)
          : (known ?? { name: written, kind: 'text' });
        keys.set(key.name, key);
      }
    }
    if (scope === 'core') keys.set('requires', { name: 'requires', kind: 'list' });
    for (const key of keys.values()) this.compareKey(key, envs);
  }

  private compareKey(key: Key, envs: [Env, Env]): void {
    const [iniEnv, tomlEnv] = envs;
    const names = COMPARED_TOGETHER.get(key.name) ?? [key.name];
    const [iniLine, tomlLine] = envs.map(({ chain, scope }) =>
      names.map((name) => findKeyLine(chain, scope, name)).find(Boolean),
    );
    const id = String(iniLine?.number ?? `${tomlLine?.section} ${key.name}`);
    const section = (iniLine ?? tomlLine)?.section ?? this.ini.coreName;
    const recordDifference = (reason: string, ini: string[], toml: string[]): void => {
      const sides = sidesOf(ini, toml, iniLine?.number, tomlLine?.number);
      if (!this.different.has(id)) this.different.set(id, { section, option: key.name, reason, ...sides });
    };
    try {
      for (const values of this.valuesOf(key, envs)) {
        const [ini, toml] = envs.map((env) => catchToxError(() => values(env))) as [Item[], Item[]];
        for (const except of iniEnv.limits) this.addLimit(except, iniLine?.number);
        iniEnv.limits.clear();
        const failure = failureForListed(ini, iniEnv.group);
        if (failure)
          this.addLimit(`where tox fails on the INI too, because ${failure.message}`, iniLine?.number);
        const cases = differingCases(ini, toml, iniEnv.group);
        if (cases !== undefined) return recordDifference(...explain(cases, ini, toml, iniEnv));
      }
      if (key.name === 'requires' && iniEnv.scope === 'core') {
        const [before, after] = [minimumToxOf(iniEnv), minimumToxOf(tomlEnv)];
        if (isBefore(after, before))
          return recordDifference('the TOML allows an older tox', [before], [after]);
      }
      if (iniLine) this.same.set(id, [section, key]);
    } catch (thrown) {
      if (isRefusal(thrown) && iniLine)
        Object.assign(thrown.diagnostic, this.ini.placeOfLine(iniLine.number));
      if (!(thrown instanceof NotModelled)) throw thrown;
      recordDifference(`${NOT_COMPARED}${thrown.message}`, [], []);
    }
  }

  /** Divides a key into the values to compare. For example, `set_env` is compared one variable at a time. */
  private valuesOf(key: Key, envs: [Env, Env]): ValueGetter[] {
    if (key.name === 'requires') return [(env) => env.items(key).filter(isOtherRequirement)];
    if (key.name === 'base_python') {
      const inToml = [...this.toml.source.text.matchAll(/\bfactor\W+([\w.]+)/g)].map(
        ([, factor = '']) => factor,
      );
      const pythons = [...new Set([...this.ini.pythons(), ...inToml.filter(isPythonFactor)])];
      const core = new Env(this.ini, envs[0].group, 'core', this.ini.sectionNamed('core'));
      const ignoresConflict = core
        .items({ name: 'ignore_base_python_conflict', kind: 'boolean' })
        .some(({ text }) => text === 'true');
      return [(env) => interpretersOf(env, pythons, ignoresConflict)];
    }
    if (key.kind !== 'variables') return [(env) => env.items(key)];
    const names = envs.flatMap((env) =>
      catchToxError(() => env.variables().map(({ name }) => ({ when: ALWAYS, text: name ?? '' }))),
    );
    return [...new Set(names.map(({ text }) => (typeof text === 'string' ? text : '')))].map(
      (name) => (env) => variableItems(name, env),
    );
  }
}

export const NOT_COMPARED = 'ini2toml cannot compare ';

/** Whether an item of `requires` asks for more than tox itself, whose minimum is compared separately. */
function isOtherRequirement({ text }: Item): boolean {
  return typeof text !== 'string' || !(text === 'tox' || text === UNSET || TOX_MINIMUM.test(text));
}

/** Lists a `set_env` variable's value, marker and overriding files. For the name '', lists all `file|` entries. */
export function variableItems(name: string, env: Env): Item[] {
  const { logic } = env.group;
  const items: Item[] = [];
  const files: Variable[] = [];
  const filesIn = (expander: Expander): string[] =>
    files.filter(({ when }) => expander.holds(when)).map(({ value }) => `file ${expander.text(value)}`);
  // The cases in which no entry of higher priority has set the variable.
  let unset = ALWAYS;
  for (const entry of env.entriesFor(name)) {
    if (entry.name === undefined) {
      files.push(entry);
      continue;
    }
    const texts = (expander: Expander): string[] => [
      `${name} = ${expander.entryValue(entry)}`,
      ...(entry.marker ? [`${name} only if ${entry.marker}`] : []),
      ...filesIn(expander),
    ];
    items.push(...env.evaluate((holds) => texts(new Expander(env, holds)), logic.and(entry.when, unset)));
    unset = logic.and(logic.not(entry.when), unset);
  }
  return name === '' ? env.evaluate((holds) => filesIn(new Expander(env, holds)), ALWAYS) : items;
}

/** Finds an error that tox hits in a plain run of a listed environment. The report warns that this is unproved. */
function failureForListed(items: Item[], { logic, names }: EnvGroup): ToxError | undefined {
  const failing = items.find(
    ({ when, text }) =>
      text instanceof ToxError &&
      names.some((name) => logic.exampleFinder(factsOfName(name))(when) !== undefined),
  );
  return failing?.text as ToxError | undefined;
}

function catchToxError(items: () => Item[]): Item[] {
  try {
    return items();
  } catch (thrown) {
    if (thrown instanceof ToxError) return [{ when: ALWAYS, text: thrown }];
    throw thrown;
  }
}

/** The oldest tox that a core section allows. No tox before 4.21 reads a TOML at all. */
export function minimumToxOf(core: Env): string {
  const texts = (name: string, kind: Key['kind']): string[] =>
    core.items({ name, kind }).flatMap(({ text }) => (typeof text === 'string' ? text : []));
  const minimums = [
    ...texts('min_version', 'text').filter((it) => /^\d/.test(it)),
    ...texts('requires', 'list').flatMap((it) => TOX_MINIMUM.exec(it)?.[1] ?? []),
  ];
  return ['4.21', ...minimums].sort(compareVersions).at(-1) as string;
}

function findKeyLine(
  chain: Section[],
  scope: KeyScope,
  name: string,
): { section: string; number: number } | undefined {
  for (const section of chain) {
    const written = [name, ...section.keys.keys()].find(
      (it) => section.keys.has(it) && (keyOf(scope, it)?.name ?? it) === name,
    );
    if (written !== undefined) return { section: section.name, number: section.keys.get(written) as number };
  }
  return undefined;
}

/** Names one case in which the values differ, and gives both values in that case. */
function explain(
  cases: CaseSet,
  ini: Item[],
  toml: Item[],
  { group, scope }: Env,
): [string, string[], string[]] {
  const { name, facts = [] } = group.example(cases) ?? {};
  const isTrue = (fact: string): boolean =>
    facts.includes(fact) ||
    (fact.startsWith(FACTOR_FACT) && (name ?? '').split('-').includes(fact.slice(FACTOR_FACT.length))) ||
    fact === `name ${name}`;
  const findExample = group.logic.exampleFinder(isTrue);
  const show = (items: Item[]): string[] => {
    try {
      return showItems(itemsInCase(items, (when) => findExample(when) !== undefined));
    } catch (thrown) {
      return [`(tox fails: ${(thrown as ToxError).message})`];
    }
  };
  const factors = facts.filter((it) => it.startsWith(FACTOR_FACT)).map((it) => it.slice(FACTOR_FACT.length));
  const others = facts.filter((it) => !it.startsWith(FACTOR_FACT));
  const who =
    name ?? (factors.length > 0 ? `an unlisted name with ${factors.join(' and ')}` : 'an unlisted name');
  const conditions = [
    ...(name !== undefined && factors.length > 0 ? [`the machine is ${factors.join(' and ')}`] : []),
    ...others,
  ];
  return [
    `the values differ${scope === 'env' ? ` for ${who}` : ''}${conditions.length > 0 ? `, when ${conditions.join(' and ')}` : ''}`,
    show(ini),
    show(toml),
  ];
}

function sidesOf(
  ini: string[],
  toml: string[],
  iniLine?: number,
  tomlLine?: number,
): Pick<Difference, 'ini' | 'toml'> {
  const items = differingItems(ini, toml);
  const side = (texts: string[], line: number | undefined, own: string[]): Side | null =>
    line === undefined
      ? null
      : { value: texts.join('\n'), line, ...(ini.length + toml.length > 2 && { items: own }) };
  return { ini: side(ini, iniLine, items[0]), toml: side(toml, tomlLine, items[1]) };
}
