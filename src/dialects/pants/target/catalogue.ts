import { memoize } from '../../../memoize';
import type { Value } from '../../../types';
import { GLOBAL } from '../resolve/config';
import type { MemberType, OptionType } from '../resolve/meaning';
import { Backends, type BackendData } from './backends';

/** An option's type and, for a list of strings, that of its members. */
export interface OptionKind {
  type: OptionType;
  member?: MemberType;
}

/** An option that a scope has. `home` is the scope that defines the option, which may be a parent scope. */
interface FoundOption {
  kind: OptionKind;
  home: string;
}

export interface CataloguedOption extends OptionKind {
  /** Present if child scopes have the option too. */
  isHandedDown?: true;
  /** Present if the option is passive, in Pants's word: only its own scope's section may set it. */
  isPassive?: true;
  choices?: string[];
}

export interface CataloguedScope {
  /** An option that has nothing but a type is given as that type. */
  options: Record<string, CataloguedOption | OptionType>;
  /** For a deprecated scope: the scope that has replaced it. */
  successor?: string;
}

/** The part of a catalogue that every migration needs. */
export interface CatalogueData {
  scopes: Map<string, CataloguedScope>;
  /** The dotted scopes that define no option, such as `cache.compile.rsc`. Each implies the scopes around it. */
  emptyScopes: string[];
  details(): CatalogueDetails;
}

/** The part of a catalogue that few runs need. It has a file of its own, which keeps start-up short. */
export interface CatalogueDetails {
  /** By scope and option, apart from the defaults that depend on the machine. */
  defaults: Record<string, Record<string, Value | undefined>>;
  /** Absent for a listing from the user's own Pants, which has only the scopes that are loaded there. */
  backends?: BackendData;
}

/** A scope and its parent scopes in Pants 1, up to `GLOBAL`. */
export function ancestryOf(scope: string): string[] {
  const scopes = [scope];
  for (let dot = scope.lastIndexOf('.'); dot > 0; dot = scope.lastIndexOf('.', dot - 1))
    scopes.push(scope.slice(0, dot));
  return scope === GLOBAL ? scopes : [...scopes, GLOBAL];
}

/** The scopes that have a dot in their name, and all their parent scopes. */
export function nestedScopes(scopes: Iterable<string>): Set<string> {
  const nested = new Set<string>();
  for (const scope of scopes)
    if (scope.includes('.')) for (const outer of ancestryOf(scope)) nested.add(outer);
  return nested;
}

/** The scopes and options of one release of Pants. */
export class Catalogue {
  private details: CatalogueDetails | undefined;

  private nested: Set<string> | undefined;
  /** Every scope that defines an option of some name. */
  readonly findAll = memoize((name: string): FoundOption[] => {
    const found: FoundOption[] = [];
    this.data.scopes.forEach(({ options }, home) => {
      if (Object.hasOwn(options, name)) found.push(this.find(home, name) as FoundOption);
    });
    return found;
  });

  constructor(
    readonly name: string,
    private readonly data: CatalogueData,
    private readonly nests: boolean,
  ) {}

  hasScope(scope: string): boolean {
    if (this.data.scopes.has(scope)) return true;
    return this.nests && scope.includes('.') && (this.nested ??= nestedScopes(this.scopes())).has(scope);
  }

  find(scope: string, name: string): FoundOption | undefined {
    for (const home of this.scopesAround(scope)) {
      const option = this.own(home, name);
      if (option) return home === scope || option.isHandedDown ? { kind: option, home } : undefined;
    }
    return undefined;
  }

  /**
   * Whether a section may set an option. Pants 1 also lets a section name the options of its parent scopes, even to
   * no effect.
   */
  allows(scope: string, name: string): boolean {
    if (this.own(scope, name)) return true;
    return this.scopesAround(scope).some((home) => {
      const option = this.own(home, name);
      return option && (!option.isPassive || option.isHandedDown);
    });
  }

  defaultOf(scope: string, name: string): Value | undefined {
    const home = this.find(scope, name)?.home;
    return home === undefined ? undefined : (this.details ??= this.data.details()).defaults[home]?.[name];
  }

  choicesOf(scope: string, name: string): string[] | undefined {
    return this.own(this.find(scope, name)?.home, name)?.choices;
  }

  backends(): Backends | undefined {
    const { backends } = (this.details ??= this.data.details());
    return backends && new Backends(backends);
  }

  namesIn(scope: string): string[] {
    return this.scopesAround(scope).flatMap((home) => Object.keys(this.data.scopes.get(home)?.options ?? {}));
  }

  /** The scope that has replaced a deprecated one. */
  successorOf(scope: string): string | undefined {
    return this.data.scopes.get(scope)?.successor;
  }

  /** The deprecated scope that this one has replaced. */
  predecessorOf(scope: string): string | undefined {
    for (const [old, { successor }] of this.data.scopes) if (successor === scope) return old;
    return undefined;
  }

  scopes(): string[] {
    return [...this.data.scopes.keys(), ...this.data.emptyScopes];
  }

  private scopesAround(scope: string): string[] {
    return this.nests ? ancestryOf(scope) : [scope];
  }

  private own(scope: string | undefined, name: string): CataloguedOption | undefined {
    const options = scope === undefined ? undefined : this.data.scopes.get(scope)?.options;
    const option = options && Object.hasOwn(options, name) ? options[name] : undefined;
    return typeof option === 'string' ? { type: option } : option;
  }
}
