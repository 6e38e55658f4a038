import { LIMITS } from '../../../limits';
import { PANTS_1_PLACEHOLDER, PANTS_2_PLACEHOLDER } from '../readers/placeholders';
import { type BuiltIns, PANTS_1_BUILT_INS, PANTS_2_BUILT_INS, RETIRED } from '../resolve/built-ins';
import { withBuiltInsFromOptions } from '../resolve/built-ins-from-options';
import type { Config } from '../resolve/config';

/** What a family of Pants releases does with a TOML config, as far as the rewriter and the verifier must know. */
export interface ConfigRules {
  /** Whether each section holds the options of `DEFAULT` as if it set them itself. */
  sectionsHoldDefaults: boolean;
  /** Whether a table inside a section is a dict. Otherwise it is a child scope. */
  tablesAreDicts: boolean;
  /** The names that make Pants take a child scope's table for an edit of a list. */
  editKeys: string[];
  /** Whether values are typed data and not Python source, so that even the very text of the INI can be refused. */
  takesOnlyData: boolean;
  /** Whether each placeholder must resolve in the table that it stands in, as the file is loaded. */
  resolvesOnLoad: boolean;
  refersOnlyToStrings: boolean;
  placeholder: RegExp;
  builtIns: BuiltIns;
  /** How many characters may be written out in place of references. */
  mostInlined: number;
  /** Which set of spellings the rewriter chooses from. */
  spellings: 'python' | 'data';
  /** Gives an INI's built-in names the values that they have to keep in the TOML. */
  withIniBuiltIns(ini: Config, main: Config | undefined): Config;
}

/** Pants 1.26 to 2.13. */
export const PANTS_1_RULES: ConfigRules = {
  sectionsHoldDefaults: true,
  tablesAreDicts: false,
  editKeys: ['add', 'remove'],
  takesOnlyData: false,
  resolvesOnLoad: false,
  refersOnlyToStrings: false,
  placeholder: PANTS_1_PLACEHOLDER,
  builtIns: PANTS_1_BUILT_INS,
  mostInlined: LIMITS.interpolatedSize,
  spellings: 'python',
  // Both formats have the same built-in names, so they can stay symbols.
  withIniBuiltIns: (ini) => ini,
};

/** Pants 2.14 and later. */
export const PANTS_2_RULES: ConfigRules = {
  sectionsHoldDefaults: false,
  tablesAreDicts: true,
  editKeys: [],
  takesOnlyData: true,
  resolvesOnLoad: true,
  refersOnlyToStrings: true,
  placeholder: PANTS_2_PLACEHOLDER,
  builtIns: PANTS_2_BUILT_INS,
  mostInlined: LIMITS.evaluatedSize,
  spellings: 'data',
  withIniBuiltIns(ini, main) {
    const builtIns = { ...PANTS_2_BUILT_INS, values: new Map([...PANTS_2_BUILT_INS.values, ...RETIRED]) };
    return withBuiltInsFromOptions({ ...ini, builtIns }, main);
  },
};
