import { firstIndexWhere } from '../binary-search';
import type { Format } from '../types';
import type { Place } from './diagnostic';

/** What ends a line. With `any`, a carriage return, a line feed and the two together each end one. */
type LineEnd = '\n' | '\r' | 'any';

/** A text that turns offsets into lines and columns, and counts its lines only when first asked. */
export class Source {
  private lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    readonly format: Format,
    private readonly lineEnd: LineEnd = '\n',
  ) {}

  lineAt(offset: number): number {
    // The first line starts after a byte-order mark, but the mark counts as on it.
    return firstIndexWhere(this.starts(), (start) => start > offset) || 1;
  }

  /** `longest` limits the quoted line, which matters where one huge line is asked about many times. */
  placeAt(offset: number, longest = Infinity): Place {
    const line = this.lineAt(offset);
    const start = this.starts()[line - 1] as number;
    const sourceLine = this.text
      .slice(start, Math.min(this.starts()[line] ?? Infinity, start + longest))
      .replace(/\r?\n$|\r$/, '');
    return { format: this.format, line, column: Math.max(offset - start, 0) + 1, sourceLine };
  }

  private starts(): number[] {
    if (!this.lineStarts) {
      const mark = this.lineEnd === '\r' ? '\r' : '\n';
      const isMixed = this.lineEnd === 'any' && this.text.includes('\r');
      const text = isMixed ? this.text.replace(/\r(?!\n)/g, '\n') : this.text;
      this.lineStarts = [text.startsWith('\uFEFF') ? 1 : 0];
      for (let end = text.indexOf(mark); end >= 0; end = text.indexOf(mark, end + 1))
        this.lineStarts.push(end + 1);
    }
    return this.lineStarts;
  }
}
