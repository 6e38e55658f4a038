// In Pants 1 a section that is present holds every DEFAULT option and built-in name as its own. Those outrank the
// values of a parent scope and of an earlier file, so even an empty section has an effect.
import type { Difference } from '../../../types';
import type { Reader } from '../readers/reader';
import { DEFAULT } from '../resolve/config';
import { isEditAs, isListEdit } from '../resolve/meaning';
import { ordersOfUnknownOption } from '../target/target';
import { compare } from './compare';
import type { ComparisonRules } from './comparison-rules';
import { because } from './explain';
import type { Pair } from './neighbours';
import { readBuiltIn, type Reading, readOption } from './readings';

/** The text that Pants applies last for an option, and the section that it finds it in, if not `DEFAULT`. */
interface Winner {
  reading: Reading;
  section: string;
}

/** The sections that only one file has, and for the other sections, the options that a child table hides. */
export function unequalSections({ ini, toml }: Pair): Map<string, string[] | undefined> {
  const unequal = new Map<string, string[] | undefined>();
  for (const section of ini.sections.keys()) if (!toml.sections.has(section)) unequal.set(section, undefined);
  for (const [section, { options }] of toml.sections) {
    if (!ini.sections.has(section)) unequal.set(section, undefined);
    else {
      // A child table hides nothing unless the INI's section has a value of that name.
      const hidden = [...options.keys()].filter(
        (name) => !options.get(name) && (readOption(ini, section, name) ?? readBuiltIn(ini, section, name)),
      );
      if (hidden.length > 0) unequal.set(section, hidden);
    }
  }
  return unequal;
}

/**
 * A list of files that Pants reads together, the main file first. It works out which values change if a section is
 * present or absent.
 */
export class Pants1Rank {
  /**
   * The names whose value can change when a section appears or disappears: the edits, and with several files,
   * all of `DEFAULT`.
   */
  private readonly contested = new Set<string>();

  constructor(
    private readonly pairs: Pair[],
    private readonly rules: ComparisonRules,
    private readonly reader: Reader,
  ) {
    for (const { ini } of pairs) {
      for (const [name, option] of ini.defaults.options) {
        const isEdit = option && isEditAs(option.text, rules.typesOf(DEFAULT, name));
        if (isEdit || pairs.length > 1) this.contested.add(name);
      }
      for (const name of pairs.length > 1 ? ini.config.builtIns.values.keys() : []) this.contested.add(name);
    }
  }

  /** The first option for which a section gets a different value. `names` limits the search to those options. */
  differenceIn(section: string, names: string[] | undefined): Difference | undefined {
    for (const name of names ?? this.candidatesIn(section)) {
      for (const order of this.ordersOf(section, name)) {
        const [ini, toml] = (['ini', 'toml'] as const).map((side) => this.winner(side, order, name));
        const reason = ini && toml && this.reasonToDiffer(section, name, ini, toml);
        if (reason) return { section, option: name, ...because(reason, ini.reading, toml.reading) };
      }
    }
    return undefined;
  }

  private candidatesIn(section: string): Set<string> {
    const names = new Set(this.contested);
    for (const scope of this.rules.target.sectionsAbove(section)) {
      for (const { ini } of this.pairs) {
        for (const name of ini.sections.get(scope)?.options.keys() ?? []) {
          if (ini.config.defaults.has(name) || ini.config.builtIns.values.has(name)) names.add(name);
        }
      }
    }
    return names;
  }

  private ordersOf(section: string, name: string): string[][] {
    const orders = this.rules.target.searchOrders(section, name);
    if (orders.length > 0 || this.rules.typesOf(DEFAULT, name).length > 0) return orders;
    // An edit makes sense only for a real option. So if no known scope has this name, it is assumed to be a
    // plugin's.
    const isEdit = this.pairs.some(({ ini }) => isListEdit(ini.defaults.options.get(name)?.text ?? ''));
    return isEdit ? ordersOfUnknownOption(section) : [];
  }

  private winner(side: keyof Pair, order: string[], name: string): Winner | undefined {
    const files = this.pairs.map((pair) => pair[side]).reverse();
    for (const section of [...order, DEFAULT]) {
      for (const file of files) {
        const reading = readOption(file, section, name) ?? readBuiltIn(file, section, name);
        if (reading) return { reading, section };
      }
    }
    return undefined;
  }

  private reasonToDiffer(section: string, name: string, ini: Winner, toml: Winner): string | undefined {
    const rule = this.rules.of(section, name, this.reader);
    const [has, lacks] =
      toml.section === section && ini.section !== section ? ['TOML', 'INI'] : ['INI', 'TOML'];
    const applied = ini.section === DEFAULT ? toml : ini;
    if (
      (ini.section === DEFAULT) !== (toml.section === DEFAULT) &&
      isEditAs(applied.reading.resolved.text, rule.types)
    ) {
      return `Pants applies an edit here after that of [${DEFAULT}] in the ${applied === ini ? 'INI' : 'TOML'} alone`;
    }
    if (compare(ini.reading, toml.reading, rule)) return undefined;
    const rival = (has === 'INI' ? toml : ini).section;
    const origin = rival === section ? 'the main file' : `[${rival}]`;
    return `only the ${has} has it in this section, so in the ${lacks} the value comes from ${origin}`;
  }
}
