import type { TomlLoader } from '../../../toml/load';
import type { Reader } from '../readers/reader';
import { DEFAULT } from '../resolve/config';
import { isListEdit, listMeaningOf, type MemberType, type OptionType, shapeOf } from '../resolve/meaning';
import { optionOf, type Resolution } from '../resolve/resolver';
import type { Target } from '../target/target';
import type { Neighbours } from './neighbours';

/** All that the proof of one INI needs besides the TOML. It gives the rule by which each option is compared. */
export class ComparisonRules {
  /** The last TOML in which `verify` has found no difference under these rules. No other code sets it. */
  provedText: string | undefined;
  /**
   * Pants applies a section's edit on top of the `DEFAULT` text, and reads both as one type. Where a section
   * edits as a list what looks like a boolean in `DEFAULT`, `false` and `False` are two different items.
   */
  private readonly ofTwoTypes = new Set<string>();
  private removals: Map<string, Set<string>> | undefined;

  constructor(
    readonly ini: Resolution,
    readonly target: Target,
    readonly readers: Reader[],
    readonly exact: boolean,
    readonly neighbours: Neighbours,
    readonly loadToml: TomlLoader,
  ) {
    for (const { options } of ini.defaults.options.size > 0 ? ini.sections.values() : []) {
      for (const [name, option] of options) {
        const base = ini.defaults.options.get(name);
        if (base && option && isListEdit(option.text) && shapeOf(base.text) !== 'list')
          this.ofTwoTypes.add(name);
      }
    }
  }

  typesOf(section: string, name: string): OptionType[] {
    return this.target.typesOf(section === DEFAULT ? undefined : section, name);
  }

  of(section: string, name: string, reader: Reader): ComparisonRule {
    const { sectionsHoldDefaults, takesOnlyData } = this.target.configRules;
    // An option that sections inherit unchanged is proved once, for all of those sections.
    const isShared =
      sectionsHoldDefaults &&
      this.ini.sections.get(section)?.options.has(name) !== true &&
      this.ini.config.defaults.has(name);
    const scope = isShared || section === DEFAULT ? undefined : section;
    const types = this.target.typesOf(scope, name);
    return {
      reader,
      takesOnlyData,
      types,
      isHelper: !sectionsHoldDefaults && section === DEFAULT && types.length === 0,
      needsText: this.exact || (section === DEFAULT && this.ofTwoTypes.has(name)),
      memberTypes: () => this.target.memberTypesOf(scope, name),
      removals: () => this.removalsFrom(scope, name),
      startsEmpty: () => scope !== undefined && this.startsEmpty(scope, name, reader),
    };
  }

  /** Whether a section gives a real option of `DEFAULT` another text, by setting a name that the option uses. */
  rebinds(file: Resolution, section: string, name: string): boolean {
    const resolved = file.sections.get(section)?.options.get(name);
    if (!resolved?.inherited || resolved.problem || this.typesOf(section, name).length === 0) return false;
    return resolved.text !== optionOf(file.defaults, name)?.text;
  }

  private files(): Resolution[] {
    const { main, overlays } = this.neighbours;
    return [this.ini, main?.resolve(this.target) ?? [], overlays?.(this.target) ?? []].flat();
  }

  /** The items that any config removes from an option. Without a section, from that option in any section. */
  private removalsFrom(section: string | undefined, name: string): Set<string> {
    const removals = (this.removals ??= indexRemovals(this.files()));
    const keys = section === undefined ? [name] : [`${section}\n${name}`, `${DEFAULT}\n${name}`];
    return new Set(keys.flatMap((key) => [...(removals.get(key) ?? [])]));
  }

  private startsEmpty(section: string, name: string, { rankOrder }: Reader): boolean {
    if (!this.target.hasEmptyDefault(section, name)) return false;
    const isInMain = this.neighbours.main?.config.sections.get(section)?.has(name) === true;
    return (
      !(isInMain && rankOrder !== 'last-file') &&
      !this.files().some(({ config }) => config.defaults.has(name))
    );
  }
}

/** The texts of the removed items, by an option's name, and by its section and name on two lines. */
function indexRemovals(files: Resolution[]): Map<string, Set<string>> {
  const removals = new Map<string, Set<string>>();
  for (const [section, { options }] of files.flatMap((file) => [
    [DEFAULT, file.defaults] as const,
    ...file.sections,
  ])) {
    for (const [name, option] of options) {
      const meaning = option && /-[[(]/.test(option.text) ? listMeaningOf(option.text) : undefined;
      if (!meaning) continue;
      for (const key of [name, `${section}\n${name}`]) {
        const texts = removals.get(key) ?? new Set();
        for (const item of meaning.removed) if ('text' in item) texts.add(item.text);
        removals.set(key, texts);
      }
    }
  }
  return removals;
}

/** The rule by which one option's INI value and TOML value are compared. */
export interface ComparisonRule {
  reader: Reader;
  /** As in `ConfigRules`. */
  takesOnlyData: boolean;
  /** The option's real types. If none is known, the comparison goes by the shape of the INI's text. */
  types: OptionType[];
  needsText: boolean;
  /** Whether the option is only there to be referred to, so that no reader takes it as a type. */
  isHelper: boolean;
  // These are functions because they may have to read the other configs, which few comparisons need.
  memberTypes(): MemberType[];
  /** The texts of the items that any config of the build removes from the option. */
  removals(): Set<string>;
  /**
   * Whether the option is empty before this file sets it, so that adding to it and replacing it have the same
   * effect.
   */
  startsEmpty(): boolean;
}
