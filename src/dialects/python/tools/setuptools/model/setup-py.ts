// Finds the keywords that setup.py passes to setup(). The script is read as tokens, and never run.
import { refuse } from '../../../../../diagnostics/diagnostic';
import { Source } from '../../../../../diagnostics/source';
import { groupBy } from '../../../../../groups';
import { LIMITS } from '../../../../../limits';
import { Lexer, type TokenKind } from '../../../../../python-syntax/lexer';
import { parsePython } from '../../../../../python-syntax/parse';
import { attempt, NoValue, type PythonValue } from '../../../../../python-syntax/values';

export const SETUP_PY = 'setup.py';

export interface Keyword {
  offset: number;
  /** The expression, or the one that is assigned to it if it is a constant of the script. */
  code: string;
  /** Present only if every call passes this very literal. */
  literal?: PythonValue;
}

export interface Script {
  source: Source;
  keywords: Map<string, Keyword>;
}

interface Token {
  kind: TokenKind;
  text: string;
  start: number;
  end: number;
  /** The number of open brackets around it. A bracket counts as outside itself. */
  depth: number;
}

const OTHER_SETUP = /^[ \t]*from[ \t]+(?!setuptools\b|distutils\b)([\w.]+)[ \t]+import\b[^\n#]*\bsetup\b/m;
const WRITE_THEM_OUT = 'Pass each keyword by its name, as in setup(name="shop"), or move it into setup.cfg.';

export function readScript(text: string | undefined): Script {
  const source = new Source((text ?? '').replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), 'ini');
  return {
    source,
    keywords: text === undefined ? new Map<never, never>() : new ScriptReader(source).keywords(),
  };
}

export function refuseScript(
  { source }: Pick<Script, 'source'>,
  offset: number,
  message: string,
  hint: string,
): never {
  const { line, column, sourceLine } = source.placeAt(offset);
  refuse('unproved', message, hint, { line, column, sourceLine });
}

class ScriptReader {
  readonly source: Source;
  private readonly tokens: Token[] = [];
  private readonly uses: Map<string, number[]>;
  /** Many keywords may name one large constant, which is then parsed once. */
  private readonly valuesOfWords = new Map<string, Omit<Keyword, 'offset'>>();

