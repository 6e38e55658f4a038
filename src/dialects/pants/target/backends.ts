/** The `[GLOBAL]` options that list what Pants loads. Those with a 2 are for the new engine of Pants 1. */
export const LOADING_OPTIONS = ['backend_packages', 'backend_packages2', 'plugins', 'plugins2'];

/** A backend or a contrib plugin, and the option that loads it. */
export interface Provider {
  option: string;
  name: string;
}

/** Each provider is spelled `option name`. */
export interface BackendData {
  defaults: string[];
  /** The names that BUILD files may use. Those under `core` are always there. */
  symbols: Record<string, string[]>;
  scopes: Record<string, string[]>;
}

export function keyOfProvider({ option, name }: Provider): string {
  return `${option} ${name}`;
}

/** What the backends and contrib plugins of one release provide. */
export class Backends {
  constructor(private readonly data: BackendData) {}

  /** What an option lists by default. */
  defaultsFor(option: string): string[] {
    return namesAmong(this.data.defaults, option);
  }

  has(provider: Provider): boolean {
    return Object.hasOwn(this.data.scopes, keyOfProvider(provider));
  }

  /** All that an option can list. */
  namesFor(option: string): string[] {
    return namesAmong(Object.keys(this.data.scopes), option);
  }

  /** The providers that would each add a scope that the `loaded` providers lack. Empty if they have the scope. */
  neededForScope(scope: string, loaded: Set<string>): Provider[] {
    // A subsystem that is scoped to a task, such as cache.compile.go, needs the providers of both its parts.
    const halves = [...scope.matchAll(/\./g)].flatMap(({ index }) => [
      scope.slice(index + 1),
      scope.slice(0, index),
    ]);
    const isListed = keysWith(this.data.scopes, scope).length > 0;
    const needs = (isListed ? [scope] : halves).map((part) =>
      unlessLoaded(keysWith(this.data.scopes, part), loaded),
    );
    return needs.find((providers) => providers.length > 0) ?? [];
  }

  hasSymbol(symbol: string): boolean {
    return keysWith(this.data.symbols, symbol).length > 0;
  }

  /** The same as `neededForScope`, for a name in a BUILD file. */
  neededForSymbol(symbol: string, loaded: Set<string>): Provider[] {
    const keys = keysWith(this.data.symbols, symbol);
    return keys.includes('core') ? [] : unlessLoaded(keys, loaded);
  }
}

/** The provider that brings the least else comes first, as the likeliest to be meant. */
function keysWith(table: Record<string, string[]>, word: string): string[] {
  const rank = (key: string): number => LOADING_OPTIONS.indexOf(providerOf(key).option);
  return Object.entries(table)
    .filter(([, words]) => words.includes(word))
    .sort(
      ([a, wordsOfA], [b, wordsOfB]) =>
        rank(a) - rank(b) ||
        Number(b.endsWith(word)) - Number(a.endsWith(word)) ||
        wordsOfA.join().length - wordsOfB.join().length,
    )
    .map(([key]) => key);
}

function namesAmong(keys: string[], option: string): string[] {
  return keys.flatMap((key) => (key.startsWith(`${option} `) ? providerOf(key).name : []));
}

function unlessLoaded(keys: string[], loaded: Set<string>): Provider[] {
  return keys.some((key) => loaded.has(key)) ? [] : keys.map(providerOf);
}

function providerOf(key: string): Provider {
  const [option = '', name = ''] = key.split(' ');
  return { option, name };
}
