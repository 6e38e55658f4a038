// Reads a Python script as tokens and statements, to tell what can be known of a value without running the script.
import { groupBy } from '../groups';
import { memoize } from '../memoize';
import { Lexer } from './lexer';

export interface Token extends Pick<Lexer, 'kind' | 'text' | 'start' | 'end'> {
  /** The number of open brackets around the token. A bracket counts as outside itself. */
  depth: number;
  statement: Statement;
}

/** The numbers are indexes of tokens. */
interface Statement {
  first: number;
  last: number;
  /** The last `=` outside of brackets, or -1. */
  equals: number;
  indent: number;
  /** The header of the block that holds the statement. */
  parent?: Statement;
}

export type Range = [first: number, last: number];

/** The type that a value has on every run. `other` is anything but None. An unknown value has no SureType. */
export type SureType = 'bool' | 'dict' | 'other';

const DEEPEST_VALUE = 40;
const NEVER_RETURNS_NONE =
  /^(str|list|tuple|sorted|read|read_text|readlines?|[lr]?strip|join|format|replace|sub|decode|split|splitlines|dedent|cythonize|find_(namespace_)?packages)$/;

export function commonType(types: (SureType | undefined)[]): SureType | undefined {
  return types.includes(undefined) ? undefined : new Set(types).size > 1 ? 'other' : types[0];
}

export class ScriptTokens {
  readonly tokens: Token[] = [];
  private readonly uses: Map<string, number[]>;
  private readonly typesOfNames = new Map<string, SureType | undefined>();

