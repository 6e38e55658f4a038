// The one way to change a TOML file that is there already. It never prints the file anew: every byte outside the
// edits stays, and new lines get the file's own line end.
import { applyChanges, type Change } from '../changes';
import type { Source } from '../diagnostics/source';
import { addTo } from '../groups';
import type { TomlEdit, TomlPath } from './edit';
import type { Assignment, TomlFile, TomlNode, TomlString } from './nodes';
import { spellString } from './spell';
import { offsetInSpelling } from './strings';

export interface EditedText {
  text: string;
  /** For each line of `text`, its number in the file as it was. A new line has 0. */
  oldLines: number[];
}

const STRING_OR_COMMENT = /#.*|"{3}(?:[^\\]|\\[^])*?"{3}|'{3}[^]*?'{3}|"(?:[^"\\]|\\.)*"|'[^']*'/g;

/** Makes the edits. The tables that go after those of the tools come last, since another edit may add such a table. */
export function editToml(text: string, edits: TomlEdit[], parse: (text: string) => TomlFile): EditedText {
  const isLate = (edit: TomlEdit): boolean =>
    edit.kind === 'add table' && edit.place === 'after tools' && !isWhole(edit);
  let edited: EditedText = { text, oldLines: splitLines(text).map((_, index) => index + 1) };
  for (const some of [edits.filter((it) => !isLate(it)), edits.filter(isLate)]) {
    if (some.length === 0) continue;
    const changes = changesFor(edited.text, parse(edited.text), some);
    edited = { text: applyChanges(edited.text, changes), oldLines: oldLinesAfter(edited, changes) };
  }
  return edited;
}

/** The edits as changes to `text`, of which `file` is the parse. */
export function changesFor(text: string, file: TomlFile, edits: TomlEdit[]): Change[] {
  const editor = new Editor(text, file);
  for (const edit of edits) editor.take(edit);
  return editor.changes();
}

function isWhole({ replaces = [] }: { replaces?: string[][] }): boolean {
  return replaces.some(({ length }) => length === 0);
}

function splitLines(text: string): string[] {
  return text === '' ? [] : text.split(/(?<=\n)/);
}

/** A line keeps its number if any of its characters, other than its line end, is an old one. */
function oldLinesAfter({ text, oldLines }: EditedText, changes: Change[]): number[] {
  const numbers = [0];
  let [offset, line] = [0, 0];
  const countLines = (from: number, to: number): number => text.slice(from, to).split('\n').length - 1;
  const end: Change = { offset: text.length, length: 0, text: '' };
  for (const change of [...changes.toSorted((a, b) => a.offset - b.offset), end]) {
    for (const piece of splitLines(text.slice(offset, change.offset))) {
      numbers[numbers.length - 1] ||= oldLines[line] ?? 0;
      if (!piece.endsWith('\n')) continue;
      numbers.push(0);
      line++;
    }
    for (let count = change.text.split('\n').length - 1; count > 0; count--) numbers.push(0);
    offset = change.offset + change.length;
    line += countLines(change.offset, offset);
  }
  return numbers;
}

/** The lines of one table: from its header to past its last value. */
interface TableLines {
  path: string[];
  start: number;
  end: number;
}

/** Collects the edits to one text. Lines are counted from 0. */
class Editor {
  private readonly source: Source;
  /** With their line ends. */
  private readonly lines: string[];
  private readonly tables: TableLines[];
  private readonly removed = new Set<number>();
  /** By the line that they go above. A table is set off by blank lines. */
  private readonly inserted = new Map<number, { lines: string[]; isTable: boolean }[]>();
  /** By line, with offsets that count from the start of that line. */
  private readonly inLine = new Map<number, Change[]>();

  constructor(
    text: string,
    private readonly file: TomlFile,
  ) {
    this.source = file.source;
    this.lines = splitLines(text);
    this.tables = tableLinesOf(file);
  }

