import type { Line } from '../../../ini/lines';
import { attempt, NoValue } from '../python/values';
import { DEFAULT } from '../resolve/config';
import { shapeOf } from '../resolve/meaning';
import { safeKey } from '../toml-reader/safe-spelling';
import { RowReader, type Part, type Row } from './array-rows';
import { INDENT, indentOf, sourceOf, type Spelling, type Subject } from './subject';

/** A native array, or `.add` and `.remove`. */
export function spellArray(subject: Subject): Spelling | undefined {
  const { option, translate, isUnreadable } = subject;
  if (isUnreadable || shapeOf(option.value) !== 'list') return undefined;
  const parts = attempt(() => new RowReader(sourceOf(option), translate).readParts());
  if (parts instanceof NoValue) return undefined;
  const spelling: Spelling = [];
  for (const part of mergeByMark(parts)) {
    const key = keyOf(subject, part.mark);
    if (!key || part.types.size > 1) return undefined;
    layOut(key, part, option.lines, spelling);
  }
  return spelling;
}

function keyOf({ option, section, key }: Subject, mark: Part['mark']): string | undefined {
  if (!mark) return key;
  // Sections would inherit an edit in DEFAULT as the text of a dict.
  return section === DEFAULT ? undefined : safeKey(option.name, mark === '+' ? '.add' : '.remove');
}

/** TOML has one `.add` and one `.remove`. Pants applies all additions first, so merging changes nothing. */
function mergeByMark(parts: Part[]): Part[] {
  const merged: Part[] = [];
  for (const part of parts) {
    const first = merged.find(({ mark }) => mark === part.mark);
    if (!first) {
      merged.push(part);
      continue;
    }
    for (const row of part.rows) first.rows.push(row);
    for (const type of part.types) first.types.add(type);
    first.closeLine = part.closeLine;
  }
  return merged;
}

function layOut(key: string, { rows, openLine, closeLine }: Part, lines: Line[], spelling: Spelling): void {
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
}

function isBeside(row: Row | undefined, bracketLine: number): boolean {
  return row?.line === bracketLine && row.members.length === 0;
}

function layOutRows(rows: Row[], lines: Line[], spelling: Spelling): void {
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