  constructor(text: string) {
    let [depth, isEnded] = [0, true];
    for (const lexer = new Lexer(text); !lexer.is('end'); lexer.next()) {
      const { kind, start, end, mark } = lexer;
      const before = this.tokens.at(-1);
      if (kind === 'newline' || mark === ';') isEnded ||= depth === 0 && text[start - 1] !== '\\';
      if (kind === 'newline' || kind === 'comment' || /[;\\]/.test(mark)) continue;
      if (mark === '=' && before?.end === start && /^[-+*/|%=!<>:]$/.test(before.text)) {
        before.text += mark;
        if (before.statement.equals === this.tokens.length - 1) before.statement.equals = -1;
        continue;
      }
      const statement = before && !isEnded ? before.statement : this.statementAt(text, start);
      isEnded = false;
      statement.last = this.tokens.length;
      if (mark === '=' && depth === 0) statement.equals = statement.last;
      if (/[)\]}]/.test(mark)) depth--;
      this.tokens.push({ kind, text: lexer.text, start, end, depth, statement });
      if (/[([{]/.test(mark)) depth++;
    }
    this.uses = groupBy(this.tokens.keys(), (at) => (this.at(at).kind === 'name' ? this.textAt(at) : ''));
  }

  at(index: number): Token {
    return this.tokens[index] as Token;
  }

  textAt(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  usesOf(name: string): number[] {
    return this.uses.get(name) ?? [];
  }

  /** The first word of the statement that holds a token. */
  leadOf(index: number): string {
    return this.textAt(this.at(index).statement.first);
  }

  /** The value of a name that is bound only once, by an assignment at the left edge. */
  constantOf(name: string): Range | undefined {
    const [only, other] = this.bindingsOf(name);
    if (only === undefined || other !== undefined) return undefined;
    const { first, indent } = this.at(only).statement;
    return indent === 0 && first === only ? this.assignedAt(only) : undefined;
  }

  typeOf([first, last]: Range, level = 0): SureType | undefined {
    if (first > last || level > DEEPEST_VALUE) return undefined;
    const outer: number[] = [];
    for (let at = first; at <= last; at++) if (this.at(at).depth === this.at(first).depth) outer.push(at);
    const find = (pattern: RegExp): number | undefined => outer.find((at) => pattern.test(this.textAt(at)));
    const part = (from: number, to: number): SureType | undefined => this.typeOf([from, to], level + 1);
    const [condition, otherwise, or, and] = [/^if$/, /^else$/, /^or$/, /^and$/].map(find);
    if (find(/^,$/)) return 'other';
    if (condition && otherwise) return commonType([part(first, condition - 1), part(otherwise + 1, last)]);
    if (or) return commonType([part(first, or - 1) ?? 'other', part(or + 1, last)]);
    if (and) return commonType([part(first, and - 1), part(and + 1, last)]);
    if (find(/^(not|in|is|[<>]=?|[=!]=|True|False)$/)) return 'bool';
    if (find(/^[+*%]$/) || /^(string|number)$/.test(this.at(last).kind)) return 'other';
    if (first === last) return this.typeOfName(this.textAt(first), false, level);
    const open = outer.at(-2) ?? first;
    const brackets = this.textAt(open) + this.textAt(last);
    if (open === first)
      return brackets === '()' ? part(first + 1, last - 1) : brackets === '{}' ? 'dict' : 'other';
    if (brackets !== '()') return undefined;
    const called = this.textAt(open - 1);
    const isOwn = open === first + 1 && this.bindingsOf(called).some((at) => this.leadOf(at) !== 'from');
    if (isOwn) return this.typeOfName(called, true, level);
    if (called === 'dict' || called === 'bool') return called;
    return NEVER_RETURNS_NONE.test(called) ? 'other' : undefined;
  }

  private statementAt(text: string, start: number): Statement {
    let lineStart = start;
    while (lineStart > 0 && /[ \t]/.test(text.charAt(lineStart - 1))) lineStart--;
    let parent = this.tokens.at(-1)?.statement;
    // A statement after a semicolon counts as a block of the one before it, which may be a condition.
    const indent = text[lineStart - 1] === ';' ? (parent?.indent ?? 0) + 1 : start - lineStart;
    while (parent && parent.indent >= indent) parent = parent.parent;
    return { first: this.tokens.length, last: this.tokens.length, equals: -1, indent, parent };
  }

  /** The tokens at which a name may get a value, in any scope. */
  private readonly bindingsOf = memoize((name: string): number[] =>
    this.usesOf(name).filter((at) => {
      const [before, after, { depth, statement }] = [this.textAt(at - 1), this.textAt(at + 1), this.at(at)];
      if (before === '.' || /^[.[]$/.test(after)) return false;
      return (
        at < statement.equals ||
        /^(import|from|def|class|global|nonlocal)$/.test(this.leadOf(at)) ||
        /^(as|for)$/.test(before) ||
        /^[-+*/|%:]=$/.test(after) ||
        (this.leadOf(at) === 'for' && depth === 0 && /^(,|in)$/.test(after))
      );
    }),
  );

  /** The value that a plain assignment gives to the name at a token. */
  private assignedAt(index: number): Range | undefined {
    const { first, last, equals } = this.at(index).statement;
    const isPlain =
      index === first
        ? /^[=:]$/.test(this.textAt(index + 1))
        : /^[=:]$/.test(this.textAt(index - 1)) && this.textAt(index + 1) === '=';
    return isPlain && index < equals ? [equals + 1, last] : undefined;
  }

  /** The type of a variable, or with `isCall` the type that a function of the script returns. */
  private typeOfName(name: string, isCall: boolean, level: number): SureType | undefined {
    const key = isCall ? `${name}()` : name;
    if (this.typesOfNames.has(key)) return this.typesOfNames.get(key);
    // A name that is defined by way of itself stays unknown.
    this.typesOfNames.set(key, undefined);
    const types = this.bindingsOf(name).flatMap((at) => {
      if (this.textAt(at + 1) === '+=') return 'other';
      const values = isCall ? this.returnedBy(at) : [this.assignedAt(at)];
      return values.map((value) => value && this.typeOf(value, level + 1));
    });
    this.typesOfNames.set(key, commonType(types));
    return this.typesOfNames.get(key);
  }

  /** The values that the function named at a token returns. One is undefined if the function may just end. */
  private returnedBy(name: number): (Range | undefined)[] {
    const header = this.at(name).statement;
    const values: (Range | undefined)[] = [];
    let end = name;
    for (let at = header.last + 1; (this.tokens[at]?.statement.indent ?? 0) > header.indent; end = at++)
      if (this.textAt(at) === 'return') values.push([at + 1, this.at(at).statement.last]);
    let block = this.at(end).statement.parent;
    while (block && this.textAt(block.first) === 'with') block = block.parent;
    const alwaysReturns = block === header && /^(return|raise)$/.test(this.leadOf(end));
    return this.textAt(name - 1) === 'def' && alwaysReturns ? values : [undefined];
  }
}