  take(edit: TomlEdit): void {
    switch (edit.kind) {
      case 'add table':
        return this.addTable(edit);
      case 'add key': {
        const table = this.tables.find(({ path }) => String(path) === String(edit.at));
        const line = table ? table.start + 1 : this.lineOf(this.nodeAt(edit.at).offset);
        return addTo(this.inserted, line, { lines: edit.lines, isTable: false });
      }
      case 'add inline key': {
        const node = this.nodeAt(edit.after);
        const start = this.startOf(node);
        if (edit.ownKey) this.change(start, 0, `{ ${edit.ownKey} = `);
        return this.change(start + node.spelling.length, 0, `, ${edit.entry}${edit.ownKey ? ' }' : ''}`);
      }
      case 'extend array': {
        const [array, members] = [this.nodeAt(edit.path), edit.members.map(spellString)];
        if (!edit.atStart) return this.extendArray(array, members);
        return this.change(this.startOf(array) + 1, 0, members.map((it) => `${it}, `).join(''));
      }
      case 'replace string': {
        const node = this.nodeAt(edit.path);
        if (edit.keepsQuotes) return this.replaceInString(node as TomlString, edit.value);
        return this.change(this.startOf(node), node.spelling.length, spellString(edit.value));
      }
      case 'remove key':
        return this.removeKey(edit.path);
    }
  }

  changes(): Change[] {
    const lineEnd = /\r?\n/.exec(this.lines[0] ?? '')?.[0] ?? '\n';
    const changes: Change[] = [];
    let [offset, last, endsInTable] = [0, '\n', false];
    const insert = (text: string): void => void changes.push({ offset, length: 0, text: (last = text) });
    for (let index = 0; index <= this.lines.length; index++) {
      for (const [order, { lines, isTable }] of (this.inserted.get(index) ?? []).entries()) {
        if (lines.length === 0) continue;
        const isAfterText = last.trim() !== '';
        if (!last.endsWith('\n')) insert(lineEnd);
        // A table that replaces another stays right under the comment that was above the old table.
        if (isTable && isAfterText && !(order === 0 && this.removed.has(index))) insert(lineEnd);
        for (const line of lines.flatMap((it) => it.split('\n'))) insert(line + lineEnd);
        endsInTable = isTable;
      }
      const line = this.lines[index] ?? '';
      if (this.removed.has(index)) {
        changes.push({ offset, length: line.length, text: '' });
      } else {
        if (endsInTable && line.trim() !== '') insert(lineEnd);
        for (const it of this.inLine.get(index) ?? []) changes.push({ ...it, offset: offset + it.offset });
        [last, endsInTable] = [line, false];
      }
      offset += line.length;
    }
    return changes;
  }

  private addTable({ lines, place, replaces = [] }: Extract<TomlEdit, { kind: 'add table' }>): void {
    if (lines.length === 0) return;
    const replaced = isWhole({ replaces })
      ? [{ start: 0, end: this.lines.length }]
      : this.tables.filter(({ path }) =>
          replaces.some((start) => start.every((name, at) => path[at] === name)),
        );
    for (const [index, { start, end }] of replaced.entries()) {
      for (let line = start; line < end; line++) this.removed.add(line);
      for (let line = start - 1; index > 0 && this.isBlank(line); line--) this.removed.add(line);
    }
    const line =
      replaced[0]?.start ?? (place === 'after tools' ? this.lineAfterTools() : this.lineBeforeTools());
    addTo(this.inserted, line, { lines, isTable: true });
  }

  /** The line after the last `[tool.*]` table and the comments under it, or else the end of the file. */
  private lineAfterTools(): number {
    const index = this.tables.findLastIndex(({ path }) => path[0] === 'tool');
    const [last, next] = [this.tables[index], this.tables[index + 1]];
    if (!last || !next) return this.lines.length;
    const blank = this.lines.slice(last.end, next.start).findIndex((line) => line.trim() === '');
    return last.end + Math.max(blank, 0);
  }

