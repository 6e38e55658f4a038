import type { Change } from '../../../files/edits';
import { byteOrderMarkOf } from '../../../ini/lines';
import { linesOf, optionsOf } from '../../../ini/tree';
import { type Part, readSectionsOf } from '../verify/parts';
import { linesOfSpan, movedSpansOf } from './spans';

/** What `--delete-ini` does to the lines of a shared file. They count from 1. */
export interface LineEdits {
  removed: Set<number>;
  commentedOut: Set<number>;
  /** Comments to put above lines. */
  notes: Map<number, string>;
}

/** Takes out the moved sections, with their comments. */
export function editsToRemove(parts: Part[]): LineEdits {
  const removed = new Set(
    parts
      .flatMap(movedSpansOf)
      .flatMap(linesOfSpan)
      .map(({ number }) => number),
  );
  const lines = linesOf((parts[0] as Part).tree);
  // A file that loses its last section does not end in blank lines.
  if (removed.has(lines.length)) {
    for (let number = lines.length; removed.has(number) || lines[number - 1]?.text === ''; number--)
      removed.add(number);
  }
  return { removed, commentedOut: new Set(), notes: new Map() };
}

/** Makes comments of a dead part, so that the tool cannot take it once the file that hid it is gone. */
export function editsToCommentOut(part: Part): LineEdits {
  const sections = readSectionsOf(part);
  const lines = sections.flatMap((section) => [
    section.header,
    ...optionsOf(section).flatMap((option) => option.lines),
  ]);
  const note = `# ${part.tool.name} never read this section, because its settings were in another file.`;
  return {
    removed: new Set(),
    commentedOut: new Set(lines.filter(({ text }) => text !== '').map(({ number }) => number)),
    notes: new Map(sections.map(({ header }) => [header.number, note])),
  };
}

/** The edits as changes to the file's text, in whichever encoding that was read. */
export function changesOf({ removed, commentedOut, notes }: LineEdits, text: string): Change[] {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const start = byteOrderMarkOf(text).length;
  let offset = start;
  return text
    .slice(start)
    .split(lineEnd === '\r' ? /(?<=\r)/ : /(?<=\n)/)
    .flatMap((line, index): Change | [] => {
      const at = offset;
      offset += line.length;
      if (removed.has(index + 1)) return { offset: at, length: line.length, text: '' };
      const note = notes.get(index + 1);
      return commentedOut.has(index + 1)
        ? { offset: at, length: 0, text: `${note ? note + lineEnd : ''}# ` }
        : [];
    });
}
