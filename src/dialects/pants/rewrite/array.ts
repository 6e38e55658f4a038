import type { Line } from '../../../ini/lines';
import { append } from '../../../toml/output';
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
    append(spelling, layOut(key, part, option.lines));
  }
  return spelling;
}

function keyOf({ option, section, key }: Subject, mark: Part['mark']): string | undefined {
  if (!mark) return key;
  // Sections would inherit an edit in DEFAULT as the text of a dict.
  return section === DEFAULT ? undefined : safeKey(option.name, mark === '+' ? '.add' : '.remove');
}

/** TOML has one `.add` and one `.remove`. Pants applies all additions first, so merging changes nothing. */
function mergeByMark(parts: Part[]): Iterable<Part> {
  const merged = new Map<string, Part>();
  for (const part of parts) {
    const first = merged.get(part.mark) ?? part;
    merged.set(part.mark, first);
    if (first === part) continue;
    for (const row of part.rows) first.rows.push(row);
    for (const type of part.types) first.types.add(type);
    first.closeLine = part.closeLine;
  }
  return merged.values();
}

function layOut(key: string, { rows, openLine, closeLine }: Part, lines: Line[]): Spelling {
  const numberOf = (line: number): number => (lines[line] as Line).number;
  const inside = rows.filter((row) => row.line <= closeLine);
  const after = rows.slice(inside.length).map((row) => ({ text: row.comment, from: numberOf(row.line) }));
  if (openLine === closeLine) {
    const members = inside.flatMap((row) => row.members).join(', ');
    return [
      { text: `${key} = [${members}]${besideCode(inside.at(-1))}`, from: numberOf(openLine) },
      ...after,
    ];
  }
  const isBeside = (row: Row | undefined, line: number): boolean =>
    row?.line === line && row.members.length === 0;
  const opening = isBeside(inside[0], openLine) ? inside.shift() : undefined;
  const closing = isBeside(inside.at(-1), closeLine) ? inside.pop() : undefined;
  return [
    { text: `${key} = [${besideCode(opening)}`, from: numberOf(openLine) },
    ...layOutRows(inside, lines),
    { text: `]${besideCode(closing)}`, from: numberOf(closeLine) },
    ...after,
  ];
}

function layOutRows(rows: Row[], lines: Line[]): Spelling {
  // A comment line that carries on the comment beside a member stays under that comment.
  let carriedOn: { iniColumn: number; tomlColumn: number } | undefined;
  return rows.map((row) => {
    const line = lines[row.line] as Line;
    const iniColumn = indentOf(line) + row.column;
    if (row.members.length > 0) {
      const text = `${INDENT}${row.members.join(', ')},${besideCode(row)}`;
      carriedOn = row.comment ? { iniColumn, tomlColumn: text.length - row.comment.length } : undefined;
      return { text, from: line.number };
    }
    const indent = carriedOn?.iniColumn === iniColumn ? ' '.repeat(carriedOn.tomlColumn) : INDENT;
    return { text: row.comment && indent + row.comment, from: line.number };
  });
}

function besideCode(row: Row | undefined): string {
  return row?.comment ? ' '.repeat(row.gap || 2) + row.comment : '';
}
