import { isRefusal } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import type { Sameness } from '../../../types';
import { isSameButLayout } from '../python/plain-data';
import { repr } from '../python/repr';
import { NoValue, type PythonValue } from '../python/values';
import { isPlainly, meaningOf, shapeOf, type Meaning } from '../resolve/meaning';
import type { Resolved, Scope } from '../resolve/scope';

/** An option as one file gives it to one section. */
export interface Reading {
  resolved: Resolved;
  scope: Scope;
  source: Source;
}

/** The sense in which two readings are the same, if they are. */
export function compare(ini: Reading, toml: Reading, exact: boolean): Sameness | undefined {
  if (!ini.resolved.problem) {
    return toml.resolved.problem ? undefined : compareTexts(ini, toml, exact, expanded);
  }
  const isSpelledAlike = compareTexts(ini, toml, exact, written) ?? compareTexts(ini, toml, exact, expanded);
  return isSpelledAlike && 'unreadable';
}

function expanded({ resolved }: Reading): string {
  return resolved.text;
}

function written({ resolved, scope }: Reading): string {
  return scope.written(resolved);
}

function compareTexts(
  ini: Reading,
  toml: Reading,
  exact: boolean,
  textOf: typeof expanded,
): Sameness | undefined {
  const iniText = textOf(ini);
  const tomlText = textOf(toml);
  if (iniText === tomlText) return 'text';
  const type = exact ? undefined : shapeOf(iniText);
  if (!type) return undefined;
  if (isPlainly(iniText, type) && isPlainly(tomlText, type) && isSameButLayout(iniText, tomlText))
    return type;
  const iniMeaning = meaningAt(ini, iniText, type);
  if (iniMeaning instanceof NoValue) return undefined;
  const tomlMeaning = meaningAt(toml, tomlText, type);
  return !(tomlMeaning instanceof NoValue) && isSameMeaning(iniMeaning, tomlMeaning) ? type : undefined;
}

/** Gives a limit that the Python parser hits the line of its option. */
export function meaningAt(
  { resolved, source }: Reading,
  text: string,
  type: Meaning['type'],
): Meaning | NoValue {
  try {
    const isOwnShape = text === resolved.text && type === shapeOf(text);
    return isOwnShape ? (resolved.meaning ??= meaningOf(text, type)) : meaningOf(text, type);
  } catch (thrown) {
    if (isRefusal(thrown)) Object.assign(thrown.diagnostic, source.placeAt(resolved.setting.offset));
    throw thrown;
  }
}

/** Order counts in a dict too, since Python keeps it. */
function isSameMeaning(a: Meaning, b: Meaning): boolean {
  if (a.type === 'list' && b.type === 'list') {
    return a.replaces === b.replaces && areSame(a.added, b.added) && areSame(a.removed, b.removed);
  }
  if (a.type === 'dict' && b.type === 'dict') return a.replaces === b.replaces && isSame(a, b);
  return a.type === 'boolean' && b.type === 'boolean' && a.value === b.value;
}

function areSame(a: PythonValue[], b: PythonValue[]): boolean {
  return a.length === b.length && a.every((item, index) => isSame(item, b[index] as PythonValue));
}

function isSame(a: PythonValue, b: PythonValue): boolean {
  if (a.type !== b.type) return false;
  if ('text' in a) return a.text === (b as typeof a).text;
  if (a.type === 'set') return repr(a) === repr(b);
  if (a.type !== 'dict') return areSame(a.items, (b as typeof a).items);
  const { entries } = b as typeof a;
  return (
    a.entries.length === entries.length && a.entries.every((entry, at) => areSame(entry, entries[at] ?? []))
  );
}
