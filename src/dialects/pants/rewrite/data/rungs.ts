import { isCommentText } from '../../../../ini/lines';
import { reprFloat } from '../../python/repr';
import { attempt, NoValue } from '../../python/values';
import { isBoolean, meaningOf, shapeOf, type OptionType } from '../../resolve/meaning';
import { spellExact } from '../exact-string';
import type { Rung } from '../rungs';
import { spellScalar } from '../scalar';
import { linesAbove, type Spelling, type Subject } from '../subject';
import { safeInline } from './inline';
import { spellNative } from './native';
import { hasBareReference, partsOf } from './parts';
import { spellPlainString } from './plain-string';
import type { Inlining } from './source';

function isAll({ types }: Subject, ...allowed: OptionType[]): boolean {
  return types.every((type) => allowed.includes(type));
}

/**
 * The Rust parser takes a native value only for an option of its type. A decimal is often a version, so it is a
 * string where the type is unknown: that suits a float option too.
 */
function scalar(subject: Subject): Spelling | undefined {
  const { text } = subject;
  const fits = isBoolean(text)
    ? isAll(subject, 'boolean')
    : text.includes('.')
      ? subject.types.length > 0 && isAll(subject, 'float')
      : isAll(subject, 'integer', 'float');
  return fits ? spellScalar(subject) : undefined;
}

function oneLine({ option, key }: Subject, suffix: string, value: string): Spelling {
  const comments = option.lines.filter((line) => isCommentText(line.text)).map((line) => line.text);
  return [...linesAbove(comments), { text: `${key}${suffix} = ${value}`, from: option.lines[0].number }];
}

/** A number such as `.5`, which the Rust parser does not take in a string. */
function number(subject: Subject): Spelling | undefined {
  const [type] = subject.types;
  const meaning = type && isAll(subject, 'integer', 'float') ? meaningOf(subject.text, type) : undefined;
  if (!meaning || meaning instanceof NoValue || meaning.type !== 'number') return undefined;
  const spelled = typeof meaning.value === 'number' ? reprFloat(meaning.value) : String(meaning.value);
  return oneLine(subject, '', spelled === '-0.0' ? `"${spelled}"` : spelled);
}

/** A list's one bare item, which the Rust parser would unescape, or take for a list after its white space. */
function item(subject: Subject): Spelling | undefined {
  const { types, text, option, translate } = subject;
  if (types.length === 0 || !isAll(subject, 'strings') || shapeOf(text) === 'list') return undefined;
  const array = attempt(() =>
    safeInline({ type: 'list', items: [{ type: 'str', text: translate(option.value) }] }),
  );
  return array instanceof NoValue ? undefined : oneLine(subject, '.add', array.spelling);
}

function native(inlining: Inlining): Rung['spell'] {
  return (subject) => {
    const parts = partsOf(subject, inlining);
    return parts && !hasBareReference(parts) ? spellNative(subject, parts) : undefined;
  };
}

function plainString(inlining: Inlining): Rung['spell'] {
  return (subject) => {
    const parts = partsOf(subject, inlining);
    return parts && spellPlainString(subject, parts);
  };
}

function inlined(spell: Rung['spell']): Rung['spell'] {
  return (subject) =>
    spell({ ...subject, translate: (template) => subject.references.translate(template, true) });
}

/** For Pants 2.14 and later. Those that give up a reference come last. */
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
