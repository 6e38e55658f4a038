import { LIMITS, refuseInterpolatedSize, refuseNesting } from '../../../limits';
import { BUILT_INS } from './built-ins';
import type { Config, Expander, Setting, Settings } from './config';

export interface Resolved {
  /** With built-in names as symbols. Where there is a problem, what cannot be expanded is as written. */
  text: string;
  /** Why Pants cannot read it. */
  problem: string | undefined;
  /** How many templates lead into one another here. */
  depth: number;
  /** The names that it refers to directly. */
  uses: string[];
  setting: Setting;
  inherited: boolean;
}

/** What a file's placeholders may still insert. */
export interface Budget {
  characters: number;
}

/** Where a scope gets the inherited options that it does not change. */
export interface Inheritance {
  base: Scope;
  changed: Set<string>;
}

const CYCLE = 'its references go round in a circle';

/** Resolves options as one section sees them. Both formats go through it. */
export class Scope {
  readonly own: Settings;
  readonly inheritance: Inheritance | undefined;
  private readonly config: Config;
  private readonly budget: Budget;
  /** `null` marks a name that is being expanded. */
  private readonly references = new Map<string, Resolved | null>();
  private nesting = 0;

  constructor(config: Config, own: Settings, budget: Budget = fullBudget(), inheritance?: Inheritance) {
    this.config = config;
    this.own = own;
    this.budget = budget;
    this.inheritance = inheritance;
  }

  option(name: string): Resolved | undefined {
    const setting = this.own.get(name);
    if (!setting) return this.reference(name) ?? undefined;
    return setting.isOption ? this.resolve(setting, false, (expand) => setting.read(expand)) : undefined;
  }

  /** An option's text with its placeholders left in. */
  written({ setting, inherited }: Resolved): string {
    const expand = (template: string): string =>
      this.config.interpolation.expand(template, { lookUp: () => undefined, fail: () => undefined });
    return inherited ? expand(setting.inherited()) : setting.read(expand);
  }

  /** What `%(name)s` stands for. */
  reference(name: string): Resolved | null | undefined {
    const known = this.references.get(name);
    if (known !== undefined) return known;
    const own = this.own.get(name);
    if (!own && this.inheritance?.changed.has(name) === false) return this.inheritance.base.reference(name);
    const setting = own ?? this.config.defaults.get(name);
    if (!setting) return undefined;
    this.references.set(name, null);
    const resolved = this.resolve(setting, !own, (expand) =>
      expand(own ? setting.spliced() : setting.inherited()),
    );
    this.references.set(name, resolved);
    return resolved;
  }

  private resolve(setting: Setting, inherited: boolean, read: Setting['read']): Resolved {
    const { interpolation, source } = this.config;
    const resolved: Resolved = { text: '', problem: undefined, depth: 0, uses: [], setting, inherited };
    this.nesting++;
    resolved.text = read((template) => {
      if (!template.includes('%')) return template;
      if (this.nesting > LIMITS.nesting) refuseNesting('references', source.placeAt(setting.offset));
      resolved.depth ||= 1;
      // A template is copied for each section that changes it, so it counts like inserted text.
      if (inherited && this.inheritance) this.spend(template.length, setting);
      return interpolation.expand(template, this.expanderFor(resolved));
    });
    this.nesting--;
    if (resolved.depth > LIMITS.nesting) refuseNesting('references', source.placeAt(setting.offset));
    if (resolved.depth > interpolation.deepest) {
      resolved.problem ??= `its references nest more than ${interpolation.deepest} deep`;
    }
    return resolved;
  }

  private expanderFor(resolved: Resolved): Expander {
    const fail = (problem: string): void => {
      if (problem === CYCLE || !resolved.problem) resolved.problem = problem;
    };
    const lookUp = (name: string): string | undefined => {
      resolved.uses.push(name);
      const target = this.reference(name);
      if (target === undefined) {
        if (!BUILT_INS.has(name)) fail(`%(${name})s is not defined`);
        return BUILT_INS.get(name);
      }
      if (target === null || target.problem === CYCLE) {
        fail(CYCLE);
        return undefined;
      }
      if (target.problem) fail(target.problem);
      resolved.depth = Math.max(resolved.depth, target.depth + 1);
      this.spend(target.text.length, resolved.setting);
      return target.text;
    };
    return { lookUp, fail };
  }

  private spend(characters: number, setting: Setting): void {
    this.budget.characters -= characters;
    if (this.budget.characters < 0) refuseInterpolatedSize(this.config.source.placeAt(setting.offset));
  }
}

export function fullBudget(): Budget {
  return { characters: LIMITS.interpolatedSize };
}
