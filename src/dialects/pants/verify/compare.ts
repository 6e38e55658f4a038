import { isRefusal } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import type { Sameness } from '../../../types';
import { NoValue } from '../python/values';
import type { Reader } from '../readers/reader';
import {
  hasSpelling,
  meaningOf,
  shapeOf,
  type Meaning,
  type MemberType,
  type OptionType,
} from '../resolve/meaning';
import type { Resolved, Scope } from '../resolve/scope';
import { isSameMeaning } from './equality';
import { hasRemovedNumber } from './members';

/** An option as one file gives it to one section. */
export interface Reading {
  resolved: Resolved;
  scope: Scope;
  source: Source;
}

/** What two readings of one option are held to. */
export interface Standard {
  reader: Reader;
  isPants2: boolean;
  /** Its real types. With none, it goes by the shape of the INI's text. */
  types: OptionType[];
  needsText: boolean;
  /** Whether the option is only there to be referred to, so that no reader takes it as a type. */
  isHelper: boolean;
  // The rest are functions, because they may have to read the other configs, and few comparisons need them.
  memberTypes(): MemberType[];
  /** The texts of the items that any config of the build removes from it. */
  removals(): Set<string>;
  /** Whether nothing lies below its text, so that adding to the value is the same as replacing it. */
  startsEmpty(): boolean;
}

export interface Agreement {
  same: Sameness;
  /** Whether it holds only if the option has the type that its value suggests. */
  isAssumed: boolean;
  /** Why the reader cannot take the value, where nothing could be done about that. */
  caveat?: string;
}

const SENSES: Record<Meaning['type'], Sameness> = {
  text: 'text',
  boolean: 'boolean',
  number: 'value',
  list: 'list',
  dict: 'dict',
};
const SAME_TEXT: Agreement = { same: 'text', isAssumed: false };

/** The sense in which two readings are the same, if they are. */
export function compare(ini: Reading, toml: Reading, standard: Standard): Agreement | undefined {
  const { reader } = standard;
  if (toml.resolved.problem && (reader.loadsEagerly || !ini.resolved.problem)) return undefined;
  if (!reader.givesValues) return SAME_TEXT;
  if (!ini.resolved.problem) {
    // An overlay that is still INI stands on the TOML's side too, and has no node.
    const isStrict = reader.meaningOf !== undefined && !standard.isHelper && toml.resolved.node !== undefined;
    return isStrict ? compareStrictly(ini, toml, standard) : compareTexts(ini, toml, standard, expanded);
  }
  const isSpelledAlike =
    compareTexts(ini, toml, standard, written) ?? compareTexts(ini, toml, standard, expanded);
  return isSpelledAlike && { same: 'unreadable', isAssumed: false };
}

function expanded({ resolved }: Reading): string {
  return resolved.text;
}

function written({ resolved, scope }: Reading): string {
  return scope.written(resolved);
}

export function typesFor({ types }: Standard, iniText: string): OptionType[] {
  return types.length > 0 ? types : [shapeOf(iniText) ?? 'text'];
}

/** Equal text is equal for every type. */
function compareTexts(
  ini: Reading,
  toml: Reading,
  standard: Standard,
  textOf: typeof expanded,
): Agreement | undefined {
  const iniText = textOf(ini);
  const tomlText = textOf(toml);
  if (iniText === tomlText) return SAME_TEXT;
  if (standard.needsText) return undefined;
  let same: Sameness | undefined;
  for (const type of typesFor(standard, iniText)) {
    const before = meaningAt(ini, iniText, type);
    const after = before instanceof NoValue ? before : meaningAt(toml, tomlText, type);
    if (
      before instanceof NoValue ||
      after instanceof NoValue ||
      !isSameMeaning(before, after, type, standard)
    )
      return undefined;
    same ??= SENSES[before.type];
  }
  return same && { same, isAssumed: standard.types.length === 0 };
}

/** For a reader with types of its own, which may refuse or misread even the very same text. */
function compareStrictly(ini: Reading, toml: Reading, standard: Standard): Agreement | undefined {
  const { text, node } = toml.resolved;
  const isSameText = ini.resolved.text === text;
  const isString = node?.kind === 'string';
  const isUnknown = standard.types.length === 0;
  if (standard.needsText && !isSameText) return undefined;
  const agreement: Agreement = { same: 'text', isAssumed: isUnknown && !(isString && isSameText) };
  for (const type of typesFor(standard, ini.resolved.text)) {
    const isNumber = node?.kind === 'integer' || node?.kind === 'float';
    if (isUnknown && isNumber) return isSameText ? agreement : undefined;
    const before = meaningAt(ini, ini.resolved.text, type);
    const after = tomlMeaning(toml, type, standard);
    if (
      !(before instanceof NoValue) &&
      !(after instanceof NoValue) &&
      isSameMeaning(before, after, type, standard)
    ) {
      if (!isSameText) agreement.same = SENSES[before.type];
    } else if (
      isSameText &&
      isString &&
      (standard.needsText ||
        before instanceof NoValue ||
        !hasSpelling(before, type) ||
        (before.type === 'list' && hasRemovedNumber(before, standard.removals)))
    ) {
      // A text that Pants 1 could not read as the type either has its warning already.
      const isAsBefore =
        text[0] === '@' || (before instanceof NoValue && before.kind === 'invalid' && !standard.needsText);
      if (!isAsBefore)
        agreement.caveat ??= after instanceof NoValue ? after.reason : 'it reads another value';
    } else {
      return undefined;
    }
  }
  return agreement;
}

export function tomlMeaning(
  toml: Reading,
  type: OptionType,
  { reader, isHelper }: Standard,
): Meaning | NoValue {
  const { meaningOf: strictly } = reader;
  return strictly && !isHelper
    ? located(toml, () => strictly(toml.resolved, type))
    : meaningAt(toml, toml.resolved.text, type);
}

/** A text as a type, to the option parser of Pants 1. */
export function meaningAt(reading: Reading, text: string, type: OptionType): Meaning | NoValue {
  const { resolved } = reading;
  if (text !== resolved.text) return located(reading, () => meaningOf(text, type));
  if (resolved.parsed?.type !== type)
    resolved.parsed = { type, meaning: located(reading, () => meaningOf(text, type)) };
  return resolved.parsed.meaning;
}

/** Gives a limit that a parser hits the line of its option. */
function located<Result>({ resolved, source }: Reading, parse: () => Result): Result {
  try {
    return parse();
  } catch (thrown) {
    if (isRefusal(thrown)) Object.assign(thrown.diagnostic, source.placeAt(resolved.setting.offset));
    throw thrown;
  }
}
