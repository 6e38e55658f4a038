import { memoize } from '../../../memoize';
import type { Reader } from '../readers/reader';
import type { Config } from '../resolve/config';
import type { MemberType, OptionType } from '../resolve/meaning';
import { type Resolution, resolveConfig } from '../resolve/resolver';
import { ancestryOf, type Catalogue, type OptionKind } from './catalogue';
import type { ConfigRules } from './config-rules';

export interface TargetFacts {
  /** The target as messages name it, such as "Pants 2.17". */
  name: string;
  /** The models of how this release reads TOML. A check uses these readers. */
  readers: Reader[];
  /** The readers that must all accept a new TOML, so that it survives an upgrade of Pants. */
  outputReaders: Reader[];
  configRules: ConfigRules;
  /** Whether a section's name may have dots. */
  nests: boolean;
  /** The built-in names that this release lacks, and that the output does not define in their place. */
  lackedBuiltIns: string[];
  catalogues: () => Catalogue[];
  /** Whether the catalogues describe this very release. Otherwise they are borrowed from an earlier release. */
  knowsNames: boolean;
}

/**
 * The Pants that a TOML is for. Without a usable pin, the target is 1.26 to 1.30 together, with the options of all of
 * them.
 */
export class Target {
  readonly configRules: ConfigRules;

  private loaded: Catalogue[] | undefined;
  private readonly knownTypes = memoize((section: string | undefined) =>
    memoize((name: string) => {
      const kinds = this.kindsOf(section, name);
      return {
        types: [...new Set(kinds.map(({ type }) => type))],
        memberTypes: [...new Set(kinds.flatMap(({ member }) => member ?? []))],
      };
    }),
  );
  private readonly orders = memoize((section: string) =>
    memoize((name: string) => this.findOrders(section, name)),
  );

  constructor(readonly facts: TargetFacts) {
    this.configRules = facts.configRules;
  }

  /** Resolves an INI as Pants 1 does, in a form that can be compared with this target's reading of a TOML. */
  resolveIni(ini: Config, main?: Config): Resolution {
    return resolveConfig(this.configRules.withIniBuiltIns(ini, main));
  }

  catalogues(): Catalogue[] {
    return (this.loaded ??= this.facts.catalogues());
  }

  /** The catalogue of the target, or of its oldest release if it stands for several. */
  get catalogue(): Catalogue {
    return this.catalogues()[0] as Catalogue;
  }

  /**
   * The types of an option, or none if the option is not known. Without a section, every type that the name has in
   * any scope.
   */
  typesOf(section: string | undefined, name: string): OptionType[] {
    return this.knownTypes(section)(name).types;
  }

  /** The same for the members of a list of strings. */
  memberTypesOf(section: string | undefined, name: string): MemberType[] {
    return this.knownTypes(section)(name).memberTypes;
  }

  /** Whether a list or a dict is known to be empty by default. A later release may have another default. */
  hasEmptyDefault(section: string, name: string): boolean {
    const isEmpty = (catalogue: Catalogue): boolean =>
      ['[]', '{}'].includes(JSON.stringify(catalogue.defaultOf(section, name)));
    return this.facts.knowsNames && this.catalogues().every(isEmpty);
  }

  private kindsOf(section: string | undefined, name: string): OptionKind[] {
    return this.catalogues()
      .flatMap((catalogue) =>
        section === undefined ? catalogue.findAll(name) : (catalogue.find(section, name) ?? []),
      )
      .map(({ kind }) => kind);
  }

  hasScope(section: string): boolean {
    return this.catalogues().every((catalogue) => catalogue.hasScope(section));
  }

  /** The sections whose value for an option can override this section's, or be overridden by it. */
  sectionsAbove(section: string): string[] {
    return [
      ...ancestryOf(section).slice(1),
      ...this.catalogues().flatMap((catalogue) => catalogue.successorOf(section) ?? []),
    ];
  }

  /**
   * Each list of sections that Pants 1 may search for an option of `section`, nearest first. There is none
   * where the scope is known not to have the option.
   */
  searchOrders(section: string, name: string): string[][] {
    return this.orders(section)(name);
  }

  private findOrders(section: string, name: string): string[][] {
    const ancestry = ancestryOf(section);
    const orders = this.catalogues().flatMap((catalogue) => {
      const home = catalogue.find(section, name)?.home;
      const found = home !== undefined && ancestry.slice(0, ancestry.indexOf(home) + 1);
      if (!found) return catalogue.hasScope(section) ? [] : ordersOfUnknownOption(section);
      // A deprecated scope outranks the scope that replaced it.
      const successor = catalogue.successorOf(section);
      return successor ? [found, [section, successor]] : [found];
    });
    return [...new Map(orders.map((order) => [order.join('\n'), order])).values()];
  }
}

/**
 * An option that no catalogue has may be the section's own, or may come from a parent scope. The proof must hold in
 * both cases.
 */
export function ordersOfUnknownOption(section: string): string[][] {
  return [[section], ancestryOf(section)];
}
