import type { Format } from '../types';
import type { Place } from './diagnostic';

/** A text that turns offsets into lines and columns, and counts its lines only when first asked. */
export class Source {
  readonly text: string;
  readonly format: Format;
  private readonly lineEnd: RegExp;
  private lineStarts: number[] | undefined;

  constructor(text: string, format: Format, lineEnd: RegExp = /\n/g) {
    this.text = text;
    this.format = format;
    this.lineEnd = lineEnd;
  }

  lineAt(offset: number): number {
    const starts = this.starts();
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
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
      this.lineStarts = [this.text.startsWith('\uFEFF') ? 1 : 0];
      while (this.lineEnd.test(this.text)) this.lineStarts.push(this.lineEnd.lastIndex);
    }
    return this.lineStarts;
  }
}
