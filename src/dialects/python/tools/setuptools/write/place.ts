// Puts the new tables into pyproject.toml, ahead of the tables of tools. Every line that it has stays, with its line end.
import { applyChanges, type Change } from '../../../../../files/edits';
import { addTo } from '../../../../../groups';
import { spellKey, spellString } from '../../../../../toml/spell';
import { PYPROJECT } from '../../../file-names';
import type { Written } from '../../whole-converter';
import { withoutImplied } from '../model/build-system';
import type { Package } from '../model/package';
import { backendFor, withFloor } from './build-system';
import { arrayLines, type Row } from './rows';
import { BUILD_SYSTEM, type Table } from './tables';

export interface Additions {
  preamble: string[];
  tables: Map<string, Table>;
  buildRows: Row[];
  floor: string;
}

const STRING_OR_COMMENT = /#.*|"""[^]*?"""|'''[^]*?'''|"(?:[^"\\]|\\.)*"|'[^']*'/g;

export class Placer {
  private readonly pack: Package;
  /** The lines of the file, without their ends. They count from 0, here and in the two maps. */
  private readonly lines: string[];
  private readonly inserted = new Map<number, string[]>();
  private readonly changes = new Map<number, Change[]>();

  constructor(pack: Package) {
    this.pack = pack;
    this.lines = pack.toml.source.text
      .replace(/\n$/, '')
      .split('\n')
      .slice(0, pack.toml.source.text === '' ? 0 : undefined);
  }

  place({ preamble, tables, buildRows, floor }: Additions): Pick<Written, 'text' | 'oldLines'> {
    const { buildSystem, toml } = this.pack;
    const headers = new Map(
      toml.document.headers.map(({ path, offset }) => [
        path.map(spellKey).join('.'),
        toml.source.lineAt(offset),
      ]),
    );
    const paragraphs = [preamble];
    for (const [name, table] of tables) {
      const { above, lines } = name === BUILD_SYSTEM ? this.withBuildSystem(table, buildRows, floor) : table;
      const under = headers.get(name);
      if (name === BUILD_SYSTEM && buildSystem.requiresNode)
        this.extendRequires([...above, ...lines], buildRows, floor);
      else if (under !== undefined) this.insert(under, [...above, ...lines]);
      else
        paragraphs.push([...above, ...(lines.some((it) => /^[^#]/.test(it)) ? [`[${name}]`] : []), ...lines]);
    }
    const at = this.lineForTables();
    const text = paragraphs
      .filter(({ length }) => length > 0)
      .flatMap((lines) => [...lines, ''])
      .slice(0, -1);
    if (text.length > 0)
      this.insert(at, [
        ...(this.lines[at - 1]?.trim() ? [''] : []),
        ...text,
        ...(at < this.lines.length ? [''] : []),
      ]);
    return this.print();
  }

  private insert(index: number, lines: string[]): void {
    for (const line of lines) addTo(this.inserted, index, line);
  }

  private withBuildSystem(table: Table, rows: Row[], floor: string): Table {
    if (this.pack.buildSystem.table || (this.pack.table && rows.length === 0)) return table;
    const own = rows.flatMap(({ member }) => member ?? []);
    const all = withFloor(own, floor);
    let index = 0;
    const raised = rows.map((row) => (row.member === undefined ? row : { ...row, member: all[index++] }));
    const added = all.slice(own.length).map((member) => ({ member, comment: '' }));
    const requires = arrayLines('requires', [...added, ...raised], true);
    return {
      ...table,
      lines: [...table.lines, ...requires, `build-backend = ${spellString(backendFor(this.pack))}`],
    };
  }

  private extendRequires(comments: string[], rows: Row[], floor: string): void {
    const { buildSystem, toml, table } = this.pack;
    const { requires, requiresNode } = buildSystem;
    const { source, document } = toml;
    const own = rows.flatMap(({ member }) => member ?? []);
    const raised = table ? requires : withFloor(requires, floor);
    const all = [...raised, ...withoutImplied(own, raised)];
    const end = document.assignments.find(({ node }) => node === requiresNode)?.end ?? 0;
    const start = source.text.indexOf('[', source.text.indexOf('=', requiresNode?.offset));
    const strings = [...source.text.slice(start, end).matchAll(STRING_OR_COMMENT)].filter(
      ([it]) => it[0] !== '#',
    );
    const change = (offset: number, length: number, text: string): void => {
      const { line = 1, column = 1 } = source.placeAt(offset);
      addTo(this.changes, line - 1, { offset: column - 1, length, text });
    };
    for (const [index, { 0: old, index: at }] of strings.entries())
      if (all[index] !== requires[index]) change(start + at, old.length, spellString(all[index] ?? ''));
    this.insert(source.lineAt(start) - 1, [
      ...comments,
      ...rows.map(({ comment }) => comment).filter(Boolean),
    ]);

    const added = all.slice(requires.length).map(spellString);
    const last = strings.at(-1);
    const lastEnd = last ? start + last.index + last[0].length : start + 1;
    const closing = source.lineAt(end - 1) - 1;
    if (added.length === 0) return;
    if (!last || !/^\s*\]/.test(this.lines[closing] ?? ''))
      return change(lastEnd, 0, `${last ? ', ' : ''}${added.join(', ')}`);
    if (!/^(\s|#.*)*,/.test(source.text.slice(lastEnd, end))) change(lastEnd, 0, ',');
    const indent = /^[ \t]*/.exec(this.lines[source.lineAt(lastEnd - 1) - 1] ?? '')?.[0] ?? '';
    this.insert(
      closing,
      added.map((it) => `${indent}${it},`),
    );
  }

  /** Above the first table that is neither [build-system] nor one of [project], and above the comments on that table. */
  private lineForTables(): number {
    const { document, source } = this.pack.toml;
    const isEarly = ({ path }: { path: string[] }): boolean =>
      path[0] === BUILD_SYSTEM || path[0] === 'project';
    const from = this.pack.table ? document.headers.findLastIndex(({ path }) => path[0] === 'project') : 0;
    const header = document.headers.slice(Math.max(from, 0)).find((it) => !isEarly(it));
    if (!header) return this.lines.length;
    const floor = document.assignments.findLast(({ end }) => end <= header.offset);
    let index = source.lineAt(header.offset) - 1;
    while (index > (floor ? source.lineAt(floor.end - 1) : 0) && /^\s*#/.test(this.lines[index - 1] ?? ''))
      index--;
    return index;
  }

  private print(): Pick<Written, 'text' | 'oldLines'> {
    const old = this.pack.folder.textOf(PYPROJECT) ?? '';
    const ends = old.match(/\r?\n/g) ?? [];
    const lineEnd = ends[0] ?? '\n';
    const [result, oldLines]: [string[], number[]] = [[], []];
    for (let index = 0; index <= this.lines.length; index++) {
      for (const line of (this.inserted.get(index) ?? []).flatMap((it) => it.split('\n'))) {
        result.push(line + lineEnd);
        oldLines.push(0);
      }
      if (index === this.lines.length) break;
      const end = ends[index] ?? (this.inserted.has(index + 1) ? lineEnd : '');
      result.push(applyChanges(this.lines[index] as string, this.changes.get(index) ?? []) + end);
      oldLines.push(index + 1);
    }
    return { text: result.join(''), oldLines };
  }
}
