import { isCommentText } from '../../../../ini/lines';
import { reprFloat } from '../../../../python-syntax/repr';
import { NoValue, unlessNoValue } from '../../../../python-syntax/values';
import { isBoolean, meaningOf, type OptionType, shapeOf } from '../../resolve/meaning';
import { spellExact } from '../exact-string';
import { linesAbove, type OptionDraft, type Spelling } from '../option-draft';
import type { Rung } from '../rungs';
import { spellScalar } from '../scalar';
import { safeInline } from './inline';
import { spellNative } from './native';
import type { Inlining } from './parsed-value';
import { hasBareReference, partsOf } from './parts';
import { spellPlainString } from './plain-string';

function isAll({ types }: OptionDraft, ...allowed: OptionType[]): boolean {
  return types.every((type) => allowed.includes(type));
}

/**
 * The Rust parser takes a native value only for an option of that type. A decimal is often a version, so it is
 * written as a string if the type is unknown. A string suits a float option too.
 */
function scalar(draft: OptionDraft): Spelling | undefined {
  const { text } = draft;
  const fits = isBoolean(text)
    ? isAll(draft, 'boolean')
    : text.includes('.')
      ? draft.types.length > 0 && isAll(draft, 'float')
      : isAll(draft, 'integer', 'float');
  return fits ? spellScalar(draft) : undefined;
}

function oneLine({ option, key }: OptionDraft, suffix: string, value: string): Spelling {
  const comments = option.lines.filter((line) => isCommentText(line.text)).map((line) => line.text);
  return [...linesAbove(comments), { text: `${key}${suffix} = ${value}`, from: option.lines[0].number }];
}

/** A number such as `.5`, which the Rust parser does not take in a string. */
function number(draft: OptionDraft): Spelling | undefined {
  const [type] = draft.types;
  const meaning = type && isAll(draft, 'integer', 'float') ? meaningOf(draft.text, type) : undefined;
  if (!meaning || meaning instanceof NoValue || meaning.type !== 'number') return undefined;
  const spelled = typeof meaning.value === 'number' ? reprFloat(meaning.value) : String(meaning.value);
  return oneLine(draft, '', spelled === '-0.0' ? `"${spelled}"` : spelled);
}

/**
 * For a list that is given as one bare item. The Rust parser would unescape the item, or take it for a list after its
 * white space.
 */
function item(draft: OptionDraft): Spelling | undefined {
  const { types, text, option, translate } = draft;
  if (types.length === 0 || !isAll(draft, 'strings') || shapeOf(text) === 'list') return undefined;
  const array = unlessNoValue(() =>
    safeInline({ type: 'list', items: [{ type: 'str', text: translate(option.value) }] }),
  );
  return array && oneLine(draft, '.add', array.spelling);
}

function native(inlining: Inlining): Rung['spell'] {
  return (draft) => {
    const parts = partsOf(draft, inlining);
    return parts && !hasBareReference(parts) ? spellNative(draft, parts) : undefined;
  };
}

function plainString(inlining: Inlining): Rung['spell'] {
  return (draft) => {
    const parts = partsOf(draft, inlining);
    return parts && spellPlainString(draft, parts);
  };
}

function inlined(spell: Rung['spell']): Rung['spell'] {
  return (draft) => spell({ ...draft, translate: (template) => draft.references.translate(template, true) });
}

/** The rungs for Pants 2.14 and later. The rungs that write a reference out come last. */
export const PANTS_2_RUNGS: Rung[] = [
  { spell: scalar, isNative: true },
  { spell: native('needed'), isNative: true },
  { spell: plainString('needed') },
  { spell: spellExact, isExact: true },
  { spell: item, isNative: true },
  { spell: native('bare'), isNative: true, inlines: true },
  { spell: plainString('bare'), inlines: true },
  { spell: native('all'), isNative: true, inlines: true },
  { spell: plainString('all'), inlines: true },
  { spell: number, isNative: true, inlines: true },
  { spell: inlined(item), isNative: true, inlines: true },
  { spell: inlined(spellExact), inlines: true },
];
