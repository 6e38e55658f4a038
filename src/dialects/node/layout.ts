import { parse } from 'ini';
import { addTo } from '../../groups';
import { keyOf, type IniLine } from './lines';
import { isTable, type Table } from './values';

/** One header and its lines, or the lines before any header. */
export interface Section {
  header: IniLine | undefined;
  /** The path at which the `ini` package puts this section's options. Absent if the package drops them. */
  path: string[] | undefined;
  lines: IniLine[];
}

export interface Layout {
  lines: IniLine[];
  sections: Section[];
  /** The paths, by `pathKey`, of the tables that headers make. */
  tables: Set<string>;
  /** For each option, by `pathKey`, the lines that set it. */
  setters: Map<string, IniLine[]>;
}

/** No config file holds a NUL, so the marker cannot clash with a key of the file. */
const MARKER = '\0section ';

export function pathKey(path: string[]): string {
  return JSON.stringify(path);
}

/**
 * Finds where each section lands by asking the package itself, whose rules for dots and clashes are odd:
 * it parses the file with a marker option under every header.
 */
export function layoutOf(lines: IniLine[]): Layout {
  let current: Section = { header: undefined, path: [], lines: [] };
  const sections = [current];
  const marked: string[] = [];
  for (const line of lines) {
    marked.push(line.content);
    if (line.kind !== 'header') {
      current.lines.push(line);
      continue;
    }
    marked.push(MARKER + sections.length);
    current = { header: line, path: undefined, lines: [] };
    sections.push(current);
  }
  const layout: Layout = { lines, sections, tables: new Set(), setters: new Map() };
  findMarkers(parse(marked.join('\n')), [], layout);

  for (const { path, lines: body } of sections) {
    if (!path) continue;
    for (const line of body)
      if (line.kind === 'pair') addTo(layout.setters, pathKey([...path, keyOf(line).key]), line);
  }
  return layout;
}

/** Returns true if the table is a section or holds a section. */
function findMarkers(table: Table, path: string[], layout: Layout): boolean {
  let isFromHeader = false;
  for (const [key, value] of Object.entries(table)) {
    const section = key.startsWith(MARKER) ? layout.sections[Number(key.slice(MARKER.length))] : undefined;
    if (section) section.path = path;
    if (section || (isTable(value) && findMarkers(value, [...path, key], layout))) isFromHeader = true;
  }
  if (isFromHeader) layout.tables.add(pathKey(path));
  return isFromHeader;
}

/** The line that sets the value at a path, or else the nearest table above it. */
export function lineOf({ setters, sections }: Layout): (path: string[]) => number {
  const headers = new Map<string, number>();
  for (const { path = [], header } of sections.toReversed()) {
    for (let end = path.length; end > 0; end--) headers.set(pathKey(path.slice(0, end)), header?.number ?? 1);
  }
  return (path) => {
    for (let end = path.length; end > 0; end--) {
      const key = pathKey(path.slice(0, end));
      const line = headers.get(key) ?? setters.get(key)?.at(-1)?.number;
      if (line) return line;
    }
    return 1;
  };
}
