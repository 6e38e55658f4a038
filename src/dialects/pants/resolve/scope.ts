import type { Expander } from '../../../ini/interpolation';
import { LIMITS, refuseInterpolatedSize, refuseNesting } from '../../../limits';
import type { NoValue } from '../../../python-syntax/values';
import type { TomlNode } from '../../../toml/nodes';
import { builtInValue } from './built-ins';
import type { Config, Setting, SectionSettings } from './config';
import type { Meaning, OptionType } from './meaning';

export interface Resolved {
  /**
   * The expanded text, with built-in names as symbols. A placeholder that cannot be expanded stays as it is written.
   */
  text: string;
  /** Why Pants cannot read the option. */
  problem: string | undefined;
  /** Whether the option refers to a name that has no value. */
  isUndefined: boolean;
  /** The length of the option's longest chain of references. */
  depth: number;
  /** The names that the option refers to directly. */
  uses: string[];
  setting: Setting;
  inherited: boolean;
  /** The text as it was last parsed, kept so that it is not parsed again for the same type. */
  parsed: { type: OptionType; meaning: Meaning | NoValue } | undefined;
  /** The option's TOML value, for a reader that has typed values. */
  node: TomlNode | undefined;
}

/** How many more characters a file's placeholders may insert before the file is refused. */
export interface Budget {
  characters: number;
}

/** A set of option names. Most sections can use their own map of settings for this, and need no separate set. */
export type Names = Set<string> | SectionSettings;

/** Where a scope gets the inherited options that it does not change. */
export interface Inheritance {
  base: Scope;
  changed: Names;
}

const CYCLE = 'its references go round in a circle';

/** Resolves options as one section sees them. Both INI and TOML are resolved by this class. */
export class Scope {
  /** The options that a placeholder is looked up in before those of `DEFAULT`. */
  private readonly visible: SectionSettings;
  /** `null` marks a name that is being expanded. */
  private references: Map<string, Resolved | null> | undefined;
  private nesting = 0;

  constructor(
    private readonly config: Config,
    readonly own: SectionSettings,
    private readonly budget: Budget = fullBudget(),
    readonly inheritance?: Inheritance,
  ) {
    this.visible = config.lookIn.get(own) ?? own;
  }

  option(name: string): Resolved | undefined {
    const setting = this.own.get(name);
    if (!setting) return (this.config.inherits && this.reference(name)) || undefined;
    if (!setting.isOption) return undefined;
    const resolved = unexpanded(setting, '', false);
    resolved.text = setting.read((template) => this.expand(template, resolved), resolved);
    return resolved;
  }

  /** An option's text with its placeholders left in. */
  written({ setting, inherited }: Resolved): string {
    const expand = (template: string): string =>
      this.config.interpolation.expand(template, { lookUp: () => undefined, fail: () => undefined });
    return inherited ? expand(setting.inherited() ?? '') : setting.read(expand);
  }

  /** What `%(name)s` stands for. */
  reference(name: string): Resolved | null | undefined {
    const known = this.references?.get(name);
    if (known !== undefined) return known;
    const own = this.visible.get(name);
    const spliced = own?.spliced();
    if (!own && this.inheritance?.changed.has(name) === false) return this.inheritance.base.reference(name);
    const setting = spliced === undefined ? this.config.defaults.get(name) : own;
    const template = spliced ?? setting?.inherited();
    if (!setting || template === undefined) return undefined;
    this.references ??= new Map();
    this.references.set(name, null);
    const resolved = unexpanded(setting, template, spliced === undefined);
    resolved.text = this.expand(resolved.text, resolved);
    this.references.set(name, resolved);
    return resolved;
  }

  /** Expands one of an option's templates, and records its references and problems in `resolved`. */
  private expand(template: string, resolved: Resolved): string {
    if (!template.includes('%')) return template;
    const { interpolation, source } = this.config;
    const { setting } = resolved;
    if (++this.nesting > LIMITS.nesting) refuseNesting('references', source.placeAt(setting.offset));
    // An inherited value is expanded anew for each section that changes it, so its length counts towards the
    // limit.
    if (resolved.inherited && this.inheritance) this.spend(template.length, setting);
    resolved.depth ||= 1;
    const text = interpolation.expand(template, this.expanderFor(resolved));
    this.nesting--;
    if (resolved.depth > LIMITS.nesting) refuseNesting('references', source.placeAt(setting.offset));
    if (resolved.depth > interpolation.deepest) {
      resolved.problem ??= `its references nest more than ${interpolation.deepest} deep`;
    }
    return text;
  }

  private expanderFor(resolved: Resolved): Expander {
    const fail = (problem: string): void => {
      if (problem === CYCLE || !resolved.problem) resolved.problem = problem;
    };
    const lookUp = (name: string, written: string): string | undefined => {
      resolved.uses.push(name);
      const target = this.reference(name);
      const builtIn = target === undefined ? builtInValue(this.config.builtIns, name, written) : undefined;
      if (builtIn !== undefined) {
        this.spend(builtIn.length, resolved.setting);
        return builtIn;
      }
      resolved.isUndefined ||= !target || target.isUndefined;
      if (!target || target.problem === CYCLE) {
        fail(target === undefined ? `%(${name})s is not defined` : CYCLE);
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

export function unexpanded(setting: Setting, text: string, inherited: boolean): Resolved {
  return {
    text,
    problem: undefined,
    isUndefined: false,
    depth: 0,
    uses: [],
    setting,
    inherited,
    parsed: undefined,
    node: undefined,
  };
}
