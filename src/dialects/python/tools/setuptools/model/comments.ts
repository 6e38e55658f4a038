// Finds the comments inside the values of setup.cfg, which the TOML must keep.
import { isCommentText, type Line } from '../../../../../ini/lines';
import { commentOut, spellComment } from '../../../../../toml/spell';
import type { Entry } from './setup-cfg';
import { splitComment } from './values';

/** The text of each line of an option, with an empty text for a comment line. */
export function valueLinesOf({ option }: Entry): string[] {
  return option.lines.map(({ text }, index) =>
    index === 0 ? text.slice(option.valueStart) : isCommentText(text) ? '' : text,
  );
}

/** Lists the comments inside an option. Only in requirements can a comment also follow a value on its line. */
export function commentsIn(entry: Entry, areRequirements: boolean): string[] {
  const texts = valueLinesOf(entry);
  return entry.option.lines
    .map((line, index) => commentOf(line, index, texts[index] ?? '', areRequirements))
    .filter(Boolean);
}

/** Comments out every line of an option. */
export function commentedLines({ option }: Entry): string[] {
  return option.lines.map(({ indent, text }) => commentOut(indent + text));
}

export function commentOf({ text }: Line, index: number, value: string, areRequirements: boolean): string {
  if (index > 0 && isCommentText(text)) return spellComment(text);
  return areRequirements ? spellComment(value.startsWith('#') ? value : splitComment(value)[1]) : '';
}
