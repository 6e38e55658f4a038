// Lays out the members of a list of setup.cfg, with the line breaks and the comments that they have there.
import type { Line } from '../../../../../ini/lines';
import { layOutArray, WIDEST_LINE } from '../../../../../toml/array-layout';
import { spellKey, spellString } from '../../../../../toml/spell';
import { valueLinesOf, commentOf, commentsIn } from '../model/comments';
import type { Entry } from '../model/setup-cfg';
import { parseList, parseRequirements, type Pairs } from '../model/values';

/** A row with neither a member nor a comment is a blank line. */
export interface Row {
  member?: string;
  comment: string;
}

/** Pairs each of the entry's parsed `members` with its line's comment. If that fails, all comments come first. */
export function rowsOf(entry: Entry, members: string[], areRequirements: boolean): Row[] {
  const end = entry.text.includes('\n') ? '\n' : '';
  const rows = valueLinesOf(entry).flatMap((text, index): Row[] => {
    const line = entry.option.lines[index] as Line;
    const own = (areRequirements ? parseRequirements : parseList)(entry.expand(text) + end);
    const comment = commentOf(line, index, text, areRequirements);
    if (own.length === 0) return comment || line.text === '' ? [{ comment }] : [];
    return own.map((member, at) => ({ member, comment: at === own.length - 1 ? comment : '' }));
  });
  if (JSON.stringify(membersIn(rows)) === JSON.stringify(members)) return rows;
  return [...commentsIn(entry, areRequirements).map((comment) => ({ comment })), ...members.map(plainRow)];
}

export function plainRow(member: string): Row {
  return { member, comment: '' };
}

export function membersIn(rows: Row[]): string[] {
  return rows.flatMap(({ member }) => member ?? []);
}

/** Prints an array. `mayBeOneLine` is true if the INI has the list on one line. */
export function arrayLines(key: string, rows: Row[], mayBeOneLine: boolean): string[] {
  const members = membersIn(rows);
  const comments = rows.map(({ comment }) => comment).filter(Boolean);
  const line = `${key} = ${shortArray(members)}`;
  const isShort = mayBeOneLine && line.length <= WIDEST_LINE && (comments.length === 0 || rows.length === 1);
  if (isShort || members.length + comments.length === 0) return [[line, ...comments].join('  ')];
  const blank: Line = { number: 0, offset: 0, indent: '', text: '', ending: '' };
  const laidOut = rows.map(({ member, comment }, index) => ({
    line: index + 1,
    members: member === undefined ? [] : [spellString(member)],
    comment,
    gap: 0,
    column: index,
  }));
  const lines = new Array<Line>(rows.length + 2).fill(blank);
  return layOutArray(key, { rows: laidOut, openLine: 0, closeLine: rows.length + 1 }, lines).map(
    ({ text }) => text,
  );
}

export function shortArray(members: string[]): string {
  return `[${members.map(spellString).join(', ')}]`;
}

export function pairLine([name, value]: [string, string]): string {
  return `${spellKey(name)} = ${spellString(value)}`;
}

export function inlineTable(pairs: Pairs<string>): string {
  return pairs.length > 0 ? `{ ${pairs.map(pairLine).join(', ')} }` : '{}';
}
