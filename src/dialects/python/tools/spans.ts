// Divides an INI among its sections, each with the comments that are about it.
import { isCommentText, type Line } from '../../../ini/lines';
import { headerTrailer, type IniSection, type IniTree, isOption, linesOfSection } from '../../../ini/tree';
import { commentOut, spellComment } from '../../../toml/spell';
import type { IniLayout, Span } from './whole-converter';

/**
 * `preamble` is the text above the first section, apart from the comments right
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

/** The text after a header on its line, as a comment. */
export function trailerOf(section: IniSection): string {
  const text = headerTrailer(section).trim();
  return text === '' || isCommentText(text) ? spellComment(text) : commentOut(text);
}
