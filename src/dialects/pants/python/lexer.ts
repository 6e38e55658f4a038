export type TokenKind =
  | 'string'
  | 'unclosed-string'
  | 'number'
  | 'name'
  | 'comment'
  | 'newline'
  /** Any other single character. */
  | 'mark'
  | 'end';

const NAME = /[A-Za-z_]\w*/y;
const NUMBER = /0[xXoObB]\w*|[\d.][\d_.]*(?:[eE][+-]?)?\w*/y;
const STRING_PREFIX = /^(?:[rubf]|[bf]r|r[bf])$/i;
const QUOTE_OR_ESCAPE = { "'": /['\\\n]/g, '"': /["\\\n]/g };

type Quote = keyof typeof QUOTE_OR_ESCAPE;

/** Steps through Python source, token by token. It accepts any text; the parser decides what is wrong. */
export class Lexer {
  readonly source: string;
  kind: TokenKind = 'end';
  text = '';
  start = 0;
  end = 0;

  constructor(source: string) {
    this.source = source;
    this.next();
  }

  next(): void {
    const { source } = this;
    let start = this.end;
    let char = start < source.length ? source[start] : undefined;
    while (char === ' ' || char === '\t') char = source[++start];
    this.start = start;
    this.end = start + 1;
    this.kind = this.scan(char);
    this.text = this.end === start + 1 ? (char as string) : source.slice(start, this.end);
  }

  is(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  private scan(char: string | undefined): TokenKind {
    const { source, start } = this;
    switch (char) {
      case undefined:
        this.end = start;
        return 'end';
      case '\n':
        return 'newline';
      case "'":
      case '"':
        return this.scanString(start, char);
      case '#':
        this.end = (source.indexOf('\n', start) + 1 || source.length + 1) - 1;
        return 'comment';
      case ',':
      case ':':
      case '[':
      case ']':
      case '{':
      case '}':
      case '(':
      case ')':
        return 'mark';
    }
    if (isDigit(char) || (char === '.' && isDigit(source[start + 1]))) {
      this.match(NUMBER);
      return 'number';
    }
    if (!this.match(NAME)) return 'mark';
    const after = source[this.end];
    const isPrefix = (after === "'" || after === '"') && STRING_PREFIX.test(source.slice(start, this.end));
    return isPrefix ? this.scanString(this.end, after) : 'name';
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.start;
    const found = pattern.test(this.source);
    if (found) this.end = pattern.lastIndex;
    return found;
  }

  private scanString(opening: number, quote: Quote): TokenKind {
    const { source } = this;
    const isTriple = source[opening + 1] === quote && source[opening + 2] === quote;
    const special = QUOTE_OR_ESCAPE[quote];
    special.lastIndex = opening + (isTriple ? 3 : 1);
    while (special.test(source)) {
      const after = special.lastIndex;
      const char = source[after - 1];
      if (char === '\\') {
        special.lastIndex++;
      } else if (!isTriple) {
        this.end = char === quote ? after : after - 1;
        return char === quote ? 'string' : 'unclosed-string';
      } else if (char === quote && source[after] === quote && source[after + 1] === quote) {
        this.end = after + 2;
        return 'string';
      }
    }
    this.end = source.length;
    return 'unclosed-string';
  }
}

function isDigit(char: string | undefined): boolean {
  return char !== undefined && char >= '0' && char <= '9';
}
