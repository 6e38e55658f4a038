import { indentOf, type Line } from '../ini/lines';
import type { OutputLine } from './output';

/** Before each row of an array. */
export const INDENT = '  ';

/** A list that we lay out ourselves is broken into rows if it would be wider than this. */
export const WIDEST_LINE = 100;

/** The members and the comment on one line of a list. A row with neither is a blank line. */
export interface Row {
  /** Counted from the option's first line. */
  line: number;
  members: string[];
  comment: string;
  /** The spaces before the comment. */
  gap: number;
  /** Where the comment starts, within the line's text. */
  column: number;
}

/** The rows of a list, and the lines that its brackets are on. Rows past `closeLine` hold the comments after it. */
export interface RowList {
  rows: Row[];
  openLine: number;
  closeLine: number;
}

/** Writes `key = [...]` with the line breaks and comments that the list has in `lines`, the lines of its INI option. */
export function layOutArray(key: string, list: RowList, lines: Line[]): OutputLine[] {
  const { openLine, closeLine } = list;
  const rows = [...list.rows];
  const spelling: OutputLine[] = [];
  const add = (text: string, line: number): number =>
    spelling.push({ text, from: (lines[line] as Line).number });
  const after = rows.splice(rows.findLastIndex((row) => row.line <= closeLine) + 1);
  if (openLine === closeLine) {
    const members = rows.map((row) => row.members.join(', ')).join(', ');
    add(`${key} = [${members}]${besideCode(rows.at(-1))}`, openLine);
  } else {
    const opening = isBeside(rows[0], openLine) ? rows.shift() : undefined;
    const closing = isBeside(rows.at(-1), closeLine) ? rows.pop() : undefined;
    add(`${key} = [${besideCode(opening)}`, openLine);
    layOutRows(rows, lines, spelling);
    add(`]${besideCode(closing)}`, closeLine);
  }
  for (const row of after) add(row.comment, row.line);
  return spelling;
}

function isBeside(row: Row | undefined, bracketLine: number): boolean {
  return row?.line === bracketLine && row.members.length === 0;
}

function layOutRows(rows: Row[], lines: Line[], spelling: OutputLine[]): void {
  // A comment line that carries on the comment beside a member stays under that comment.
  let carriedOn: { iniColumn: number; tomlColumn: number } | undefined;
  for (const row of rows) {
    const line = lines[row.line] as Line;
    const iniColumn = row.comment ? indentOf(line) + row.column : 0;
    let text: string;
    if (row.members.length > 0) {
      text = `${INDENT}${row.members.join(', ')},${besideCode(row)}`;
      carriedOn = row.comment ? { iniColumn, tomlColumn: text.length - row.comment.length } : undefined;
    } else {
      const indent = carriedOn?.iniColumn === iniColumn ? ' '.repeat(carriedOn.tomlColumn) : INDENT;
      text = row.comment && indent + row.comment;
    }
    spelling.push({ text, from: line.number });
  }
}

function besideCode(row: Row | undefined): string {
  return row?.comment ? ' '.repeat(row.gap || 2) + row.comment : '';
}

/** Groups spelled members into rows: a flag such as "--cov" with the value after it, and any other member alone. */
export function flagsWithValues(members: string[]): string[][] {
  const rows: string[][] = [];
  for (const member of members) {
    const last = rows.at(-1);
    const takesValue = last?.length === 1 && /^["']--?[a-zA-Z][\w-]*["']$/.test(last[0] as string);
    if (takesValue && !/^(["']-|\{)/.test(member)) last.push(member);
    else rows.push([member]);
  }
  return rows;
}
