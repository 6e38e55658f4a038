// Finds the keywords that setup.py passes to setup(). The script is read as tokens, and never run.
import { refuse } from '../../../../../diagnostics/diagnostic';
import { Source } from '../../../../../diagnostics/source';
import { groupBy } from '../../../../../groups';
import { LIMITS } from '../../../../../limits';
import { parsePython } from '../../../../../python-syntax/parse';
import { commonType, ScriptTokens, type SureType } from '../../../../../python-syntax/script';
import { attempt, NoValue, type PythonValue } from '../../../../../python-syntax/values';

export const SETUP_PY = 'setup.py';

export interface Keyword {
  offset: number;
  /** The source code of the value. If the value names a constant, this is the code assigned to that constant. */
  code: string;
  /** Set only if every call of setup() passes this same literal. */
  literal?: PythonValue;
  /** Set only if every call of setup() passes the keyword, with a value that cannot be None. */
  type?: SureType;
}

export interface Script {
  source: Source;
  keywords: Map<string, Keyword>;
  /** Whether the script may import the project's own code, and so needs the project's folder on `sys.path`. */
  mayImport: boolean;
}

const PLAIN_IMPORT =
  /^(from (setuptools|pathlib|os|os \. path) import .*|import (setuptools|pathlib|os|io))$/;
const PLAIN_CALL =
  /^(setup|find_(namespace_)?packages|Extension|dict|open|read|read_text|strip|Path|join|dirname|abspath)$/;
const OTHER_SETUP = /^[ \t]*from[ \t]+(?!setuptools\b|distutils\b)([\w.]+)[ \t]+import\b[^\n#]*\bsetup\b/m;
const PASS_BY_NAME_HINT =
  'Pass each keyword by its name, as in setup(name="shop"), or move it into setup.cfg.';

export function readScript(text: string | undefined): Script {
  const source = new Source((text ?? '').replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), 'ini');
  if (text === undefined) return { source, keywords: new Map(), mayImport: false };
  const reader = new ScriptReader(source);
  return { source, keywords: reader.keywords(), mayImport: reader.mayImport() };
}

export function refuseScript(source: Source, offset: number, why: string, hint = PASS_BY_NAME_HINT): never {
  const { line, column, sourceLine } = source.placeAt(offset);
  refuse('unproved', why, hint, { line, column, sourceLine });
}

class ScriptReader extends ScriptTokens {
  /** Caches values by name, because many keywords may refer to one large constant. */
  private readonly valuesByName = new Map<string, Omit<Keyword, 'offset'>>();

  constructor(private readonly source: Source) {
    super(source.text);
  }

  keywords(): Map<string, Keyword> {
    const calls = this.callsOfSetup().map((index) => new Map(this.argumentsOf(index + 1)));
    const byName = groupBy(
      calls.flatMap((call) => [...call]),
      ([name]) => (name === 'licence' ? 'license' : name),
    );
    return new Map(
      [...byName].map(([name, passed]) => {
        const [[, first]] = passed as [[string, Keyword]];
        const isAlways = passed.length === calls.length;
        const isSame = isAlways && passed.every(([, { code }]) => code === first.code);
        const type = isAlways ? commonType(passed.map(([, it]) => it.type)) : undefined;
        return [name, { ...first, literal: isSame ? first.literal : undefined, type }];
      }),
    );
  }

  mayImport(): boolean {
    return this.tokens.some(({ kind, text, statement: { first, last } }, index) => {
      if (text !== 'import')
        return kind === 'name' && this.textAt(index + 1) === '(' && !PLAIN_CALL.test(text);
      const words = this.tokens.slice(first, Math.min(last, first + 6) + 1).map((it) => it.text);
      return !PLAIN_IMPORT.test(words.join(' '));
    });
  }

  private callsOfSetup(): number[] {
    const refuseOther = (offset: number, module = ''): never =>
      refuseScript(
        this.source,
        offset,
        `setup() comes from ${module}, which may read setup.cfg in its own way`,
        'Keep setup.cfg for this package.',
      );
    const other = OTHER_SETUP.exec(this.source.text);
    if (other) refuseOther(other.index, other[1]);
    const alias = /\bimport setuptools as (\w+)/.exec(this.source.text)?.[1];
    const imports = new Set(this.usesOf('import').map((index) => this.at(index).statement));
    const calls = this.usesOf('setup').filter((index) => {
      const [owner, before, after] = [-2, -1, 1].map((step) => this.textAt(index + step));
      if (before === '.' && owner !== alias && !/^(setuptools|core)$/.test(owner ?? '')) {
        // A call without keywords, such as django.setup(), builds no package.
        const hasKeywords = after === '(' && this.textAt(index + 2) !== ')';
        return hasKeywords && refuseOther(this.at(index).start, owner);
      }
      const isImport = imports.has(this.at(index).statement);
      if (after === '(' || (isImport && after !== 'as')) return after === '(' && before !== 'def';
      const message = 'setup() may be called under another name here, with keywords that cannot be seen';
      return refuseScript(this.source, this.at(index).start, message);
    });
    this.assertWithinLimit(calls, LIMITS.setupCalls, 'calls of setup()');
    if (calls.length === 0)
      refuseScript(this.source, 0, 'no call of setup() can be seen in this script, which is never run');
    return calls;
  }

