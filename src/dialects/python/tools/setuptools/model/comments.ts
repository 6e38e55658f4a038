// The comments inside the values of setup.cfg, which the TOML must keep.
import { isCommentText, type Line } from '../../../../../ini/lines';
import { commentOut, spellComment } from '../../../../../toml/spell';
import type { Entry } from './setup-cfg';
import { withoutComment } from './values';

/** The text of each line of an option, with an empty text for a comment line. */
export function valueLinesOf({ option }: Entry): string[] {
  return option.lines.map(({ text }, index) =>
    index === 0 ? text.slice(option.valueStart) : isCommentText(text) ? '' : text,
  );
}

/** The comment lines inside an option, and with `areRequirements` also the comments beside its members. */
export function commentsIn(entry: Entry, areRequirements: boolean): string[] {
  const texts = valueLinesOf(entry);
  return entry.option.lines
    .map((line, index) => commentOf(line, index, texts[index] ?? '', areRequirements))
    .filter(Boolean);
}

/** All the lines of an option, as comments. */
export function commentedLines({ option }: Entry): string[] {
  return option.lines.map(({ indent, text }) => commentOut(indent + text));
}

export function commentOf({ text }: Line, index: number, value: string, areRequirements: boolean): string {
  if (index > 0 && isCommentText(text)) return spellComment(text);
  return areRequirements ? spellComment(value.startsWith('#') ? value : withoutComment(value)[1]) : '';
}
