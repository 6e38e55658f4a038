import type { Reader } from '../readers/reader';
import { DEFAULT } from '../resolve/config';
import { isListEdit, shapeOf, type OptionType } from '../resolve/meaning';
import { optionOf, type Resolution } from '../resolve/resolver';
import type { Target } from '../target/target';
import type { Standard } from './compare';

/** What each option of an INI is held to. */
export class Standards {
  readonly target: Target;
  private readonly ini: Resolution;
  private readonly exact: boolean;
  /**
   * Pants applies a section's edit on top of the `DEFAULT` text, and reads both as one type. Where a section
   * edits as a list what looks like a boolean in `DEFAULT`, `false` and `False` are two different items.
   */
  private readonly ofTwoTypes = new Set<string>();

  constructor(ini: Resolution, target: Target, exact: boolean) {
    this.ini = ini;
    this.target = target;
    this.exact = exact;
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

  of(section: string, name: string, reader: Reader): Standard {
    const { isPants2 } = this.target.facts;
    // What a section inherits unchanged is proved once, for all the sections that do.
    const isShared =
      !isPants2 &&
      this.ini.sections.get(section)?.options.has(name) !== true &&
      this.ini.config.defaults.has(name);
    const types = this.typesOf(isShared ? DEFAULT : section, name);
    const isHelper = isPants2 && section === DEFAULT && types.length === 0;
    return {
      reader,
      isPants2,
      types,
      isHelper,
      needsText: this.exact || (section === DEFAULT && this.ofTwoTypes.has(name)),
    };
  }

  /** Whether a section gives a real option of `DEFAULT` another text, by setting a name that the option uses. */
  rebinds(section: string, name: string): boolean {
    const resolved = this.ini.sections.get(section)?.options.get(name);
    if (!resolved?.inherited || resolved.problem || this.typesOf(section, name).length === 0) return false;
    return resolved.text !== optionOf(this.ini.defaults, name)?.text;
  }
}
