import type { Node } from '@babel/types';
import { endOf, startOf } from './syntax';

/** Edits go into the source text itself, so that all else stays byte for byte. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function replacing(node: Node, text: string): Edit {
  return { start: startOf(node), end: endOf(node), text };
}

export function inserting(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

/** Removes some of a comma-separated list's items, not all, each with one comma. */
export function removingItems(items: Node[], isRemoved: (item: Node) => boolean): Edit[] {
  const lastKept = items.findLastIndex((item) => !isRemoved(item));
  return items.flatMap((item, at) => {
    if (!isRemoved(item)) return [];
    return at < lastKept
      ? { start: startOf(item), end: startOf(items[at + 1] as Node), text: '' }
      : { start: endOf(items[at - 1] as Node), end: endOf(item), text: '' };
  });
}

/** Removes a statement, and its line too if nothing else is on it. */
export function removingStatement(statement: Node, text: string): Edit {
  const lineStart = text.lastIndexOf('\n', startOf(statement)) + 1;
  const rest = /^[ \t]*\r?\n/.exec(text.slice(endOf(statement)))?.[0];
  const isAlone = rest !== undefined && /^[ \t]*$/.test(text.slice(lineStart, startOf(statement)));
  return isAlone
    ? { start: lineStart, end: endOf(statement) + rest.length, text: '' }
    : replacing(statement, '');
}

/** Calls that share a constant make the same edit, which is applied once. */
export function applyEdits(text: string, edits: Edit[]): string {
  const distinct = new Map(edits.map((edit) => [JSON.stringify(edit), edit]));
  let result = '';
  let copied = 0;
  for (const edit of [...distinct.values()].sort((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = Math.max(copied, edit.end);
  }
  return result + text.slice(copied);
}
