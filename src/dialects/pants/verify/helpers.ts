import { memoize } from '../../../memoize';
import { DEFAULT } from '../resolve/config';
import type { Resolution } from '../resolve/resolver';
import { loadsPlugins } from '../target/plugins';
import type { ComparisonRules } from './comparison-rules';
import type { Pair } from './neighbours';

/** A helper is a key of `DEFAULT` that no known scope has as an option. It is there to be referred to. */
export class Helpers {
  private readonly namesUsedIn = memoize(
    (file: Resolution) =>
      new Set(
        [file.defaults, ...file.sections.values()].flatMap(({ options }) =>
          [...options.values()].flatMap((it) => it?.uses ?? []),
        ),
      ),
  );
  private readonly namesSetInSections = memoize(
    ({ config }: Resolution) =>
      new Set([...config.sections.values()].flatMap((settings) => [...settings.keys()])),
  );
  private hasPlugins: boolean | undefined;

  constructor(
    private readonly pair: Pair,
    private readonly rules: ComparisonRules,
  ) {}

  isUsedIn(file: Resolution, name: string): boolean {
    return this.namesUsedIn(file).has(name);
  }

  /**
   * Whether Pants 1 reads both files alike although only `owner` has this helper. The references to the helper are
   * proved separately.
   */
  mayBeOnlyIn(owner: Resolution, name: string): boolean {
    if (this.rules.exact || this.rules.typesOf(DEFAULT, name).length > 0) return false;
    // Pants 1 accepts an unknown option in a section only while `DEFAULT` has an option of that name.
    const other = owner === this.pair.ini ? this.pair.toml : this.pair.ini;
    if (this.namesSetInSections(other).has(name)) return false;
    return this.isUsedIn(owner, name) || !this.mayHavePlugins();
  }

  /** Whether a section only gives a helper another value for its own references. */
  isReboundIn(file: Resolution, section: string, name: string): boolean {
    const { rules } = this;
    const isHelper = file.config.defaults.has(name) && rules.typesOf(DEFAULT, name).length === 0;
    return !rules.exact && isHelper && rules.target.hasScope(section) && this.isUsedIn(file, name);
  }

  private mayHavePlugins(): boolean {
    const { config } = this.pair.ini;
    return (this.hasPlugins ??=
      [config, this.rules.neighbours.main?.config].some((it) => it && loadsPlugins(it)) ||
      [...config.sections.keys()].some((section) => !this.rules.target.hasScope(section)));
  }
}
