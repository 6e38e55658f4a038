// Saves, as comments of a TOML, the text that would otherwise be lost with an INI.

import { Line, isCommentText } from '../../../ini/lines';
import { spellComment } from '../../../toml/spell';
import { type Span, withoutOuterBlanks, linesOfSpan, asComment, trailerOf } from '../tools/spans';
import { type Part, readSectionsOf } from '../verify/parts';
import { movedSpansOf } from './spans';

/** A section as comments, under a sentence that says why. */
export function writeAsComments(span: Span, why: string): string[] {
  return withoutOuterBlanks([`# ${why}`, ...linesOfSpan(span).map(asComment)]);
}

/** Gives the INI's comments that the TOML lacks, for a part whose settings the TOML has already. */
export function writeMissingComments(part: Part, preamble: Line[], toml: string): string[] {
  const read = new Set(readSectionsOf(part));
  const isMoving = ({ number }: Line): boolean => !part.division?.kept.has(number);
  const comments = [
    ...preamble.map(asComment),
    ...movedSpansOf(part).flatMap((span) => [
      ...linesOfSpan(span)
        .filter((line) => isMoving(line) && (isCommentText(line.text) || !read.has(span.section)))
        .map(asComment),
      isMoving(span.section.header) ? trailerOf(span.section) : '',
    ]),
    ...(part.division?.comments ?? []),
  ];
  const missing = comments.filter((text) => !toml.includes(text.replace(/^[#;\s]+/, '').trimEnd()));
  return missing.length > 0
    ? [`# These comments were with the settings of ${part.tool.name} in the INI.`, ...missing]
    : [];
}

/** Turns an INI that has nothing but comments into comments of TOML. */
export function writeCommentsOf(text: string): string[] {
  const lines = text.replace(/^\uFEFF/, '').split(/\r\n?|\n/);
  return withoutOuterBlanks(lines.map((line) => spellComment(line.trim())));
}
