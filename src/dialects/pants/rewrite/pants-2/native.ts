import {
  type PythonDict,
  type PythonValue,
  unlessNoValue,
  unsupported,
} from '../../../../python-syntax/values';
import { INDENT } from '../../../../toml/array-layout';
import type { TomlNode } from '../../../../toml/nodes';
import { append, type OutputLine } from '../../../../toml/output';
import { misreadHeader, misreadKey } from '../../../../toml/library-bugs/keys';
import { safeKey } from '../../../../toml/library-bugs/safe-spelling';
import type { OptionDraft, Spelling } from '../option-draft';
import { ValueComments } from '../value-comments';
import { keyOf, safeInline } from './inline';
import type { Parts } from './parts';

/** A list that was put together from several lists gets a line for each member if it is wider than this. */
const WIDEST_SPLICED_LINE = 100;

/** Arrays and tables for Pants 2, with each comment beside its member. */
export function spellNative(draft: OptionDraft, { data, parts }: Parts): Spelling | undefined {
  const writer = new Writer(new ValueComments(data, draft.option.lines), data.isSpliced);
  return unlessNoValue(() => {
    for (const { mark, value } of parts) {
      const key =
        safeKey(draft.option.name, mark && (mark === '+' ? '.add' : '.remove')) ?? unsupported('this key');
      if (value.type === 'dict' && !writer.fitsInline(value))
        writer.table(`${draft.header.slice(1, -1)}.${key}`, value);
      else writer.assignment(key, value, Infinity);
    }
    return writer.finish();
  });
}

class Writer {
  private readonly lines: Spelling = [];

  constructor(
    private readonly comments: ValueComments,
    private readonly isSpliced: boolean,
  ) {}

  finish(): Spelling {
    append(this.lines, this.comments.before(Infinity, ''));
    return this.lines;
  }

  fitsInline(dict: PythonDict): boolean {
    if (dict.entries.length === 0) return true;
    return !this.comments.spansLines(dict) && unlessNoValue(() => safeInline(dict)) !== undefined;
  }

  /**
   * A nested dict gets a header of its own only if no plain key follows it. Otherwise it is written with dotted keys,
   * which keeps the order.
   */
  table(path: string, dict: PythonDict): void {
    const { comments, lines } = this;
    const start = comments.startOf(dict);
    const firstKey = comments.startOf(dict.entries[0]?.[0] ?? dict);
    if (misreadHeader(path)) unsupported('a header that is misread');
    lines.isTable = true;
    if (lines.length > 0) lines.push({ text: '' });
    append(
      lines,
      comments.before(start, '').filter(({ text }) => text !== ''),
    );
    lines.push({ text: `[${path}]${comments.beside(start, firstKey)}`, from: comments.lineAt(start) });
    const plain =
      dict.entries.findLastIndex(([, value]) => value.type !== 'dict' || this.fitsInline(value)) + 1;
    this.entries(
      '',
      dict.entries.slice(0, plain),
      comments.startOf(dict.entries[plain]?.[0] ?? dict) || Infinity,
    );
    for (const [key, value] of dict.entries.slice(plain))
      this.table(`${path}.${keyOf(key)}`, value as PythonDict);
    append(lines, comments.before(comments.endOf(dict), ''));
  }

  private entries(prefix: string, entries: PythonDict['entries'], limit: number): void {
    entries.forEach(([key, value], index) => {
      const following = entries[index + 1]?.[0];
      const last = limit > this.comments.startOf(key) ? limit : Infinity;
      const next = following ? this.comments.startOf(following) : last;
      if (value.type === 'dict' && !this.fitsInline(value))
        this.entries(`${prefix}${keyOf(key)}.`, value.entries, next);
      else this.assignment(prefix + keyOf(key), value, next);
    });
  }

  /** A comment after `limit` belongs to the next entry. */
  assignment(key: string, value: PythonValue, limit: number): void {
    const { comments, lines } = this;
    const [start, end] = [comments.startOf(value), comments.endOf(value)];
    const node = misreadKey(key) ? unsupported('a key that is misread') : safeInline(value);
    const isWide = this.isSpliced && key.length + node.spelling.length > WIDEST_SPLICED_LINE;
    const isSpread = 'items' in value && node.kind === 'array' && (isWide || comments.spansLines(value));
    append(lines, comments.before(isSpread ? start : end, ''));
    if (!isSpread) {
      lines.push({
        text: `${key} = ${node.spelling}${comments.beside(end, limit)}`,
        from: comments.lineAt(start),
      });
      return;
    }
    const first = value.items[0];
    lines.push({
      text: `${key} = [${comments.beside(start, first ? comments.startOf(first) : end)}`,
      from: comments.lineAt(start),
    });
    this.rows(value.items, node.items, end);
    append(lines, comments.before(end, INDENT));
    lines.push({ text: `]${comments.beside(end, limit)}`, from: comments.lineAt(end) });
  }

  /** Members that shared a line go on doing so. */
  private rows(items: PythonValue[], members: TomlNode[], listEnd: number): void {
    const { comments, lines } = this;
    let row: OutputLine | undefined;
    members.forEach(({ spelling: member }, index) => {
      const [item, next] = [items[index] as PythonValue, items[index + 1]];
      const from = comments.lineAt(comments.startOf(item));
      const above = comments.before(comments.endOf(item), INDENT);
      append(lines, above);
      if (row?.from === from && above.length === 0 && !this.isSpliced) row.text += ` ${member},`;
      else lines.push((row = { text: `${INDENT}${member},`, from }));
      const comment = comments.beside(comments.endOf(item), next ? comments.startOf(next) : listEnd);
      row.text += comment;
      if (comment) row = undefined;
    });
  }
}
