// Divides the lines of an INI among its sections, so that each comment moves with the section that it describes.
import { isCommentText, type Line } from '../../../ini/lines';
import { headerTrailer, type IniSection, type IniTree, isOption, linesOfSection } from '../../../ini/tree';
import { commentOut, spellComment } from '../../../toml/spell';

/** A section with the comments that are about it. */
export interface Span {
  section: IniSection;
  /** The comments right above the section's header. */
  above: Line[];
  /** The section's body, without the comments right above the next header. */
  body: IniSection['body'];
}

export interface IniLayout {
  /** The text above the first section, apart from the comments right above its header. */
  preamble: Line[];
  spans: Span[];
}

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

/** The text after a header on its line, as a comment. */
export function trailerOf(section: IniSection): string {
  const text = headerTrailer(section).trim();
  return text === '' || isCommentText(text) ? spellComment(text) : commentOut(text);
}

/** Any line of an INI as a comment of TOML. A blank line stays blank. */
export function asComment({ text, indent }: Line): string {
  return text === '' || isCommentText(text) ? spellComment(text) : commentOut(indent + text);
}

export function withoutOuterBlanks(lines: string[]): string[] {
  return lines.slice(Math.max(lines.findIndex(Boolean), 0), lines.findLastIndex(Boolean) + 1);
}
