import type { Edits } from '../../../../python-syntax/parse';
import { asStrings, hasSpelling, type OptionType, shapeOf } from '../../resolve/meaning';
import type { OptionDraft } from '../option-draft';
import { type Inlining, type ParsedValue, parseValue, REFERENCE } from './parsed-value';

/** A list with at most one edit of each kind, or a dict. */
export interface Parts {
  data: ParsedValue;
  parts: Edits['parts'];
}

/** The list or dict type that an option is to be written as, if its value has that shape. */
export function dataTypeOf({ types, text, isUnreadable }: OptionDraft): OptionType | undefined {
  const shape = shapeOf(text);
  if (isUnreadable || shape === undefined || shape === 'boolean') return undefined;
  const fits = (type: OptionType): boolean => type === shape || (type === 'strings' && shape === 'list');
  return types.every(fits) ? (types[0] ?? shape) : undefined;
}

/** Nothing where Pants 2 cannot hold the value as data. */
export function partsOf(draft: OptionDraft, inlining: Inlining): Parts | undefined {
  const type = dataTypeOf(draft);
  const data = type && parseValue(draft, inlining);
  if (!type || !data) return undefined;
  const merged = new Map<string, Edits['parts'][number]>();
  for (const part of data.parts) {
    const { mark, value } = part;
    const first = merged.get(mark)?.value;
    if (!isDataOfType(part, type)) return undefined;
    if (type === 'strings' && 'items' in value) {
      const strings = asStrings(value.items);
      value.items.forEach((item, index) => {
        if (item !== strings[index]) data.spans.set(strings[index] ?? item, data.spans.get(item) ?? [0, 0]);
      });
      value.items = strings;
    }
    // TOML has one `.add` and one `.remove`. Pants applies all additions first, so merging changes nothing.
    if (first && 'items' in first && 'items' in value) first.items = first.items.concat(value.items);
    else merged.set(mark, part);
  }
  return { data, parts: [...merged.values()] };
}

function isDataOfType({ mark, value }: Edits['parts'][number], type: OptionType): boolean {
  if (value.type === 'dict') return type === 'dict' && hasSpelling({ ...value, replaces: true }, type);
  if (type === 'dict' || (value.type !== 'list' && value.type !== 'tuple')) return false;
  const [added, removed] = mark === '-' ? [[], value.items] : [value.items, []];
  return hasSpelling({ type: 'list', replaces: true, added, removed }, type);
}

export function hasBareReference({ data }: Parts): boolean {
  return data.source.includes(REFERENCE);
}