  private assertWithinLimit(indexes: number[], limit: number, what: string): void {
    const excess = this.tokens[indexes[limit] ?? -1];
    if (!excess) return;
    const place = { ...this.source.placeAt(excess.start), format: undefined };
    refuse('limit-exceeded', `the script has more than the limit of ${limit} ${what}`, 'Use fewer.', place);
  }

  /** Reads the keywords of the call, or the entries of the dict, whose opening bracket is the token at `open`. */
  private argumentsOf(open: number, isNested = false): [string, Keyword][] {
    const { depth } = this.at(open);
    const parts: number[][] = [[]];
    for (let index = open + 1; (this.tokens[index]?.depth ?? depth) > depth; index++) {
      if (this.textAt(index) === ',' && this.tokens[index]?.depth === depth + 1) parts.push([]);
      else parts.at(-1)?.push(index);
    }
    const starts = parts.flatMap(([first]) => first ?? []);
    this.assertWithinLimit(starts, LIMITS.setupKeywords, 'keywords in a call');
    return parts.flatMap((part): [string, Keyword][] => {
      const [first] = part;
      if (first === undefined) return [];
      const { start, text } = this.at(first);
      const name = /^(["']?)(\w+)\1$/.exec(text)?.[2];
      const isNamed = this.textAt(first + 1) === (name === text ? '=' : ':');
      if (name !== undefined && isNamed && part.length > 2)
        return [[name, this.keywordOf(start, first + 2, part.at(-1) as number)]];
      const isSpread = text === '*' && this.textAt(first + 1) === '*' && part.length === 3 && !isNested;
      const dict = isSpread ? this.dictNamed(first + 2) : undefined;
      if (dict !== undefined) return this.argumentsOf(dict, true);
      const message = 'the keywords that this passes to setup() cannot be seen without running the script';
      return refuseScript(this.source, start, message);
    });
  }

  private keywordOf(offset: number, first: number, last: number): Keyword {
    if (first !== last) return { offset, ...this.expressionAt(first, last) };
    const value = this.valuesByName.get(this.textAt(first)) ?? this.expressionAt(first, last);
    this.valuesByName.set(this.textAt(first), value);
    return { offset, ...value };
  }

  private expressionAt(first: number, last: number): Omit<Keyword, 'offset'> {
    const [from, to] = (first === last && this.constantOf(this.textAt(first))) || [first, last];
    const code = this.source.text.slice(this.tokens[from]?.start, this.tokens[to]?.end);
    const value = attempt(() => parsePython(`(${code})`));
    const literal = value instanceof NoValue ? undefined : value;
    // Other lines may change a list or a dict, and exec() may fill in a placeholder such as `__version__ = None`.
    const mayChange = isEmpty({ literal }) && /\b(exec\w*|globals|locals)\(|import \*/.test(this.source.text);
    const isSettled =
      from === first ||
      (!mayChange && (this.usesOf(this.textAt(first)).length === 2 || this.at(from).kind === 'string'));
    return { code, literal: isSettled ? literal : undefined, type: this.typeOf([first, last]) };
  }

  /** Finds the opening bracket of the dict in `setup(**name)`, provided that no other line could change the dict. */
  private dictNamed(index: number): number | undefined {
    const name = this.textAt(index);
    const [first, last] = (this.usesOf(name).length === 2 && this.constantOf(name)) || [];
    if (first === undefined || last === undefined) return undefined;
    const open = this.textAt(first) === 'dict' ? first + 1 : first;
    const isWhole = this.tokens.slice(open + 1, last).every(({ depth }) => depth > 0);
    return isWhole && this.textAt(open) === (open === first ? '{' : '(') ? open : undefined;
  }
}

/** Whether the keyword is a literal that Python treats as false, such as `None`, `""` or `[]`. */
export function isEmpty({ literal }: Pick<Keyword, 'literal'>): boolean {
  if (!literal) return false;
  if ('items' in literal) return literal.items.length === 0;
  if ('entries' in literal) return literal.entries.length === 0;
  return literal.type === 'str' ? literal.text === '' : /^(None|False|0)$/.test(literal.text);
}

export function stringOf(value: PythonValue | undefined): string | undefined {
  return value?.type === 'str' ? value.text : undefined;
}
