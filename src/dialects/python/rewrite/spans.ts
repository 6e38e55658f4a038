import type { Line } from '../../../ini/lines';
import { type IniSection, type IniTree, isOption, linesOfSection } from '../../../ini/tree';
import { SHARED_FILES } from '../file-names';
import { type Part, readSectionsOf } from '../verify/parts';

/** A section with the comments that are about it. */
export interface Span {
  section: IniSection;
  /** The comments that touch its header from above. */
  above: Line[];
  /** Its body, less the comments that touch the next header. */
  body: IniSection['body'];
}

/** Divides a file among its sections. `preamble` is what stands above the first and does not touch it. */
export function spansOf(tree: IniTree): { preamble: Line[]; spans: Span[] } {
  const preamble = [...tree.preamble];
  const spans: Span[] = [];
  for (const section of tree.sections) {
    const previous = spans.at(-1)?.body ?? preamble;
    const start =
      previous.findLastIndex((node) => isOption(node) || node.text === '' || node.indent !== '') + 1;
    spans.push({ section, above: previous.splice(start) as Line[], body: [...section.body] });
  }
  return { preamble, spans };
}

export function linesOfSpan({ section, above, body }: Span): Line[] {
  return [...above, ...linesOfSection({ ...section, body })];
}

/** The spans that leave a file with one part: all of them where the file is the tool's own. */
export function movedSpansOf(part: Part): Span[] {
  const read = new Set(readSectionsOf(part));
  return spansOf(part.tree).spans.filter(
    ({ section }) => read.has(section) || !SHARED_FILES.includes(part.fileName),
  );
}

/** Whether nothing is left of a file once its parts have moved. */
export function emptiesFile(parts: Part[]): boolean {
  return parts.flatMap(movedSpansOf).length === parts[0]?.tree.sections.length;
}
