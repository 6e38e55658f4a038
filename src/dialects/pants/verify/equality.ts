import { repr } from '../python/repr';
import type { PythonDict, PythonValue } from '../python/values';
import { asStrings, type Meaning, type OptionType } from '../resolve/meaning';
import type { Standard } from './compare';

export function isSameMeaning(a: Meaning, b: Meaning, type: OptionType, standard: Standard): boolean {
  if (a.type === 'list' && b.type === 'list') {
    // Pants makes a string of each item that it adds to such a list, and Pants 2 takes nothing else.
    const isSameAdded =
      standard.isPants2 && type === 'strings'
        ? areSame(asStrings(a.added), asStrings(b.added), standard)
        : areSame(a.added, b.added, standard);
    return a.replaces === b.replaces && isSameAdded && areSame(a.removed, b.removed, standard);
  }
  if (a.type === 'dict' && b.type === 'dict') return a.replaces === b.replaces && isSameDict(a, b, standard);
  if (a.type === 'text' && b.type === 'text') return a.text === b.text;
  return 'value' in a && 'value' in b && Object.is(a.value, b.value);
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
