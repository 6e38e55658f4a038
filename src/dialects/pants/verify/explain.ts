import { differingItems } from '../../../proof';
import { repr, reprEntry } from '../../../python-syntax/repr';
import { isInvalid, NoValue } from '../../../python-syntax/values';
import type { Difference, Side } from '../../../types';
import type { Reader } from '../readers/reader';
import { showBuiltIns } from '../resolve/built-ins';
import { type DictMeaning, type ListMeaning, type Meaning, shapeOf, TYPE_NAMES } from '../resolve/meaning';
import { meaningAt, tomlMeaning, typesFor } from './compare';
import type { ComparisonRule } from './comparison-rules';
import type { Reading } from './readings';

type Explanation = Omit<Difference, 'section' | 'option'>;

/** Says how two readings differ. */
export function explain(
  ini: Reading | undefined,
  toml: Reading | undefined,
  rule: ComparisonRule,
): Explanation {
  const { reader, takesOnlyData } = rule;
  const pants = takesOnlyData || !reader.hasSectionNames ? reader.name : 'Pants';
  if (toml?.resolved.problem && (reader.loadsEagerly || ini?.resolved.problem === undefined)) {
    const fails = reader.loadsEagerly ? 'does not load the TOML' : 'cannot read it from the TOML';
    const cause =
      reader.loadsEagerly && toml.resolved.isUndefined
        ? '; it replaces every placeholder as it loads, from strings alone'
        : '';
    return because(`${pants} ${fails}: ${toml.resolved.problem}${cause}`, ini, toml);
  }
  if (!ini || !toml) return because(ini ? 'the TOML does not set it' : 'the INI does not set it', ini, toml);
  const type = typesFor(rule, ini.resolved.text).find((it) => it !== 'text') ?? 'text';
  const [before, after] = [meaningAt(ini, ini.resolved.text, type), tomlMeaning(toml, type, rule)];
  if (takesOnlyData && isInvalid(after)) {
    const reason = `${pants} cannot read it from the TOML as ${TYPE_NAMES[type]}: ${after.reason}`;
    return because(reason, ini, toml);
  }
  const hasItems = (meaning: Meaning | NoValue): meaning is ListMeaning | DictMeaning =>
    'replaces' in meaning;
  const isAlike = rule.types.length > 0 || shapeOf(toml.resolved.text) === type;
  const isString = type === 'text' && rule.types.length > 0 && shapeOf(ini.resolved.text);
  const explanation =
    hasItems(before) && hasItems(after) && isAlike
      ? explainItems(ini, toml, before, after, rule)
      : because(isString ? 'the option is a string, and the texts differ' : 'the values differ', ini, toml);
  const cause = takesOnlyData ? `, as ${pants} reads the TOML${ruleBehind(ini, toml, reader)}` : '';
  return { ...explanation, reason: explanation.reason + cause };
}

/** Why a reader takes another value than the text suggests. */
function ruleBehind(ini: Reading, { resolved: { text, uses } }: Reading, reader: Reader): string {
  if (!reader.loadsEagerly) return '';
  if (ini.resolved.text === text)
    return /^\s/.test(text) ? ': white space may stand before a list' : ': it unescapes a bare item';
  return uses.some((name) => /^pants_(work|dist)dir$/.test(name))
    ? ': no built-in name follows its [GLOBAL] option'
    : '';
}

export function because(reason: string, ini: Reading | undefined, toml: Reading | undefined): Explanation {
  return { reason, ini: ini ? sideOf(ini) : null, toml: toml ? sideOf(toml) : null };
}

function sideOf({ resolved, source }: Reading): Side {
  return { value: showBuiltIns(resolved.text), line: source.lineAt(resolved.setting.offset) };
}

function explainItems(
  ini: Reading,
  toml: Reading,
  before: ListMeaning | DictMeaning,
  after: ListMeaning | DictMeaning,
  { needsText }: ComparisonRule,
): Explanation {
  if (before.replaces !== after.replaces) {
    const [iniDoes, tomlDoes] = before.replaces ? ['replaces', 'edits'] : ['edits', 'replaces'];
    return because(`the INI ${iniDoes} the ${before.type}, but the TOML ${tomlDoes} it`, ini, toml);
  }
  const [iniItems, tomlItems] = differingItems(itemsOf(before), itemsOf(after));
  if (iniItems.length + tomlItems.length === 0) {
    const [joins, other] = before.type === 'list' && before.isJoined ? ['INI', 'TOML'] : ['TOML', 'INI'];
    const reason = needsText
      ? `it is the same ${before.type}, but not the same text`
      : `the ${joins} joins several edits and the ${other} does not, which changes how Pants reads the items`;
    return because(reason, ini, toml);
  }
  const isReordered = [...iniItems].sort().join() === [...tomlItems].sort().join();
  return {
    reason: isReordered ? `the ${before.type} is in another order` : `the ${before.type}s differ`,
    ini: { ...sideOf(ini), items: iniItems.map(showBuiltIns) },
    toml: { ...sideOf(toml), items: tomlItems.map(showBuiltIns) },
  };
}

function itemsOf(meaning: ListMeaning | DictMeaning): string[] {
  if (meaning.type === 'dict') return meaning.entries.map(reprEntry);
  const added = meaning.added.map((item) => (meaning.replaces ? repr(item) : `+${repr(item)}`));
  return [...added, ...meaning.removed.map((item) => `-${repr(item)}`)];
}
