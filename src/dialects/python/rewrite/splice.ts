import type { Assignment } from '../../../toml/nodes';
import type { OutputLine } from '../../../toml/output';
import type { TomlFile } from '../verify/folder';

/** Lines to add to a TOML file. If the file has tables at the paths in `replaces`, the lines take their place. */
export interface Addition {
  lines: OutputLine[];
  replaces: string[][];
}

export interface Spliced {
  text: string;
  /** For each line of `text`, its number in the file as it was. A new line has 0. */
  oldLines: number[];
}

/** The lines of one table, counted from 0: from its header to past its last value. */
interface TableLines {
  path: string[];
  start: number;
  end: number;
}

/** Puts new lines into a TOML file, and leaves each other line as it is, with its line end. */
export function splice(text: string, file: TomlFile, additions: Addition[]): Spliced {
  const lines = text === '' ? [] : text.split(/(?<=\n)/);
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
  const isBlank = (index: number): boolean => lines[index]?.trim() === '';
  const tables = tableLinesOf(file);
  const usualPlace = afterToolTables(tables, lines);
  const removed = new Set<number>();
  const inserted = new Map<number, OutputLine[][]>();
  for (const addition of additions.filter((it) => it.lines.length > 0)) {
    const replaced = tables.filter(({ path }) =>
      addition.replaces.some((start) => start.every((name, at) => path[at] === name)),
    );
    for (const [index, { start, end }] of replaced.entries()) {
      for (let at = start; at < end; at++) removed.add(at);
      for (let at = start - 1; index > 0 && isBlank(at); at--) removed.add(at);
    }
    const place = replaced[0]?.start ?? usualPlace;
    inserted.set(place, [...(inserted.get(place) ?? []), addition.lines]);
  }

  const result: string[] = [];
  const oldLines: number[] = [];
  const add = (line: string, oldLine = 0): void => {
    result.push(line);
    oldLines.push(oldLine);
  };
  for (let index = 0; index <= lines.length; index++) {
    for (const [order, paragraph] of (inserted.get(index) ?? []).entries()) {
      if (result.at(-1)?.endsWith('\n') === false) result.push(result.pop() + lineEnd);
      // A table that replaces another stays right under the comment that was above the old table.
      if (result.at(-1)?.trim() && !(order === 0 && removed.has(index))) add(lineEnd);
      for (const line of paragraph.flatMap((it) => it.text.split('\n'))) add(line + lineEnd);
    }
    if (index === lines.length || removed.has(index)) continue;
    if (oldLines.at(-1) === 0 && !isBlank(index)) add(lineEnd);
    add(lines[index] as string, index + 1);
  }
  return { text: result.join(''), oldLines };
}

function tableLinesOf({ document: { headers, assignments }, source }: TomlFile): TableLines[] {
  let next = 0;
  return headers.map(({ path, offset }, index) => {
    const limit = headers[index + 1]?.offset ?? Infinity;
    let last = offset;
    for (; (assignments[next]?.end ?? Infinity) <= limit && next < assignments.length; next++)
      last = Math.max(last, (assignments[next] as Assignment).end - 1);
    return { path, start: source.lineAt(offset) - 1, end: source.lineAt(last) };
  });
}

/** The line after the last `[tool.*]` table and the comments under it, or else the end of the file. */
function afterToolTables(tables: TableLines[], lines: string[]): number {
  const index = tables.findLastIndex(({ path }) => path[0] === 'tool');
  const [last, next] = [tables[index], tables[index + 1]];
  if (!last || !next) return lines.length;
  const blank = lines.slice(last.end, next.start).findIndex((line) => line.trim() === '');
  return last.end + Math.max(blank, 0);
}
