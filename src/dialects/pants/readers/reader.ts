import type { Source } from '../../../diagnostics/source';
import type { NoValue } from '../../../python-syntax/values';
import type { TomlDocument, TomlNode } from '../../../toml/nodes';
import type { Diagnostic } from '../../../types';
import type { Config, Setting } from '../resolve/config';
import type { Meaning, MemberType, OptionType } from '../resolve/meaning';
import type { Resolved } from '../resolve/scope';

export interface TomlReading {
  config: Config;
  /**
   * Errors for the places that Pants would read otherwise than `config` has them, and warnings for those that it
   * skips.
   */
  diagnostics: Diagnostic[];
  /** The tables that Pants checks as sections but never reads, with where they start. */
  unreadTables: Map<string, number>;
}

/** What a reader needs to know besides the TOML itself. */
export interface ReadingContext {
  /**
   * Whether the INI has a section with this dotted name, or a section below that. If not, Pants 2 finds a dict there.
   */
  isSection(name: string): boolean;
  main?: Config;
}

/**
 * The order in which Pants applies the texts that several files have for one option. `last-file`: the last
 * `DEFAULT` text, then the last section text. `defaults-first`: every `DEFAULT` text, then every section text.
 * `file-by-file`: each file's `DEFAULT` text and then its section text.
 */
export type RankOrder = 'last-file' | 'defaults-first' | 'file-by-file';

/** How some releases of Pants combine the texts of an option into its value. */
export interface OptionRules {
  rankOrder: RankOrder;
  /** The member types that are applied to each text as it is read, unless it joins several edits. */
  earlyMemberTypes: MemberType[];
}

/** How some releases of Pants read TOML. */
export interface Reader extends OptionRules {
  /** The releases, as a message names them. */
  name: string;
  /** Whether one placeholder that cannot be replaced stops the whole file from loading. */
  loadsEagerly: boolean;
  /** False for a reader that only loads the file, while another reader gives the values. */
  givesValues: boolean;
  /** Whether the entries of a dict have an order. */
  keepsOrder: boolean;
  /** Whether a placeholder can name an option of the section that it is read in. */
  hasSectionNames: boolean;
  read(document: TomlDocument, source: Source, context: ReadingContext): TomlReading;
  settingOf(node: TomlNode): Setting;
  /**
   * Present for a reader that parses values itself, and does not hand their text to the option parser of Pants
   * 1.
   */
  meaningOf?(resolved: Resolved, type: OptionType): Meaning | NoValue;
}
