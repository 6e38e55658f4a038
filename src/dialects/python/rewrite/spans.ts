import type { Line } from '../../../ini/lines';
import { SHARED_FILES } from '../file-names';
import { linesOfSpan, spansOf } from '../tools/spans';
import type { Span } from '../tools/whole-converter';
import { type Part, readSectionsOf } from '../verify/parts';

/** The spans that leave a file when one part moves. If the file is the tool's own, all its spans leave. */
export function movedSpansOf(part: Part): Span[] {
  const read = new Set(readSectionsOf(part));
  return spansOf(part.tree).spans.filter(
    ({ section }) => read.has(section) || !SHARED_FILES.includes(part.fileName),
  );
}

export function movedLinesOf(part: Part): Line[] {
  return movedSpansOf(part)
    .flatMap(linesOfSpan)
    .filter(({ number }) => !part.division?.kept.has(number));
}

/** Whether nothing is left of a file once its parts have moved. A file that hides its owner's TOML always goes. */
export function emptiesFile(parts: Part[]): boolean {
  const isAllMoved = parts.flatMap(movedSpansOf).length === parts[0]?.tree.sections.length;
  return parts.some(ownsFile) || (isAllMoved && !parts.some(({ division }) => division?.kept.size));
}

export function ownsFile({ tool, fileName }: Part): boolean {
  return tool.ownsSharedFile === fileName;
}