  constructor(source: Source) {
    this.source = source;
    let depth = 0;
    for (const lexer = new Lexer(source.text); !lexer.is('end'); lexer.next()) {
      const { kind, text, start, end, mark } = lexer;
      if (/[)\]}]/.test(mark)) depth--;
      if (kind !== 'comment' && (kind !== 'newline' || depth === 0))
        this.tokens.push({ kind, text, start, end, depth });
      if (/[([{]/.test(mark)) depth++;
    }
    this.uses = groupBy(this.tokens.keys(), (index) =>
      this.tokens[index]?.kind === 'name' ? this.textAt(index) : '',
    );
  }

  keywords(): Map<string, Keyword> {
    const other = OTHER_SETUP.exec(this.source.text);
    if (other)
      refuseScript(
        this,
        other.index,
        `setup() comes from ${other[1]}, which may read setup.cfg in its own way`,
        'Keep setup.cfg for this package.',
      );
    const uses = (this.uses.get('setup') ?? []).filter((index) => this.textAt(index - 1) !== 'def');
    const brackets = uses.map((index) => index + 1).filter((index) => this.textAt(index) === '(');
    this.assertFew(brackets, LIMITS.setupCalls, 'calls of setup()');
    const calls = brackets.map((index) => this.argumentsOf(index));
    if (calls.length === 0)
      refuseScript(
        this,
        this.tokens[uses[0] ?? 0]?.start ?? 0,
        'no call of setup() can be seen in this script, which is never run',
        WRITE_THEM_OUT,
      );
    const byName = groupBy(calls.flat(), ([name]) => name);
    return new Map(
      [...byName].map(([name, passed]) => {
        const [[, first]] = passed as [[string, Keyword]];
        const isAlways =
          passed.length === calls.length && passed.every(([, { code }]) => code === first.code);
        return [name, isAlways ? first : { ...first, literal: undefined }];
      }),
    );
  }

  private assertFew(indexes: number[], limit: number, what: string): void {
    const excess = this.tokens[indexes[limit] ?? -1];
    if (!excess) return;
    const place = { ...this.source.placeAt(excess.start), format: undefined };
    refuse('limit-exceeded', `the script has more than the limit of ${limit} ${what}`, 'Use fewer.', place);
  }

  private textAt(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  /** The keywords between a bracket and its partner, which are those of a call or the entries of a dict. */
  private argumentsOf(open: number, isNested = false): [string, Keyword][] {
    const { depth } = this.tokens[open] as Token;
    const parts: number[][] = [[]];
    for (let index = open + 1; (this.tokens[index]?.depth ?? depth) > depth; index++) {
      if (this.textAt(index) === ',' && this.tokens[index]?.depth === depth + 1) parts.push([]);
      else parts.at(-1)?.push(index);
    }
    this.assertFew(
      parts.flatMap(([first]) => first ?? []),
      LIMITS.setupKeywords,
      'keywords in a call',
    );
    return parts.flatMap((part): [string, Keyword][] => {
      const [first] = part;
      if (first === undefined) return [];
      const { start, text } = this.tokens[first] as Token;
      const name = /^(["']?)(\w+)\1$/.exec(text)?.[2];
      const isNamed =
        this.textAt(first + 1) === (name === text ? '=' : ':') && this.textAt(first + 2) !== '=';
      if (name !== undefined && isNamed && part.length > 2)
        return [[name, this.keywordOf(start, first + 2, part.at(-1) as number)]];
      const isSpread = text === '*' && this.textAt(first + 1) === '*' && part.length === 3 && !isNested;
      const dict = isSpread ? this.dictNamed(first + 2) : undefined;
      if (dict !== undefined) return this.argumentsOf(dict, true);
      return refuseScript(
        this,
        start,
        'the keywords that this passes to setup() cannot be seen without running the script',
        WRITE_THEM_OUT,
      );
    });
  }

  private keywordOf(offset: number, first: number, last: number): Keyword {
    if (first !== last) return { offset, ...this.expressionAt(first, last) };
    const value = this.valuesOfWords.get(this.textAt(first)) ?? this.expressionAt(first, last);
    this.valuesOfWords.set(this.textAt(first), value);
    return { offset, ...value };
  }

  private expressionAt(first: number, last: number): Omit<Keyword, 'offset'> {
    const [from, to] = (first === last && this.constantAt(first)) || [first, last];
    const code = this.source.text.slice(this.tokens[from]?.start, this.tokens[to]?.end);
    const value = attempt(() => parsePython(`(${code})`));
    // A list or a dict that other lines use may have been changed by them.
    const isSettled =
      from === first ||
      this.uses.get(this.textAt(first))?.length === 2 ||
      this.tokens[from]?.kind === 'string';
    return { code, literal: value instanceof NoValue || !isSettled ? undefined : value };
  }

  /** The first and last token of the value of a name that is assigned once, at the left edge. */
  private constantAt(index: number): [number, number] | undefined {
    const isAssignment = (at: number): boolean =>
      this.tokens[at]?.depth === 0 &&
      (/^(for|as|import|def|class|global)$/.test(this.textAt(at - 1)) ||
        /^([,:]|[-+*|%]?=(?!=))/.test(this.textAt(at + 1) + this.textAt(at + 2)));
    const [only, other] =
      this.tokens[index]?.kind === 'name'
        ? (this.uses.get(this.textAt(index)) ?? []).filter(isAssignment)
        : [];
    if (only === undefined || other !== undefined || this.textAt(only + 1) !== '=') return undefined;
    const { start } = this.tokens[only] as Token;
    let last = only + 2;
    while (
      last + 1 < this.tokens.length &&
      (this.tokens[last + 1]?.kind !== 'newline' || this.textAt(last) === '\\')
    )
      last++;
    return start === 0 || this.source.text[start - 1] === '\n' ? [only + 2, last] : undefined;
  }

  /** The opening bracket of the dict that a name stands for, if no other line uses that name. */
  private dictNamed(index: number): number | undefined {
    const [first, last] = (this.uses.get(this.textAt(index))?.length === 2 && this.constantAt(index)) || [];
    if (first === undefined || last === undefined) return undefined;
    const open = this.textAt(first) === 'dict' ? first + 1 : first;
    const isWhole = this.tokens.slice(open + 1, last).every(({ depth }) => depth > 0);
    return isWhole && this.textAt(open) === (open === first ? '{' : '(') ? open : undefined;
  }
}

/** Whether the script is known to pass something that Python takes for false. */
export function isEmpty({ literal }: Keyword): boolean {
  if (!literal) return false;
  if ('items' in literal) return literal.items.length === 0;
  if ('entries' in literal) return literal.entries.length === 0;
  return literal.type === 'str' ? literal.text === '' : /^(None|False|0)$/.test(literal.text);
}

export function stringOf(value: PythonValue | undefined): string | undefined {
  return value?.type === 'str' ? value.text : undefined;
}
