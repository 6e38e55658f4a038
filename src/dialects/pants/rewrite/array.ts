import { unlessNoValue } from '../../../python-syntax/values';
import { layOutArray } from '../../../toml/array-layout';
import { append } from '../../../toml/output';
import { DEFAULT } from '../resolve/config';
import { shapeOf } from '../resolve/meaning';
import { safeKey } from '../../../toml/library-bugs/safe-spelling';
import { type ListPart, readParts } from './array-rows';
import { type OptionDraft, sourceOf, type Spelling } from './option-draft';

/** A native array, or `.add` and `.remove`. */
export function spellArray(draft: OptionDraft): Spelling | undefined {
  const { option, translate, isUnreadable } = draft;
  if (isUnreadable || shapeOf(option.value) !== 'list') return undefined;
  const parts = unlessNoValue(() => readParts(sourceOf(option), translate));
  if (!parts) return undefined;
  const spelling: Spelling = [];
  for (const part of mergeByMark(parts)) {
    const key = keyOf(draft, part.mark);
    if (!key || part.types.size > 1) return undefined;
    append(spelling, layOutArray(key, part, option.lines));
  }
  return spelling;
}

function keyOf({ option, section, key }: OptionDraft, mark: ListPart['mark']): string | undefined {
  if (!mark) return key;
  // Sections would inherit an edit in DEFAULT as the text of a dict.
  return section === DEFAULT ? undefined : safeKey(option.name, mark === '+' ? '.add' : '.remove');
}

/** TOML has one `.add` and one `.remove`. Pants applies all additions first, so merging changes nothing. */
function mergeByMark(parts: ListPart[]): ListPart[] {
  const merged: ListPart[] = [];
  for (const part of parts) {
    const first = merged.find(({ mark }) => mark === part.mark);
    if (!first) {
      merged.push(part);
      continue;
    }
    for (const row of part.rows) first.rows.push(row);
    for (const type of part.types) first.types.add(type);
    first.closeLine = part.closeLine;
  }
  return merged;
}