  /** The line above the first table after `[build-system]` and `[project]`, and above the comments on that table. */
  private lineBeforeTools(): number {
    const from = this.tables.findLastIndex(({ path }) => path[0] === 'project');
    const table = this.tables.find(
      ({ path }, index) => index >= from && !/^(build-system|project)$/.test(path[0] ?? ''),
    );
    if (!table) return this.lines.length;
    const above = this.file.document.assignments.findLast(({ end }) => this.lineOf(end - 1) < table.start);
    const first = above ? this.lineOf(above.end - 1) + 1 : 0;
    let line = table.start;
    while (line > first && /^\s*#/.test(this.lines[line - 1] ?? '')) line--;
    return line;
  }

  /** New members go on lines of their own if the closing bracket has one, and otherwise after the last member. */
  private extendArray(array: TomlNode, members: string[]): void {
    if (members.length === 0) return;
    const start = this.startOf(array);
    const last = [...array.spelling.matchAll(STRING_OR_COMMENT)].findLast(([text]) => text[0] !== '#');
    const afterLast = last ? last.index + last[0].length : 1;
    const closing = this.lineOf(start + array.spelling.length - 1);
    if (!last || !/^\s*\]/.test(this.lines[closing] ?? ''))
      return this.change(start + afterLast, 0, `${last ? ', ' : ''}${members.join(', ')}`);
    const hasComma = array.spelling.slice(afterLast).replace(/#.*/g, '').includes(',');
    if (!hasComma) this.change(start + afterLast, 0, ',');
    const indent = /^[ \t]*/.exec(this.lines[this.lineOf(start + afterLast - 1)] ?? '')?.[0] ?? '';
    addTo(this.inserted, closing, { lines: members.map((it) => `${indent}${it},`), isTable: false });
  }

  private replaceInString(node: TomlString, value: string): void {
    let [first, oldEnd, newEnd] = [0, node.value.length, value.length];
    while (first < oldEnd && node.value[first] === value[first]) first++;
    while (Math.min(oldEnd, newEnd) > first && node.value[oldEnd - 1] === value[newEnd - 1])
      [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];
    const from = offsetInSpelling(node, first);
    this.change(this.startOf(node) + from, offsetInSpelling(node, oldEnd) - from, value.slice(first, newEnd));
  }

  /** A line with a comment beside it becomes a comment as a whole. One of the blank lines around the key goes too. */
  private removeKey(path: string[]): void {
    const [node, parent] = [this.nodeAt(path), this.nodeAt(path.slice(0, -1))];
    const isOnlyKey = parent.kind === 'table' && parent.entries.size === 1;
    const header = this.tables.find(
      (it) => isOnlyKey && String(it.path) === String(path.slice(0, -1)),
    )?.start;
    const [start, last] = [
      this.lineOf(node.offset),
      this.lineOf(this.startOf(node) + node.spelling.length - 1),
    ];
    const first = header ?? start;
    for (let line = start; line <= last; line++) this.removed.add(line);
    for (const line of new Set([first, last])) {
      if (/[\]"']\s*#/.test(this.lines[line] ?? '')) {
        this.removed.delete(line);
        addTo(this.inLine, line, { offset: 0, length: 0, text: '# ' });
      } else this.removed.add(line);
    }
    if (this.isBlank(first - 1) && !this.lines[last + 1]?.trim()) this.removed.add(first - 1);
  }

  private change(offset: number, length: number, text: string): void {
    const { line = 1, column = 1 } = this.source.placeAt(offset);
    addTo(this.inLine, line - 1, { offset: column - 1, length, text });
  }

  private nodeAt(path: TomlPath): TomlNode {
    const childOf = (node: TomlNode, key: string | number): TomlNode | undefined =>
      node.kind === 'table'
        ? node.entries.get(String(key))
        : node.kind === 'array'
          ? node.items[Number(key)]
          : undefined;
    return path.reduce((node: TomlNode, key) => childOf(node, key) as TomlNode, this.file.document.root);
  }

  /** The offset of a value itself. A node's own offset is that of its key, if it has one. */
  private startOf(node: TomlNode): number {
    const assignment = this.file.document.assignments.find((it) => it.node === node);
    return assignment
      ? this.source.text.lastIndexOf(node.spelling, assignment.end - node.spelling.length)
      : node.offset;
  }

  private lineOf(offset: number): number {
    return this.source.lineAt(offset) - 1;
  }

  private isBlank(line: number): boolean {
    return this.lines[line]?.trim() === '';
  }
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
