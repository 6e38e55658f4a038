import type { Value } from '../../../types';
import { GLOBAL } from '../resolve/config';
import type { MemberType, OptionType } from '../resolve/meaning';
import { Backends, type BackendData } from './backends';

/** An option's type and, for a list of strings, that of its members. */
export interface OptionKind {
  type: OptionType;
  member?: MemberType;
}

interface Entry {
  kind: OptionKind;
  /** Whether child scopes have the option too. */
  isHandedDown: boolean;
  /** Whether it is passive, in Pants's word: only its own scope's section may set it. */
  isPassive: boolean;
}

/** The facts about a scope that few runs need, and that are therefore in a file of their own. */
export interface ScopeDetails {
  /** An option is missing here if it has no default, or one that depends on the machine. */
  defaults?: Record<string, Value>;
  choices?: Record<string, string[]>;
}

/** What a catalogue is read from. */
export interface CatalogueData {
  /**
   * Each line is a scope and then its words: `name:t` for an option, with a code from `KINDS`, in capitals if it
   * is handed down, and `!` if it is passive; `>scope` for the scope that has replaced it; `.a.b` for a scope
   * below it that has no line.
   */
  names: string;
  loadDetails(): Record<string, ScopeDetails>;
  /** Absent for a listing from the user's own Pants, which has only the scopes that are loaded there. */
  loadBackends?(): BackendData;
}

const KINDS: Record<string, OptionKind> = {
  s: { type: 'text' },
  b: { type: 'boolean' },
  i: { type: 'integer' },
  f: { type: 'float' },
  l: { type: 'strings', member: 'string' },
  a: { type: 'strings', member: 'shell' },
  e: { type: 'strings', member: 'enum' },
  m: { type: 'list' },
  d: { type: 'dict' },
};

/** A scope, and each that Pants 1 nests it in, up to `GLOBAL`. */
export function ancestryOf(scope: string): string[] {
  const scopes = [scope];
  for (let dot = scope.lastIndexOf('.'); dot > 0; dot = scope.lastIndexOf('.', dot - 1))
    scopes.push(scope.slice(0, dot));
  return scope === GLOBAL ? scopes : [...scopes, GLOBAL];
}

/** The dotted ones among some scopes, and every scope that holds one of those. */
export function nestedScopes(scopes: Iterable<string>): Set<string> {
  const nested = new Set<string>();
  for (const scope of scopes)
    if (scope.includes('.')) for (const outer of ancestryOf(scope)) nested.add(outer);
  return nested;
}

/** The scopes and options of one release of Pants. It searches its text, which is faster than indexing it. */
export class Catalogue {
  readonly name: string;
  private readonly nests: boolean;
  private readonly linesByScope = new Map<string, string>();
  /** The scope that has replaced each deprecated one. */
  private readonly successors = new Map<string, string>();
  private readonly data: CatalogueData;
  private readonly knownScopes = new Map<string, boolean>();
  private details: Map<string, ScopeDetails> | undefined;
  private loadedBackends: Backends | undefined;

  constructor(name: string, data: CatalogueData, nests: boolean) {
    this.name = name;
    this.nests = nests;
    this.data = data;
    for (const line of data.names.split('\n')) {
      const space = line.indexOf(' ');
      const scope = space < 0 ? line : line.slice(0, space);
      const successor = / >(\S+)/.exec(line)?.[1];
      if (line) this.linesByScope.set(scope, line);
      if (successor) this.successors.set(scope, successor);
    }
  }

  hasScope(scope: string): boolean {
    let isKnown = this.knownScopes.get(scope);
    if (isKnown === undefined)
      this.knownScopes.set(scope, (isKnown = this.linesByScope.has(scope) || this.hasInnerScope(scope)));
    return isKnown;
  }

  /** An option that a scope has, and its home: the scope that defines it, which may be one around it. */
  find(scope: string, name: string): { kind: OptionKind; home: string } | undefined {
    for (const home of this.scopesAround(scope)) {
      const entry = this.own(home, name);
      if (entry) return home === scope || entry.isHandedDown ? { kind: entry.kind, home } : undefined;
    }
    return undefined;
  }

  /** Every scope that defines an option of this name. */
  findAll(name: string): { kind: OptionKind; home: string }[] {
    const text = this.data.names;
    const word = ` ${name}:`;
    const found: { kind: OptionKind; home: string }[] = [];
    for (let at = /\s/.test(name) ? -1 : text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      const start = text.lastIndexOf('\n', at) + 1;
      const kind = KINDS[text.charAt(at + word.length).toLowerCase()] as OptionKind;
      found.push({ kind, home: text.slice(start, text.indexOf(' ', start)) });
    }
    return found;
  }

  /** Whether a section may set an option. Pants 1 lets it name those of the scopes around it, even to no effect. */
  allows(scope: string, name: string): boolean {
    if (this.own(scope, name)) return true;
    return this.scopesAround(scope).some((home) => {
      const entry = this.own(home, name);
      return entry && (!entry.isPassive || entry.isHandedDown);
    });
  }

  defaultOf(scope: string, name: string): Value | undefined {
    const home = this.find(scope, name)?.home;
    return home === undefined ? undefined : this.detailsOf(home).defaults?.[name];
  }

  choicesOf(scope: string, name: string): string[] | undefined {
    const home = this.find(scope, name)?.home;
    return home === undefined ? undefined : this.detailsOf(home).choices?.[name];
  }

  backends(): Backends | undefined {
    return (this.loadedBackends ??= this.data.loadBackends && new Backends(this.data.loadBackends()));
  }

  namesIn(scope: string): string[] {
    return this.scopesAround(scope).flatMap(
      (home) => this.linesByScope.get(home)?.match(/[^ ]+(?=:)/g) ?? [],
    );
  }

  /** The scope that has replaced a deprecated one. */
  successorOf(scope: string): string | undefined {
    return this.successors.get(scope);
  }

  /** The deprecated scope that this one has replaced. */
  predecessorOf(scope: string): string | undefined {
    for (const [old, successor] of this.successors) if (successor === scope) return old;
    return undefined;
  }

  scopes(): string[] {
    return [...this.linesByScope].flatMap(([scope, line]) => [
      scope,
      ...line.split(' ').flatMap((word) => (word[0] === '.' ? scope + word : [])),
    ]);
  }

  private detailsOf(scope: string): ScopeDetails {
    return (this.details ??= new Map(Object.entries(this.data.loadDetails()))).get(scope) ?? {};
  }

  private scopesAround(scope: string): string[] {
    return this.nests ? ancestryOf(scope) : [scope];
  }

  private own(scope: string, name: string): Entry | undefined {
    const line = this.linesByScope.get(scope);
    const at = line === undefined || name.includes(' ') ? -1 : line.indexOf(` ${name}:`);
    if (line === undefined || at < 0) return undefined;
    const code = line.charAt(at + name.length + 2);
    const kind = KINDS[code.toLowerCase()] as OptionKind;
    return { kind, isHandedDown: code < 'a', isPassive: line[at + name.length + 3] === '!' };
  }

  /** A scope without a line is listed on the line of its top-level scope, or encloses one that is known. */
  private hasInnerScope(scope: string): boolean {
    const dot = scope.indexOf('.');
    const top =
      this.nests && dot > 0 && !/\s/.test(scope) ? this.linesByScope.get(scope.slice(0, dot)) : undefined;
    const below = scope.slice(dot);
    return (
      top !== undefined &&
      (top.includes(` ${below} `) ||
        top.endsWith(` ${below}`) ||
        top.includes(` ${below}.`) ||
        this.data.names.includes(`\n${scope}.`))
    );
  }
}
