import { repr } from '../../../python-syntax/repr';
import type { PythonDict, PythonValue } from '../../../python-syntax/values';
import { asStrings, type ListMeaning, type Meaning, type OptionType } from '../resolve/meaning';
import type { ComparisonRule } from './comparison-rules';
import { effectOfMembers, hasRemovedNumber } from './members';

export function isSameMeaning(a: Meaning, b: Meaning, type: OptionType, rule: ComparisonRule): boolean {
  if (a.type === 'list' && b.type === 'list') {
    const isSameStart = a.replaces === b.replaces || (a.removed.length === 0 && rule.startsEmpty());
    return isSameStart && hasSameItems(a, b, type, rule);
  }
  if (a.type === 'dict' && b.type === 'dict')
    return (a.replaces === b.replaces || rule.startsEmpty()) && isSameDict(a, b, rule);
  if (a.type === 'text' && b.type === 'text') return a.text === b.text;
  return 'value' in a && 'value' in b && Object.is(a.value, b.value);
}

function hasSameItems(a: ListMeaning, b: ListMeaning, type: OptionType, rule: ComparisonRule): boolean {
  const { reader } = rule;
  const isSpelledAlike = areSame(a.added, b.added, rule) && areSame(a.removed, b.removed, rule);
  const joinMatters = reader.earlyMemberTypes.length > 0 && Boolean(a.isJoined) !== Boolean(b.isJoined);
  if (type !== 'strings' || (isSpelledAlike && !joinMatters)) return isSpelledAlike;
  // Pants 2.24 takes only strings. A number among shell arguments is an error, and gets a warning of its own.
  const ini =
    rule.takesOnlyData && !hasRemovedNumber(a, rule.removals) ? { ...a, added: asStrings(a.added) } : a;
  if (!joinMatters && areSame(ini.added, b.added, rule) && areSame(ini.removed, b.removed, rule)) return true;
  return rule.memberTypes().every((member) => {
    const [before, after] = [ini, b].map((edit) => effectOfMembers(edit, member, reader, rule.removals()));
    return before !== undefined && before === after;
  });
}

function areSame(a: PythonValue[], b: PythonValue[], rule: ComparisonRule): boolean {
  return a.length === b.length && a.every((item, at) => isSame(item, b[at] as PythonValue, rule));
}

function isSame(a: PythonValue, b: PythonValue, rule: ComparisonRule): boolean {
  if ('text' in a) return a.type === b.type && a.text === b.text;
  if (a.type === 'dict') return b.type === 'dict' && isSameDict(a, b, rule);
  if (a.type === 'set' || b.type === 'set') return repr(a) === repr(b);
  // TOML has no tuples, and Pants 2 takes a list for one.
  return 'items' in b && (a.type === b.type || rule.takesOnlyData) && areSame(a.items, b.items, rule);
}

function isSameDict(a: PythonDict, b: PythonDict, rule: ComparisonRule): boolean {
  if (a.entries.length !== b.entries.length) return false;
  // Where the order does not count, it is still mostly the same.
  const others =
    rule.reader.keepsOrder || a.entries.every(([key], at) => isSame(key, b.entries[at]?.[0] ?? key, rule))
      ? b.entries
      : inOrderOf(a, b);
  return a.entries.every((entry, at) => areSame(entry, others[at] ?? [], rule));
}

function inOrderOf(model: PythonDict, dict: PythonDict): PythonValue[][] {
  const byKey = new Map(dict.entries.map((entry) => [repr(entry[0]), entry]));
  return model.entries.map(([key]) => byKey.get(repr(key)) ?? []);
}
