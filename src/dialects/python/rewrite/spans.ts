import type { Line } from '../../../ini/lines';
import { optionsOf } from '../../../ini/tree';
import { SHARED_FILES } from '../file-names';
import { linesOfSpan, spansOf, type Span } from '../tools/spans';
import { type Part, readSectionsOf } from '../verify/parts';

/**
 * The sections, with their comments, that leave a file when one part moves. From a tool's own file, all of them leave.
 */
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

/** Whether a file is deleted once its parts have moved: nothing is left of it, or it would hide a tool's TOML. */
export function emptiesFile(parts: Part[]): boolean {
  const isAllMoved = parts.flatMap(movedSpansOf).length === parts[0]?.tree.sections.length;
  return parts.some(hidesToml) || (isAllMoved && !parts.some(({ division }) => division?.kept.size));
}

/** Whether a shared file hides a tool's TOML for as long as it exists, whichever sections it has. */
export function hidesToml({ tool, fileName }: Pick<Part, 'tool' | 'fileName'>): boolean {
  return SHARED_FILES.includes(fileName) && tool.countsIfEmpty.includes(fileName);
}

export function movesOption(part: Part, { section, option }: { section: string; option: string }): boolean {
  const options = readSectionsOf(part)
    .filter(({ name }) => name === section)
    .flatMap(optionsOf);
  return options.some(({ name, lines }) => name === option && !part.division?.kept.has(lines[0].number));
}
