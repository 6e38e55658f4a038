import { spellComment } from '../../../toml/spell';
import { Lexer } from '../python/lexer';
import { readNumber, readString } from '../python/literals';
import { unsupported } from '../python/values';
import { safeMember } from '../toml-reader/safe-spelling';
import { hasLiteralPlaceholder, type Translate } from './placeholders';
import { nativeNumber } from './scalar';

/** What one line of a list holds. Without members or a comment, it is blank. */
export interface Row {
  /** Counted from the option's first line. */
  line: number;
  members: string[];
  comment: string;
  /** The spaces before the comment. */
  gap: number;
  /** Where the comment starts, within the line's text. */
  column: number;
}

/** One bracketed list of a value: the whole of it, or one edit. */
export interface Part {
  mark: '' | '+' | '-';
  /** The TOML types of its members. */
  types: Set<string>;
  /** Up to the next part, so the last rows may lie past `closeLine`. */
  rows: Row[];
  openLine: number;
  closeLine: number;
}

/** Reads a plain list, or edits, line by line. Throws `NoValue` for all that a TOML array cannot hold. */
export class RowReader {
  private readonly token: Lexer;
  private readonly translate: Translate;
  private rows: Row[] = [];
  private line = 0;
  private lineStart = 0;

  constructor(source: string, translate: Translate) {
    this.token = new Lexer(source);
    this.translate = translate;
  }

  readParts(): Part[] {
    const first = this.readPart();
    const parts = [first];
    while (first.mark && this.take(',')) parts.push(this.readPart());
    if (!this.token.is('end') || parts.some((part) => !part.mark !== !first.mark))
      unsupported('an expression');
    return parts;
  }

  private readPart(): Part {
    const { token } = this;
    const mark = token.text === '+' || token.text === '-' ? token.text : '';
    if (mark) token.next();
    this.rows = [];
    const part: Part = { mark, types: new Set(), rows: this.rows, openLine: this.line, closeLine: 0 };
    const closer = token.text === '[' ? ']' : token.text === '(' ? ')' : unsupported('no list');
    this.advance();
    while (token.text !== closer) {
      const row = this.currentRow();
      row.members.push(this.readMember(part.types));
      if (!this.take(',')) break;
    }
    part.closeLine = this.line;
    if (!this.take(closer)) unsupported('an expression');
    return part;
  }

  private readMember(types: Set<string>): string {
    const { token } = this;
    if (token.is('string')) {
      types.add('string');
      return this.readStringMember();
    }
    const sign = this.take('-') ? '-' : '';
    if (!sign) this.take('+');
    const text = sign + (token.is('number') ? readNumber(token.text).text : token.text);
    types.add(text === 'True' || text === 'False' ? 'boolean' : (nativeNumber(text) ?? unsupported(text)));
    this.advance();
    return text.toLowerCase();
  }

  private readStringMember(): string {
    let template = '';
    while (this.token.is('string')) {
      const { type, text } = readString(this.token.text);
      if (type !== 'str' || this.token.text.includes('\n')) unsupported('a string that no array holds');
      template += text;
      this.advance();
    }
    if (hasLiteralPlaceholder(template)) unsupported('a literal placeholder');
    return safeMember(this.translate(template)) ?? unsupported('a string that no array holds');
  }

  private take(text: string): boolean {
    const found = this.token.text === text;
    if (found) this.advance();
    return found;
  }

  /** Moves to the next token of code, keeping the comments and blank lines on the way. */
  private advance(): void {
    const { token } = this;
    for (;;) {
      const previousEnd = token.end;
      token.next();
      if (token.kind === 'comment') {
        const row = this.currentRow();
        row.comment = spellComment(token.text);
        row.gap = token.start - previousEnd;
        row.column = token.start - this.lineStart;
      } else if (token.kind === 'newline') {
        if (token.start === this.lineStart) this.currentRow();
        this.line++;
        this.lineStart = token.end;
      } else {
        return;
      }
    }
  }

  private currentRow(): Row {
    const last = this.rows[this.rows.length - 1];
    if (last?.line === this.line) return last;
    const row: Row = { line: this.line, members: [], comment: '', gap: 0, column: 0 };
    this.rows.push(row);
    return row;
  }
}
