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
const NUMBER = /0[xXoObB]\w*|(?:\d|\.\d)[\d_.]*(?:[eE][+-]?)?\w*/y;
const STRING_PREFIX = /^(?:[rubf]|[bf]r|r[bf])$/i;
const SINGLE_OR_ESCAPE = /['\\\n]/g;
const DOUBLE_OR_ESCAPE = /["\\\n]/g;

/** Steps through Python source, token by token. It accepts any text; the parser decides what is wrong. */
export class Lexer {
  kind: TokenKind = 'end';
  text = '';
  /** The text of a mark, and empty for any other token. */
  mark = '';
  start = 0;
  end = 0;

  constructor(readonly source: string) {
    this.next();
  }

  next(): void {
    const { source } = this;
    const { length } = source;
    let start = this.end;
    let char = start < length ? source[start] : '';
    while (char === ' ' || char === '\t') char = ++start < length ? source[start] : '';
    this.start = start;
    this.end = start + 1;
    let kind: TokenKind = 'mark';
    switch (char) {
      case "'":
      case '"':
        kind = this.scanString(start, char);
        break;
      case '\n':
        kind = 'newline';
        break;
      case ',':
      case ':':
      case '[':
      case ']':
      case '{':
      case '}':
      case '(':
      case ')':
        break;
      case '':
        this.end = start;
        kind = 'end';
        break;
      case '#':
        this.end = (source.indexOf('\n', start) + 1 || length + 1) - 1;
        kind = 'comment';
        break;
      default:
        if (this.match(NAME)) {
          const after = source.charAt(this.end);
          const isPrefix =
            (after === "'" || after === '"') && STRING_PREFIX.test(source.slice(start, this.end));
          kind = isPrefix ? this.scanString(this.end, after) : 'name';
        } else if (this.match(NUMBER)) {
          kind = 'number';
        }
    }
    this.kind = kind;
    this.mark = kind === 'mark' ? (char as string) : '';
    this.text = kind === 'mark' ? this.mark : source.slice(start, this.end);
  }

  is(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.start;
    const found = pattern.test(this.source);
    if (found) this.end = pattern.lastIndex;
    return found;
  }

  private scanString(opening: number, quote: string): TokenKind {
    const { source } = this;
    const isTriple = source[opening + 1] === quote && source[opening + 2] === quote;
    const special = quote === '"' ? DOUBLE_OR_ESCAPE : SINGLE_OR_ESCAPE;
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

/** The texts of the tokens of one kind. */
export function tokensOf(source: string, kind: TokenKind): string[] {
  const texts: string[] = [];
  for (const token = new Lexer(source); !token.is('end'); token.next())
    if (token.is(kind)) texts.push(token.text);
  return texts;
}
