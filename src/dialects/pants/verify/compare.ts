import { refusingAt } from '../../../diagnostics/diagnostic';
import { isInvalid, NoValue } from '../../../python-syntax/values';
import type { Sameness } from '../../../types';
import { hasSpelling, type Meaning, meaningOf, type OptionType, shapeOf } from '../resolve/meaning';
import type { ComparisonRule } from './comparison-rules';
import { isSameMeaning } from './equality';
import { hasRemovedNumber } from './members';
import type { Reading } from './readings';

export interface Agreement {
  same: Sameness;
  /** True if the two values are the same only if the option has the type that its value suggests. */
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

/** The sense in which two readings are the same, such as "as a list". Absent if they differ. */
export function compare(ini: Reading, toml: Reading, rule: ComparisonRule): Agreement | undefined {
  const { reader } = rule;
  if (toml.resolved.problem && (reader.loadsEagerly || !ini.resolved.problem)) return undefined;
  if (!reader.givesValues) return SAME_TEXT;
  if (!ini.resolved.problem) {
    // An overlay that is still INI is used on both sides of the comparison, and has no TOML value.
    const isStrict = reader.meaningOf !== undefined && !rule.isHelper && toml.resolved.node !== undefined;
    return isStrict ? compareStrictly(ini, toml, rule) : compareTexts(ini, toml, rule, expanded);
  }
  const isSpelledAlike = compareTexts(ini, toml, rule, written) ?? compareTexts(ini, toml, rule, expanded);
  return isSpelledAlike && { same: 'unreadable', isAssumed: false };
}

function expanded({ resolved }: Reading): string {
  return resolved.text;
}

function written({ resolved, scope }: Reading): string {
  return scope.written(resolved);
}

export function typesFor({ types }: ComparisonRule, iniText: string): OptionType[] {
  return types.length > 0 ? types : [shapeOf(iniText) ?? 'text'];
}

/** Compares texts first, since the same text means the same whatever the option's type. */
function compareTexts(
  ini: Reading,
  toml: Reading,
  rule: ComparisonRule,
  textOf: typeof expanded,
): Agreement | undefined {
  const iniText = textOf(ini);
  const tomlText = textOf(toml);
  if (iniText === tomlText) return SAME_TEXT;
  if (rule.needsText) return undefined;
  let same: Sameness | undefined;
  for (const type of typesFor(rule, iniText)) {
    const before = meaningAt(ini, iniText, type);
    const after = before instanceof NoValue ? before : meaningAt(toml, tomlText, type);
    if (before instanceof NoValue || after instanceof NoValue || !isSameMeaning(before, after, type, rule))
      return undefined;
    same ??= SENSES[before.type];
  }
  return same && { same, isAssumed: rule.types.length === 0 };
}

/** For a reader with types of its own, which may refuse or misread even the very same text. */
function compareStrictly(ini: Reading, toml: Reading, rule: ComparisonRule): Agreement | undefined {
  const { text, node } = toml.resolved;
  const isSameText = ini.resolved.text === text;
  const isString = node?.kind === 'string';
  const isUnknown = rule.types.length === 0;
  if (rule.needsText && !isSameText) return undefined;
  const agreement: Agreement = { same: 'text', isAssumed: isUnknown && !(isString && isSameText) };
  for (const type of typesFor(rule, ini.resolved.text)) {
    const isNumber = node?.kind === 'integer' || node?.kind === 'float';
    if (isUnknown && isNumber) return isSameText ? agreement : undefined;
    const before = meaningAt(ini, ini.resolved.text, type);
    const after = tomlMeaning(toml, type, rule);
    if (
      !(before instanceof NoValue) &&
      !(after instanceof NoValue) &&
      isSameMeaning(before, after, type, rule)
    ) {
      if (!isSameText) agreement.same = SENSES[before.type];
    } else if (
      isSameText &&
      isString &&
      (rule.needsText ||
        before instanceof NoValue ||
        !hasSpelling(before, type) ||
        (before.type === 'list' && hasRemovedNumber(before, rule.removals)))
    ) {
      // If Pants 1 could not read the text as this type either, the user has had a warning already.
      const isAsBefore = text[0] === '@' || (isInvalid(before) && !rule.needsText);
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
  { reader, isHelper }: ComparisonRule,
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

/** Runs a parser, and adds the option's line to the refusal if the parser hits a limit. */
function located<Result>({ resolved, source }: Reading, parse: () => Result): Result {
  return refusingAt(() => source.placeAt(resolved.setting.offset), parse);
}
