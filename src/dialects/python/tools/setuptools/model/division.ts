// Tells which lines of setup.cfg stay, and which comment lines belong to which key.
import { isCommentText, type Line, printLine } from '../../../../../ini/lines';
import { type IniOption, type IniTree, isOption, linesOf } from '../../../../../ini/tree';
import { linesOfSpan, spansOf, type Span } from '../../spans';
import { isOwnSection } from '../sections';
import type { Declaration } from './setup-cfg';

/** The comment lines around an option. */
export interface Notes {
  above: Line[];
  below: Line[];
}

export function ownSpansOf(tree: IniTree): Span[] {
  return spansOf(tree).spans.filter(({ section }) => isOwnSection(section.name));
}

/** An indented comment belongs to the option above it, as do the comments at the end of a section. */
export function notesOf(spans: Span[]): Map<IniOption, Notes> {
  const notes = new Map<IniOption, Notes>();
  for (const { body } of spans) {
    let [waiting, last]: [Line[], Notes | undefined] = [[], undefined];
    for (const node of body) {
      if (isOption(node)) {
        notes.set(node, (last = { above: waiting, below: [] }));
        waiting = [];
      } else if (isCommentText(node.text)) {
        (last && node.indent !== '' && waiting.length === 0 ? last.below : waiting).push(node);
      }
    }
    if (last) last.below = [...last.below, ...waiting];
  }
  return notes;
}

export function keptLinesOf(tree: IniTree, staying: Declaration[]): Set<number> {
  const spans = ownSpansOf(tree);
  const notes = notesOf(spans);
  const entries = staying.flatMap((it) => it.entries);
  const sections = new Set([...entries, ...staying].map(({ section }) => section));
  const frames = spans
    .filter(({ section }) => sections.has(section))
    .flatMap(({ section, above, body }) => {
      const rest = body.some(isOption)
        ? body.slice(-1).filter((it) => !isOption(it) && it.text === '')
        : body;
      return [...above, section.header, ...(rest as Line[])];
    });
  const options = entries.flatMap(({ option }) => {
    // An option that comes from [DEFAULT] has no notes, and stays with that section.
    const own = notes.get(option);
    return own ? [...own.above, ...option.lines, ...own.below] : [];
  });
  return new Set([...frames, ...options].map(({ number }) => number));
}

/** The file with a blank line for each line that moves, so that the others keep their numbers. */
export function textLeft(tree: IniTree, kept: Set<number>): string {
  const own = new Set(ownSpansOf(tree).flatMap(linesOfSpan));
  return linesOf(tree)
    .map((line) => (own.has(line) && !kept.has(line.number) ? line.ending : printLine(line)))
    .join('');
}
