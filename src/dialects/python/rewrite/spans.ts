import type { Line } from '../../../ini/lines';
import { type IniTree, isOption, linesOfSection } from '../../../ini/tree';
import { SHARED_FILES } from '../file-names';
import type { IniLayout, Span } from '../tools/whole-converter';
import { type Part, readSectionsOf } from '../verify/parts';

/**
 * Divides a file among its sections. `preamble` is the text above the first section, apart from the comments right
 * above its header.
 */
export function spansOf(tree: IniTree): IniLayout {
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

/** The spans that leave a file when one part moves. If the file is the tool's own, all its spans leave. */
export function movedSpansOf(part: Part): Span[] {
  const read = new Set(readSectionsOf(part));
  return spansOf(part.tree).spans.filter(
    ({ section }) => read.has(section) || !SHARED_FILES.includes(part.fileName),
  );
}

/** Whether nothing is left of a file once its parts have moved. A file that hides its owner's TOML always goes. */
export function emptiesFile(parts: Part[]): boolean {
  return parts.some(ownsFile) || parts.flatMap(movedSpansOf).length === parts[0]?.tree.sections.length;
}

export function ownsFile({ tool, fileName }: Part): boolean {
  return tool.ownsSharedFile === fileName;
}
