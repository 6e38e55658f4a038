import TomlParser from '@iarna/toml/lib/toml-parser';
import { isRefusal, refuse } from '../diagnostics/diagnostic';
import { Source } from '../diagnostics/source';
import { assertConfigText, LIMITS, refuseNesting } from '../limits';
import { codePointName } from '../words';
import type { TomlDocument, TomlFile, TomlNode, TomlScalar, TomlTable } from './nodes';
import { kindOfScalar } from './scalars';
import { appendTable, assign, newTable, openTable } from './tables';

interface Pair {
  key: string[];
  value: TomlNode;
}

const COMMENT_WITH_CRLF = /[^\0-\x08\n-\x1f\x7f]*\r(?=\n)/y;
/** Characters that mean nothing special in a comment or a string. A multi-line string may hold line feeds too. */
const ORDINARY_TEXT = /[^\0-\x1f\x7f"\\]+/y;
const ORDINARY_LINES = /[^\0-\t\v-\x1f\x7f"\\]+/y;
const BARE_KEY = /[\w-]+/y;
const SPACE_IN_ARRAY = /[ \t\n]+/y;
const DOT = 0x2e;
const CLOSING_BRACKET = 0x5d;
/** The library's character for the end of the file. */
const END = 0x110000;

/**
 * Reads TOML with @iarna/toml, and keeps the facts that the library's result lacks: positions, spellings, and whether
 * a number is `1.0` or `1`.
 */
export function loadToml(source: Source): TomlDocument {
  assertConfigText(source);
  if (source.text.startsWith('\uFEFF')) {
    refuse(
      'toml-syntax',
      'the TOML starts with a byte-order mark, which its readers reject',
      'Save it as UTF-8 without the mark.',
      source.placeAt(0),
    );
  }
  const loneReturn = source.text.includes('\r') ? source.text.search(/\r(?!\n)/) : -1;
  if (loneReturn >= 0) {
    const hint = 'Save the file with LF line ends.';
    refuseSyntax('a carriage return has no line feed after it', hint, source, loneReturn);
  }
  return new LocatingParser(source).load();
}

function refuseSyntax(cause: string, hint: string, source: Source, offset: number): never {
  refuse('toml-syntax', `this is not valid TOML: ${cause}`, hint, source.placeAt(offset));
}

/**
 * The library reads keys and values, and this class builds the tables. The library's tables are plain objects: it
 * would take `[constructor]` for the global `Object` and write options there, and it would list a key such as `1`
 * first.
 */
class LocatingParser extends TomlParser {
  private readonly text: string;
  private readonly document: TomlDocument = { root: newTable('header', 0), headers: [], assignments: [] };
  private readonly keyStarts: number[] = [];
  private readonly valueStarts: number[] = [];
  /** The inline tables being read, by where they start. */
  private readonly inlineTables = new Map<number, TomlTable>();
  private section = this.document.root;
  private header = { offset: 0, path: [] as string[] };
  /** The parts of all keys whose values are being read. */
  private openKeyParts = 0;

  constructor(private readonly source: Source) {
    super();
    this.text = source.text;
  }

  load(): TomlDocument {
    try {
      this.parse(this.text);
      this.finish();
      return this.document;
    } catch (thrown) {
      if (isRefusal(thrown)) throw thrown;
      const newer = this.newerSyntaxHere();
      if (newer) {
        const message = `${newer} is TOML 1.1, which ini2toml cannot read`;
        const hint =
          'Write it as TOML 1.0, which every release reads: an inline table on one line or under a [header], \\u00HH escapes, times with seconds.';
        refuse('toml-syntax', message, hint, this.source.placeAt(Math.min(this.ii, this.text.length - 1)));
      }
      const cause = (thrown as Error).message
        .replace(/^\[ParserError\] /, '')
        .replace(/(character:?) "?(\d+)"?$/, (_, words, code) => `${words} ${characterOf(Number(code))}`);
      const offset = Math.min(this.ii, this.text.length - 1);
      const [char = ''] = this.text.slice(offset, offset + 2);
      const hint =
        char > '~' ? `Mend the line: the character here is ${codePointName(char)}.` : 'Mend the line.';
      refuseSyntax(cause.charAt(0).toLowerCase() + cause.slice(1), hint, this.source, offset);
    }
  }

  protected override parseComment(): unknown {
    // The library takes the CR of a CRLF for a control character in the comment, so it is shown the LF instead.
    COMMENT_WITH_CRLF.lastIndex = this.ii;
    if (COMMENT_WITH_CRLF.test(this.text))
      this.char = this.text.charCodeAt((this.ii = COMMENT_WITH_CRLF.lastIndex));
    this.skip(ORDINARY_TEXT);
    return super.parseComment();
  }

  protected override parseBasicString(): unknown {
    this.state.buf += this.skip(ORDINARY_TEXT);
    return super.parseBasicString();
  }

  protected override parseMultiStringContent(): unknown {
    this.state.buf += this.skip(ORDINARY_LINES);
    return super.parseMultiStringContent();
  }

  protected override parseBareKey(): unknown {
    this.state.buf += this.skip(BARE_KEY);
    return super.parseBareKey();
  }

  protected override parseInlineList(): unknown {
    this.skip(SPACE_IN_ARRAY);
    return super.parseInlineList();
  }

  /** Moves to the last character of a run of ordinary text, which the library would walk through one by one. */
  private skip(ordinary: RegExp): string {
    ordinary.lastIndex = this.ii;
    const skipped = ordinary.exec(this.text)?.[0].slice(0, -1) ?? '';
    if (skipped !== '') this.char = this.text.codePointAt((this.ii += skipped.length));
    return skipped;
  }

  // The next five methods mend valid TOML 1.0 that the library rejects: `0e0`, a `t` or a `z` in lower case in a
  // date, and a time of day that is followed by a comma, a bracket or the end of its line.

  protected override parseNumberBaseOrDateTime(): unknown {
    return /[eE]/.test(this.text.charAt(this.ii))
      ? this.goto(this.parseNumberInteger)
      : super.parseNumberBaseOrDateTime();
  }

  protected override parseDateDay(): unknown {
    this.upperCase('t');
    return super.parseDateDay();
  }

  protected override parseTimeZoneOrFraction(): unknown {
    this.upperCase('z');
    return super.parseTimeZoneOrFraction();
  }

  protected override parseDateTimeFraction(): unknown {
    this.upperCase('z');
    return super.parseDateTimeFraction();
  }

  protected override parseOnlyTimeFractionMaybe(): unknown {
    if (this.char === DOT) return super.parseOnlyTimeFractionMaybe();
    return this.returnNow(new Date(`0000-01-01T${this.text.slice(this.ii - 'hh:mm:ss'.length, this.ii)}Z`));
  }

  /** The library ends a date or a time only at a space or a comment. */
  protected override atEndOfWord(): boolean {
    return super.atEndOfWord() || /[,\]}]/.test(this.text.charAt(this.ii));
  }

  private upperCase(letter: string): void {
    if (this.text[this.ii] === letter) this.char = letter.toUpperCase().charCodeAt(0);
  }

  protected override parseTableOrList(): unknown {
    this.header = { offset: this.ii - 1, path: [] };
    return super.parseTableOrList();
  }

  protected override parseTableMore(name: string): unknown {
    if (this.char !== DOT && this.char !== CLOSING_BRACKET) return super.parseTableMore(name);
    const isLast = this.addToHeader(name, openTable, '[');
    return this.next(isLast ? this.parseWhitespaceToEOL : this.parseTableNext);
  }

  protected override parseListMore(name: string): unknown {
    if (this.char !== DOT && this.char !== CLOSING_BRACKET) return super.parseListMore(name);
    const isLast = this.addToHeader(name, appendTable, '[[');
    return this.next(isLast ? this.parseListEnd : this.parseListNext);
  }

  protected override parseAssign(): unknown {
    this.keyStarts.push(this.ii);
    return super.parseAssign();
  }

  protected override recordAssignKeyword(name: string): unknown {
    this.assertDepth(++this.openKeyParts - 1);
    return super.recordAssignKeyword(name);
  }

  protected override parseValue(): unknown {
    if (this.valueStarts.push(this.ii) > LIMITS.nesting + 1) {
      refuseNesting('brackets', this.source.placeAt(this.ii));
    }
    return super.parseValue();
  }

  protected override recordInlineListValue(value: unknown): unknown {
    const start = this.valueStarts.pop() as number;
    (this.state.resultArr ??= []).push(this.nodeOf(value, start, start));
    return this.goto(this.parseInlineListNext);
  }

  protected override recordAssignValue(value: unknown): unknown {
    const keyStart = this.keyStarts.pop() as number;
    const start = this.valueStarts.pop() as number;
    const node = this.nodeOf(value, keyStart, start);
    this.openKeyParts -= this.state.resultTable.length;
    this.document.assignments.push({
      keySpelling: this.text.slice(keyStart, this.text.lastIndexOf('=', start)).trimEnd(),
      isDotted: this.state.resultTable.length > 1,
      inInlineTable: this.keyStarts.length > 0,
      node,
      end: this.ii,
    });
    return super.recordAssignValue(node);
  }

  protected override recordAssignStatement({ key, value }: Pair): unknown {
    assign(this.section, key, value);
    return this.goto(this.parseWhitespaceToEOL);
  }

  protected override recordInlineTableValue({ key, value }: Pair): unknown {
    assign(this.inlineTableAt(this.valueStarts.at(-1) as number), key, value);
    return this.goto(this.parseInlineTableNext);
  }

  /** Names the syntax that the parser has stopped at, if that is one of the additions of TOML 1.1. */
  private newerSyntaxHere(): string | undefined {
    const before = this.text.slice(Math.max(this.ii - 80, 0), this.ii);
    const after = this.text.slice(this.ii);
    if (this.text[this.valueStarts.at(-1) ?? -1] === '{') {
      if (/^[\r\n#]/.test(after) && after.includes('}')) return 'a line break in an inline table';
      if (after[0] === '}' && before.trimEnd().endsWith(',')) return 'a comma at the end of an inline table';
    }
    if (before.endsWith('\\') && /^(e|x[\da-fA-F]{2})/.test(after)) return `the escape \\${after[0]}`;
    return /(?<![:\d])\d\d:\d\d$/.test(before) && /^[\s,\]}Zz+-]|^$/.test(after)
      ? 'a time without seconds'
      : undefined;
  }

  /** Returns true if the name is the last of its header, in which case the header's table is now open. */
  private addToHeader(name: string, open: typeof openTable, opener: string): boolean {
    const { offset, path } = this.header;
    path.push(name);
    this.assertDepth(0);
    if (this.char === DOT) return false;
    this.section = open(this.document.root, path, offset);
    this.document.headers.push({ offset, path, spelling: this.text.slice(offset + opener.length, this.ii) });
    return true;
  }

  private assertDepth(belowHeader: number): void {
    if (this.header.path.length + belowHeader > LIMITS.nesting) {
      refuseNesting('tables', this.source.placeAt(this.ii));
    }
  }

  private inlineTableAt(start: number): TomlTable {
    const table = this.inlineTables.get(start) ?? newTable('inline', start);
    this.inlineTables.set(start, table);
    return table;
  }

  private nodeOf(value: unknown, offset: number, start: number): TomlNode {
    const spelling = this.text.slice(start, this.ii).trimEnd();
    if (typeof value === 'string') return { kind: 'string', offset, spelling, value };
    if (Array.isArray(value)) return { kind: 'array', offset, spelling, items: value as TomlNode[] };
    if (spelling[0] === '{') return Object.assign(this.inlineTableAt(start), { offset, spelling });
    const plain = value instanceof Date ? value : ((value as object).valueOf() as TomlScalar['value']);
    return { kind: kindOfScalar(spelling, plain), offset, spelling, value: plain };
  }
}

function characterOf(code: number): string {
  return code === END ? 'at the end of the file' : JSON.stringify(String.fromCodePoint(code));
}

export type TomlLoader = (text: string) => TomlFile;

/** A loader that keeps its last result, for work that looks at the same text several times in a row. */
export function tomlLoader(): TomlLoader {
  let last: TomlFile | undefined;
  return (text) => {
    if (last?.source.text === text) return last;
    // A large document can be freed while the next one is built.
    last = undefined;
    const source = new Source(text, 'toml');
    return (last = { source, document: loadToml(source) });
  };
}
