import { Source } from '../../../diagnostics/source';
import type { Line } from '../../../ini/lines';
import { Lexer } from '../../../python-syntax/lexer';
import type { Edits } from '../../../python-syntax/parse';
import type { PythonValue } from '../../../python-syntax/values';
import type { OutputLine } from '../../../toml/output';
import { spellComment } from '../../../toml/spell';

/** A comment, or with no text, a blank line. */
export interface ValueComment {
  offset: number;
  text: string;
  /** The number of spaces between the comment and the code before it. Absent if the comment has a line of its own. */
  gap: number | undefined;
}

/** The comments and blank lines in the Python source of a value. */
export function commentsOf(source: string): ValueComment[] {
  const comments: ValueComment[] = [];
  let codeEnd: number | undefined;
  let isBlank = false;
  for (const token = new Lexer(/#|\n\n/.test(source) ? source : ''); !token.is('end'); token.next()) {
    const offset = token.start;
    if (token.is('comment'))
      comments.push({ offset, text: spellComment(token.text), gap: codeEnd && offset - codeEnd });
    else if (token.is('newline') && isBlank) comments.push({ offset, text: '', gap: undefined });
    isBlank = token.is('newline');
    codeEnd = isBlank ? undefined : token.end;
  }
  return comments;
}

/**
 * Hands out the comments and blank lines of a value while its members are laid out. Each is handed out once, in
 * order.
 */
export class ValueComments {
  private readonly spans: Edits['spans'];
  private readonly source: Source;
  private readonly comments: ValueComment[];
  private next = 0;

  constructor(
    data: Pick<Edits, 'spans'> & { source: string },
    private readonly lines: Line[],
  ) {
    this.spans = data.spans;
    this.source = new Source(data.source, 'ini');
    this.comments = commentsOf(data.source);
  }

  startOf(value: PythonValue): number {
    return this.spans.get(value)?.[0] ?? 0;
  }

  endOf(value: PythonValue): number {
    return this.spans.get(value)?.[1] ?? 0;
  }

  /** The INI line that an offset is on. */
  lineAt(offset: number): number {
    return (this.lines[this.source.lineAt(offset) - 1] ?? (this.lines.at(-1) as Line)).number;
  }

  spansLines(value: PythonValue): boolean {
    return this.lineAt(this.startOf(value)) !== this.lineAt(this.endOf(value));
  }

  /** The comments and blank lines that stand before an offset, each on a line of its own. */
  before(offset: number, indent: string): OutputLine[] {
    const first = this.next;
    while ((this.comments[this.next]?.offset ?? Infinity) < offset) this.next++;
    return this.comments
      .slice(first, this.next)
      .map((note) => ({ text: note.text && indent + note.text, from: this.lineAt(note.offset) }));
  }

  /** The comment that ends the line of an offset, with the spaces before it, unless it comes after `limit`. */
  beside(offset: number, limit = Infinity): string {
    const note = this.comments[this.next];
    if (note?.gap === undefined || note.offset > limit || this.lineAt(note.offset) !== this.lineAt(offset))
      return '';
    this.next++;
    return ' '.repeat(note.gap || 2) + note.text;
  }
}
