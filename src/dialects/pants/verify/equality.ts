import { repr } from '../python/repr';
import type { PythonDict, PythonValue } from '../python/values';
import { asStrings, type ListMeaning, type Meaning, type OptionType } from '../resolve/meaning';
import type { Standard } from './compare';
import { effectOfMembers, hasRemovedNumber } from './members';

export function isSameMeaning(a: Meaning, b: Meaning, type: OptionType, standard: Standard): boolean {
  if (a.type === 'list' && b.type === 'list') {
    const isSameStart = a.replaces === b.replaces || (a.removed.length === 0 && standard.startsEmpty());
    return isSameStart && hasSameItems(a, b, type, standard);
  }
  if (a.type === 'dict' && b.type === 'dict')
    return (a.replaces === b.replaces || standard.startsEmpty()) && isSameDict(a, b, standard);
  if (a.type === 'text' && b.type === 'text') return a.text === b.text;
  return 'value' in a && 'value' in b && Object.is(a.value, b.value);
}

function hasSameItems(a: ListMeaning, b: ListMeaning, type: OptionType, standard: Standard): boolean {
  const { reader } = standard;
  const isSpelledAlike = areSame(a.added, b.added, standard) && areSame(a.removed, b.removed, standard);
  const joinMatters = reader.earlyMemberTypes.length > 0 && Boolean(a.isJoined) !== Boolean(b.isJoined);
  if (type !== 'strings' || (isSpelledAlike && !joinMatters)) return isSpelledAlike;
  // Pants 2.24 takes only strings. A number among shell arguments is an error, and gets a warning of its own.
  const ini =
    standard.isPants2 && !hasRemovedNumber(a, standard.removals) ? { ...a, added: asStrings(a.added) } : a;
  if (!joinMatters && areSame(ini.added, b.added, standard) && areSame(ini.removed, b.removed, standard))
    return true;
  return standard.memberTypes().every((member) => {
    const [before, after] = [ini, b].map((edit) =>
      effectOfMembers(edit, member, reader, standard.removals()),
    );
    return before !== undefined && before === after;
  });
}

function areSame(a: PythonValue[], b: PythonValue[], standard: Standard): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++)
    if (!isSame(a[at] as PythonValue, b[at] as PythonValue, standard)) return false;
  return true;
}

function isSame(a: PythonValue, b: PythonValue, standard: Standard): boolean {
  if ('text' in a) return a.type === b.type && a.text === b.text;
  if (a.type === 'dict') return b.type === 'dict' && isSameDict(a, b, standard);
  if (a.type === 'set' || b.type === 'set') return repr(a) === repr(b);
  // TOML has no tuples, and Pants 2 takes a list for one.
  return 'items' in b && (a.type === b.type || standard.isPants2) && areSame(a.items, b.items, standard);
}

function isSameDict(a: PythonDict, b: PythonDict, standard: Standard): boolean {
  if (a.entries.length !== b.entries.length) return false;
  // Where the order does not count, it is still mostly the same.
  const others =
    standard.reader.keepsOrder ||
    a.entries.every(([key], at) => isSame(key, b.entries[at]?.[0] ?? key, standard))
      ? b.entries
      : inOrderOf(a, b);
  return a.entries.every((entry, at) => areSame(entry, others[at] ?? [], standard));
}

function inOrderOf(model: PythonDict, dict: PythonDict): PythonValue[][] {
  const byKey = new Map(dict.entries.map((entry) => [repr(entry[0]), entry]));
  return model.entries.map(([key]) => byKey.get(repr(key)) ?? []);
}
