import { repr } from '../../../python-syntax/repr';
import { shellWords } from '../../../python-syntax/shlex';
import type { PythonValue } from '../../../python-syntax/values';
import type { OptionRules } from '../readers/reader';
import { asStrings, type ListMeaning, type MemberType } from '../resolve/meaning';

/**
 * A text that is the same for two edits of a list of strings only if Pants ends up with the same list. Nothing
 * where Pants cannot convert the members. `removals` are the items that any config removes from this option:
 * Pants compares those before it converts them, so they have to be spelled alike.
 */
export function effectOfMembers(
  { added, removed, isJoined = false }: ListMeaning,
  member: MemberType,
  { earlyMemberTypes }: OptionRules,
  removals: Set<string>,
): string | undefined {
  const isEarly = earlyMemberTypes.includes(member);
  if (member === 'shell' && isEarly) {
    const edits = [added, removed].map((items) =>
      isJoined ? items.map(repr) : wordsOf(items)?.map((text) => repr({ type: 'str', text })),
    );
    return edits.includes(undefined) ? undefined : JSON.stringify(edits);
  }
  // Where enums are converted early, an item of a joined edit stays a string, which equals no enum member.
  const asWritten = (item: PythonValue): string[] => [repr(item), String(isEarly && isJoined)];
  const converted: (string | string[])[] = [];
  for (const item of added) {
    if (!('text' in item) || item.type === 'bytes' || removals.has(item.text)) {
      converted.push(asWritten(item));
      continue;
    }
    const words = member === 'shell' ? wordsOf([item]) : [item.text];
    if (!words) return undefined;
    for (const word of words) converted.push(word);
  }
  return JSON.stringify([converted, removed.map(asWritten)]);
}

/** Shell arguments, split. Nothing where an item is no string, or has a quote that is not closed. */
export function wordsOf(items: PythonValue[]): string[] | undefined {
  const words = items.map((item) => (item.type === 'str' ? shellWords(item.text) : undefined));
  return words.every((it) => it !== undefined) ? words.flat().map(({ text }) => text) : undefined;
}

/** Whether a list holds a number or a boolean that an edit removes, so that it must not become a string. */
export function hasRemovedNumber({ added }: ListMeaning, removals: () => Set<string>): boolean {
  return asStrings(added).some(
    (item, at) => item !== added[at] && 'text' in item && removals().has(item.text),
  );
}
