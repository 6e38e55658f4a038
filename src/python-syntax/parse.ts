import { LIMITS, refuseInterpolatedSize, refuseNesting } from '../limits';
import { codePointName } from '../words';
import { Lexer } from './lexer';
import { negate, readNumber, readString } from './literals';
import { add, joinedParts, makeDict, makeSet } from './operations';
import { invalid, type PythonAtom, type PythonDict, type PythonValue, unsupported } from './values';

const CONSTANTS = new Map<string, PythonAtom['type']>([
  ['True', 'bool'],
  ['False', 'bool'],
  ['None', 'NoneType'],
]);

/**
 * The value of Python literals, joined by `+` and `'sep'.join(...)`. Nothing is evaluated as code.
 * Throws `NoValue` for any other text.
 */
export function parsePython(source: string): PythonValue {
  if (source.includes('\0') || source.includes('\r')) unsupported('a carriage return or NUL');
  return new Parser(source).parseAll();
}

/** A list or a dict, or edits of one, and where in the source each of its values stands. */
export interface Edits {
  parts: { mark: '' | '+' | '-'; value: PythonValue }[];
  spans: Map<PythonValue, [start: number, end: number]>;
}

/** For the rewriter, whose result is verified: this lets a line break stand anywhere. */
export function parseEdits(source: string): Edits {
  return new Parser(source, new Map()).parseEdits();
}

class Parser {
  /** The end of the last token that was taken. */
  private end = 0;
  private readonly token: Lexer;
  private depth = 0;
  private joinedSize = 0;

  constructor(
    source: string,
    private readonly spans?: Edits['spans'],
  ) {
    this.token = new Lexer(source);
  }

  parseEdits(): Edits {
    const parts: Edits['parts'] = [];
    do {
      const mark = this.take('+') ? '+' : this.take('-') ? '-' : '';
      parts.push({ mark, value: this.parseSum() });
    } while (parts[0]?.mark && this.take(','));
    if (!this.token.is('end') || parts.some(({ mark }) => !mark !== !parts[0]?.mark))
      unsupported('no list or dict');
    return { parts, spans: this.spans as Edits['spans'] };
  }

  parseAll(): PythonValue {
    const { token } = this;
    if (token.is('comment') || token.is('newline')) unsupported('a line before the value');
    const value = this.parseTuple();
    if (!token.is('newline') && !token.is('end')) this.unexpected();
    while (token.is('newline') || token.is('comment')) token.next();
    if (!token.is('end')) invalid('a line break stands outside all brackets');
    if (this.end < token.source.length && /\n[ \t]+$/.test(token.source.slice(this.end)))
      invalid('its last line holds only indentation');
    return value;
  }

  /** `a, b`, or `a` alone. */
  private parseTuple(): PythonValue {
    const first = this.parseSum();
    return this.take(',') ? { type: 'tuple', items: this.parseItems([first]) } : first;
  }

  /** The rest of a comma-separated run. */
  private parseItems(items: PythonValue[]): PythonValue[] {
    while (!this.atCloser()) {
      items.push(this.parseSum());
      if (this.token.mark !== ',') break;
      this.advance();
    }
    return items;
  }

  private parseSum(): PythonValue {
    const { token } = this;
    const { start } = token;
    let value = this.parseOperand();
    while (token.mark === '+') {
      this.advance();
      const right = this.parseOperand();
      // An operator that binds tighter would change the operand, and so whether the sum is an error.
      if (!this.atCloser() && !'+,:'.includes(token.text)) this.unexpected();
      value = add(value, right);
    }
    this.spans?.set(value, [start, this.end]);
    return value;
  }

  private parseOperand(): PythonValue {
    const { token } = this;
    const sign = token.mark === '-' || token.mark === '+' ? token.mark : '';
    if (sign) this.advance();
    let value = token.kind === 'string' ? this.parseStrings() : this.parseAtom();
    while (token.mark === '.') value = this.parseJoin(value);
    if (!sign) return value;
    if (value.type !== 'int' && value.type !== 'float') unsupported(`a sign before a ${value.type}`);
    return sign === '-' ? negate(value) : value;
  }

