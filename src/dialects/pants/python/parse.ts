import { LIMITS, refuseInterpolatedSize, refuseNesting } from '../../../limits';
import { codePointName } from '../../../words';
import { Lexer } from './lexer';
import { negate, readNumber, readString } from './literals';
import { add, joinedParts, makeDict, makeSet } from './operations';
import { invalid, unsupported, type PythonDict, type PythonText, type PythonValue } from './values';

const CONSTANTS = new Map<string, PythonValue>([
  ['True', { type: 'bool', text: 'True' }],
  ['False', { type: 'bool', text: 'False' }],
  ['None', { type: 'NoneType', text: 'None' }],
]);

/**
 * The value of Python literals, joined by `+` and `'sep'.join(...)`. Nothing is evaluated as code.
 * Throws `NoValue` for any other text.
 */
export function parsePython(source: string): PythonValue {
  if (/[\0\r]/.test(source)) unsupported('a carriage return or NUL');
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
  private readonly spans: Edits['spans'] | undefined;
  /** The end of the last token that was taken. */
  private end = 0;
  private readonly token: Lexer;
  private depth = 0;
  private joinedSize = 0;

  constructor(source: string, spans?: Edits['spans']) {
    this.token = new Lexer(source);
    this.spans = spans;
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
    const lastLine = token.source.slice(token.source.lastIndexOf('\n') + 1);
    if (/^[ \t]+$/.test(lastLine)) invalid('its last line holds only indentation');
    return value;
  }

  /** `a, b`, or `a` alone. */
  private parseTuple(): PythonValue {
    const first = this.parseSum();
    return this.token.text === ','
      ? { type: 'tuple', items: this.parseRest(first, () => this.parseSum()) }
      : first;
  }

  /** The items of a comma-separated run, of which the first has been read. */
  private parseRest<T>(first: T, parseItem: () => T): T[] {
    const items = [first];
    while (this.take(',') && !this.atCloser()) items.push(parseItem());
    return items;
  }

  private parseSum(): PythonValue {
    const { start } = this.token;
    let value = this.parseSigned();
    while (this.take('+')) {
      const right = this.parseSigned();
      // An operator that binds tighter would change the operand, and so whether the sum is an error.
      if (!this.atCloser() && !'+,:'.includes(this.token.text)) this.unexpected();
      value = add(value, right);
    }
    this.spans?.set(value, [start, this.end]);
    return value;
  }

  private parseSigned(): PythonValue {
    const sign = this.token.text;
    if (sign !== '-' && sign !== '+') return this.parseJoin();
    this.advance();
    const value = this.parseJoin();
    if (value.type !== 'int' && value.type !== 'float') unsupported(`a sign before a ${value.type}`);
    return sign === '-' ? negate(value) : value;
  }

  private parseJoin(): PythonValue {
    let value = this.parseAtom();
    while (this.take('.')) {
      if (value.type !== 'str' || !this.take('join') || this.token.text !== '(') unsupported('a method');
      const parts = joinedParts(this.inBrackets(')', () => this.parseSoleArgument()));
      this.joinedSize += value.text.length * parts.length + parts.reduce((sum, part) => sum + part.length, 0);
      if (this.joinedSize > LIMITS.interpolatedSize) refuseInterpolatedSize();
      value = { type: 'str', text: parts.join(value.text) };
    }
    return value;
  }

  private parseSoleArgument(): PythonValue {
    const [argument, extra] = this.parseItems();
    return argument && !extra ? argument : invalid('join takes one argument');
  }

  private parseAtom(): PythonValue {
    const { kind, text } = this.token;
    if (kind === 'string') return this.parseStrings();
    if (text === '[') return this.inBrackets(']', () => ({ type: 'list', items: this.parseItems() }));
    if (text === '{') return this.inBrackets('}', () => this.parseDictOrSet());
    if (text === '(') {
      return this.inBrackets(')', () => (this.atCloser() ? { type: 'tuple', items: [] } : this.parseTuple()));
    }
    const value = kind === 'number' ? readNumber(text) : { ...(CONSTANTS.get(text) ?? this.unexpected()) };
    this.advance();
    return value;
  }

  private parseStrings(): PythonText {
    const value = readString(this.token.text);
    for (this.advance(); this.token.kind === 'string'; this.advance()) {
      const next = readString(this.token.text);
      if (next.type !== value.type) invalid('bytes stand next to a string');
      value.text += next.text;
    }
    return value;
  }

  private parseItems(): PythonValue[] {
    return this.atCloser() ? [] : this.parseRest(this.parseSum(), () => this.parseSum());
  }

  private parseDictOrSet(): PythonValue {
    if (this.atCloser()) return makeDict([]);
    const first = this.parseSum();
    if (this.token.text !== ':') return makeSet(this.parseRest(first, () => this.parseSum()));
    return makeDict(this.parseRest(this.parseEntry(first), () => this.parseEntry(this.parseSum())));
  }

  private parseEntry(key: PythonValue): PythonDict['entries'][number] {
    if (!this.take(':')) this.unexpected();
    return [key, this.parseSum()];
  }

  private inBrackets(closer: string, parseContent: () => PythonValue): PythonValue {
    if (++this.depth > LIMITS.nesting) refuseNesting('brackets');
    this.advance();
    const value = parseContent();
    if (this.token.text !== closer) this.unexpected();
    this.depth--;
    this.advance();
    return value;
  }

  private atCloser(): boolean {
    const { kind, text } = this.token;
    return text === ']' || text === ')' || text === '}' || kind === 'end' || kind === 'newline';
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
