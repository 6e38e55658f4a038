import type { TomlNode } from '../../../../toml/nodes';
import { append, type OutputLine } from '../../../../toml/output';
import { attempt, NoValue, unsupported, type PythonDict, type PythonValue } from '../../python/values';
import { misreadHeader, misreadKey } from '../../toml-reader/keys';
import { safeKey } from '../../toml-reader/safe-spelling';
import { INDENT, type Spelling, type Subject } from '../subject';
import { keyOf, safeInline } from './inline';
import { Notes } from './notes';
import type { Parts } from './parts';

/** Past this, a list that was put together from several gets a line for each member. */
const WIDEST_SPLICED_LINE = 100;

/** Arrays and tables for Pants 2, with each comment beside its member. */
export function spellNative(subject: Subject, { data, parts }: Parts): Spelling | undefined {
  const writer = new Writer(new Notes(data, subject.option.lines), data.isSpliced);
  const spelling = attempt(() => {
    for (const { mark, value } of parts) {
      const key =
        safeKey(subject.option.name, mark && (mark === '+' ? '.add' : '.remove')) ?? unsupported('this key');
      if (value.type === 'dict' && !writer.fitsInline(value))
        writer.table(`${subject.header.slice(1, -1)}.${key}`, value);
      else writer.assignment(key, value, Infinity);
    }
    return writer.finish();
  });
  return spelling instanceof NoValue ? undefined : spelling;
}

class Writer {
  private readonly lines: Spelling = [];
  private readonly notes: Notes;
  private readonly isSpliced: boolean;

  constructor(notes: Notes, isSpliced: boolean) {
    this.notes = notes;
    this.isSpliced = isSpliced;
  }

  finish(): Spelling {
    append(this.lines, this.notes.before(Infinity, ''));
    return this.lines;
  }

  fitsInline(dict: PythonDict): boolean {
    return (
      dict.entries.length === 0 ||
      (!this.notes.spansLines(dict) && !(attempt(() => safeInline(dict)) instanceof NoValue))
    );
  }

  /** Tables inside it get headers where they come last. Before another key they are dotted, which keeps the order. */
  table(path: string, dict: PythonDict): void {
    const { notes, lines } = this;
    const start = notes.startOf(dict);
    const firstKey = notes.startOf(dict.entries[0]?.[0] ?? dict);
    if (misreadHeader(path)) unsupported('a header that is misread');
    lines.isTable = true;
    if (lines.length > 0) lines.push({ text: '' });
    append(
      lines,
      notes.before(start, '').filter(({ text }) => text !== ''),
    );
    lines.push({ text: `[${path}]${notes.beside(start, firstKey)}`, from: notes.lineAt(start) });
    const plain =
      dict.entries.findLastIndex(([, value]) => value.type !== 'dict' || this.fitsInline(value)) + 1;
    this.entries(
      '',
      dict.entries.slice(0, plain),
      notes.startOf(dict.entries[plain]?.[0] ?? dict) || Infinity,
    );
    for (const [key, value] of dict.entries.slice(plain))
      this.table(`${path}.${keyOf(key)}`, value as PythonDict);
    append(lines, notes.before(notes.endOf(dict), ''));
  }

  private entries(prefix: string, entries: PythonDict['entries'], limit: number): void {
    entries.forEach(([key, value], index) => {
      const following = entries[index + 1]?.[0];
      const next = following
        ? this.notes.startOf(following)
        : limit > this.notes.startOf(key)
          ? limit
          : Infinity;
      if (value.type === 'dict' && !this.fitsInline(value))
        this.entries(`${prefix}${keyOf(key)}.`, value.entries, next);
      else this.assignment(prefix + keyOf(key), value, next);
    });
  }

  /** A comment after `limit` belongs to what follows. */
  assignment(key: string, value: PythonValue, limit: number): void {
    const { notes, lines } = this;
    const [start, end] = [notes.startOf(value), notes.endOf(value)];
    const node = misreadKey(key) ? unsupported('a key that is misread') : safeInline(value);
    const isWide = this.isSpliced && key.length + node.spelling.length > WIDEST_SPLICED_LINE;
    const isSpread = 'items' in value && node.kind === 'array' && (isWide || notes.spansLines(value));
    append(lines, notes.before(isSpread ? start : end, ''));
    if (!isSpread) {
      lines.push({ text: `${key} = ${node.spelling}${notes.beside(end, limit)}`, from: notes.lineAt(start) });
      return;
    }
    const first = value.items[0];
    lines.push({
      text: `${key} = [${notes.beside(start, first ? notes.startOf(first) : end)}`,
      from: notes.lineAt(start),
    });
    this.rows(value.items, node.items, end);
    append(lines, notes.before(end, INDENT));
    lines.push({ text: `]${notes.beside(end, limit)}`, from: notes.lineAt(end) });
  }

  /** Members that shared a line go on doing so. */
  private rows(items: PythonValue[], members: TomlNode[], listEnd: number): void {
    const { notes, lines } = this;
    let row: OutputLine | undefined;
    members.forEach(({ spelling: member }, index) => {
      const [item, next] = [items[index] as PythonValue, items[index + 1]];
      const from = notes.lineAt(notes.startOf(item));
      const above = notes.before(notes.endOf(item), INDENT);
      append(lines, above);
      if (row?.from === from && above.length === 0 && !this.isSpliced) row.text += ` ${member},`;
      else lines.push((row = { text: `${INDENT}${member},`, from }));
      const comment = notes.beside(notes.endOf(item), next ? notes.startOf(next) : listEnd);
      row.text += comment;
      if (comment) row = undefined;
    });
  }
}