  private parseJoin(separator: PythonValue): PythonValue {
    this.advance();
    if (separator.type !== 'str' || !this.take('join') || this.token.mark !== '(') unsupported('a method');
    this.open();
    const [argument, extra] = this.parseItems([]);
    if (!argument || extra) invalid('join takes one argument');
    this.close(')');
    const parts = joinedParts(argument);
    this.joinedSize +=
      separator.text.length * parts.length + parts.reduce((sum, part) => sum + part.length, 0);
    if (this.joinedSize > LIMITS.interpolatedSize) refuseInterpolatedSize();
    return { type: 'str', text: parts.join(separator.text) };
  }

  private parseAtom(): PythonValue {
    const { kind, text, mark } = this.token;
    let value: PythonValue;
    if (mark === '[') {
      this.open();
      value = { type: 'list', items: this.parseItems([]) };
      this.close(']');
    } else if (mark === '{') {
      this.open();
      value = this.parseDictOrSet();
      this.close('}');
    } else if (mark === '(') {
      this.open();
      value = this.atCloser() ? { type: 'tuple', items: [] } : this.parseTuple();
      this.close(')');
    } else {
      value = kind === 'number' ? readNumber(text) : { type: CONSTANTS.get(text) ?? this.unexpected(), text };
      this.advance();
    }
    return value;
  }

  private parseStrings(): PythonValue {
    const value = readString(this.token.text);
    for (this.advance(); this.token.kind === 'string'; this.advance()) {
      const next = readString(this.token.text);
      if (next.type !== value.type) invalid('bytes stand next to a string');
      value.text += next.text;
    }
    return value;
  }

  private parseDictOrSet(): PythonValue {
    const entries: PythonDict['entries'] = [];
    while (!this.atCloser()) {
      const key = this.parseSum();
      if (this.token.mark !== ':') {
        if (entries.length > 0) this.unexpected();
        return makeSet(this.take(',') ? this.parseItems([key]) : [key]);
      }
      this.advance();
      entries.push([key, this.parseSum()]);
      if (!this.take(',')) break;
    }
    return makeDict(entries);
  }

  private open(): void {
    if (++this.depth > LIMITS.nesting) refuseNesting('brackets');
    this.advance();
  }

  private close(closer: string): void {
    if (this.token.mark !== closer) this.unexpected();
    this.depth--;
    this.advance();
  }

  private atCloser(): boolean {
    const { kind, mark } = this.token;
    return kind === 'mark'
      ? mark === ']' || mark === ')' || mark === '}'
      : kind === 'end' || kind === 'newline';
  }

  private take(text: string): boolean {
    const found = this.token.text === text;
    if (found) this.advance();
    return found;
  }

  private advance(): void {
    const { token } = this;
    this.end = token.end;
    do token.next();
    while (token.kind === 'comment' || (token.kind === 'newline' && (this.depth > 0 || this.spans)));
  }

  private unexpected(): never {
    const { kind, text } = this.token;
    for (const rest = this.token; !rest.is('end'); rest.next()) {
      if (rest.is('unclosed-string')) invalid('a quote is not closed');
      if (rest.is('mark') && isTypography(rest.text)) {
        invalid(`the character ${codePointName(rest.text)} is outside all strings`);
      }
    }
    if (kind === 'end' && this.depth > 0) invalid('a bracket is not closed');
    if (kind === 'end' || kind === 'newline') invalid('it ends too early');
    if (kind === 'string' || /^[,;\])}]$/.test(text)) invalid(`${text} is out of place`);
    unsupported(text);
  }
}

/** No-break spaces, curly quotes and the like, which come with text pasted from a page. */
function isTypography(char: string): boolean {
  return char > '\x7f' && !/[\p{XID_Continue}\p{Surrogate}]/u.test(char);
}
