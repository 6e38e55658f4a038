import { Source } from '../../../../diagnostics/source';
import type { Line } from '../../../../ini/lines';
import type { OutputLine } from '../../../../toml/output';
import { spellComment } from '../../../../toml/spell';
import { Lexer } from '../../python/lexer';
import type { PythonValue } from '../../python/values';
import type { Data } from './source';

/** A comment, or with no text, a blank line. */
interface Note {
  offset: number;
  text: string;
  /** The spaces between it and the code before it on its line, if there is any. */
  gap: number | undefined;
}

/** Hands out the comments and blank lines of a value, in order, as its members are laid out. Each goes out once. */
export class Notes {
  private readonly data: Data;
  private readonly source: Source;
  private readonly lines: Line[];
  private readonly notes: Note[] = [];
  private next = 0;

  constructor(data: Data, lines: Line[]) {
    this.data = data;
    this.source = new Source(data.source, 'ini');
    this.lines = lines;
    let codeEnd: number | undefined;
    let isBlank = false;
    for (
      const token = new Lexer(/#|\n\n/.test(data.source) ? data.source : '');
      !token.is('end');
      token.next()
    ) {
      const offset = token.start;
      if (token.is('comment'))
        this.notes.push({ offset, text: spellComment(token.text), gap: codeEnd && offset - codeEnd });
      else if (token.is('newline') && isBlank) this.notes.push({ offset, text: '', gap: undefined });
      isBlank = token.is('newline');
      codeEnd = isBlank ? undefined : token.end;
    }
  }

  startOf(value: PythonValue): number {
    return this.data.spans.get(value)?.[0] ?? 0;
  }

  endOf(value: PythonValue): number {
    return this.data.spans.get(value)?.[1] ?? 0;
  }

  /** The INI line that an offset is on. */
  lineAt(offset: number): number {
    return (this.lines[this.source.lineAt(offset) - 1] ?? (this.lines.at(-1) as Line)).number;
  }

  spansLines(value: PythonValue): boolean {
    return this.lineAt(this.startOf(value)) !== this.lineAt(this.endOf(value));
  }

  /** Those that stand before an offset, each on a line of its own. */
  before(offset: number, indent: string): OutputLine[] {
    const lines: OutputLine[] = [];
    for (let note = this.notes[this.next]; note && note.offset < offset; note = this.notes[++this.next]) {
      lines.push({ text: note.text && indent + note.text, from: this.lineAt(note.offset) });
    }
    return lines;
  }

  /** The comment that ends the line of an offset, with the spaces before it, unless it comes after `limit`. */
  beside(offset: number, limit = Infinity): string {
    const note = this.notes[this.next];
    if (note?.gap === undefined || note.offset > limit || this.lineAt(note.offset) !== this.lineAt(offset))
      return '';
    this.next++;
    return ' '.repeat(note.gap || 2) + note.text;
  }
}
