import type { Reader } from '../readers/reader';
import type { MemberType, OptionType } from '../resolve/meaning';
import { ancestryOf, type Catalogue, type OptionKind } from './catalogue';

export interface TargetFacts {
  /** Such as "Pants 2.17". */
  name: string;
  /** How this release reads TOML. A check goes by these. */
  readers: Reader[];
  /** All that must read what is written for it. */
  outputReaders: Reader[];
  /** Whether dicts are tables, scopes stand alone, and the INI's built-in names have to be spelled out. */
  isPants2: boolean;
  /** Whether a section's name may have dots. */
  nests: boolean;
  /** The built-in names that it lacks, where the output does not make up for them. */
  lackedBuiltIns: string[];
  catalogues: () => Catalogue[];
  /** Whether its catalogues are its own, and not borrowed from an earlier release. */
  knowsNames: boolean;
}

/** The Pants that a TOML is for. With no usable pin it stands for several, and a fact holds if it does for any. */
export class Target {
  readonly facts: TargetFacts;

  private loaded: Catalogue[] | undefined;
  private readonly types = new Map<string | undefined, Map<string, OptionType[]>>();
  private readonly orders = new Map<string, string[][]>();

  constructor(facts: TargetFacts) {
    this.facts = facts;
  }

  catalogues(): Catalogue[] {
    return (this.loaded ??= this.facts.catalogues());
  }

  /** Empty for an option that is not known. Without a section, every type that the name has anywhere. */
  typesOf(section: string | undefined, name: string): OptionType[] {
    let ofSection = this.types.get(section);
    if (!ofSection) this.types.set(section, (ofSection = new Map()));
    let types = ofSection.get(name);
    if (!types) {
      types = [...new Set(this.kindsOf(section, name).map(({ type }) => type))];
      ofSection.set(name, types);
    }
    return types;
  }

  /** The same for the members of a list of strings. */
  memberTypesOf(section: string | undefined, name: string): MemberType[] {
    return [...new Set(this.kindsOf(section, name).flatMap(({ member }) => member ?? []))];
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

  successorOf(section: string): string | undefined {
    return this.catalogues()[0]?.successorOf(section);
  }

  predecessorOf(section: string): string | undefined {
    return this.catalogues()[0]?.predecessorOf(section);
  }

  /** Every section that can vie with this one for an option. */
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
    const key = `${section}\n${name}`;
    let orders = this.orders.get(key);
    if (!orders) this.orders.set(key, (orders = this.findOrders(section, name)));
    return orders;
  }

  private findOrders(section: string, name: string): string[][] {
    const ancestry = ancestryOf(section);
    const orders = this.catalogues().flatMap((catalogue) => {
      const home = catalogue.find(section, name)?.home;
      const found = home !== undefined && ancestry.slice(0, ancestry.indexOf(home) + 1);
      if (!found) return catalogue.hasScope(section) ? [] : ordersOfUnknownOption(section);
      // A deprecated scope outranks the one that replaced it.
      const successor = catalogue.successorOf(section);
      return successor ? [found, [section, successor]] : [found];
    });
    return [...new Map(orders.map((order) => [order.join('\n'), order])).values()];
  }
}

/** An option that no catalogue has may be the section's alone, or be handed down to it. */
export function ordersOfUnknownOption(section: string): string[][] {
  return [[section], ancestryOf(section)];
}
