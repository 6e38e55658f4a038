import { isRefusal, refuse } from '../diagnostics/diagnostic';
import type { Source } from '../diagnostics/source';
import { assertConfigText, LIMITS, refuseNesting } from '../limits';
import { codePointName } from '../words';
import type { Assignment, Header, TomlDocument, TomlNode, TomlScalar, TomlTable } from './nodes';
import { readPlainAssignment } from './plain';
import { RunParser } from './run-parser';

type RawTable = Record<string, unknown>;

const DOT = 0x2e;
const CLOSING_BRACKET = 0x5d;
const PLAIN_HEADER = /[\w-]+(?:\.[\w-]+){0,20}(?=\])/y;
/** No TOML key can start with a lone low surrogate. */
const SHIELD = '\uDFFF';
const INHERITED_NAMES = new Set(Object.getOwnPropertyNames(Object.prototype));

/** Reads TOML with @iarna/toml, keeping what its result forgets: positions, spellings, and `1.0` from `1`. */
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
  const loneReturn = source.text.search(/\r(?!\n)/);
  if (loneReturn >= 0) {
    const hint = 'Save the file with LF line ends.';
    refuseSyntax('a carriage return has no line feed after it', hint, source, loneReturn);
  }
  return new LocatingParser(source).load();
}

function refuseSyntax(cause: string, hint: string, source: Source, offset: number): never {
  refuse('toml-syntax', `this is not valid TOML: ${cause}`, hint, source.placeAt(offset));
}

/** Marks a finished node among the library's own tables. */
class Parsed {
  readonly node: TomlNode;

  constructor(node: TomlNode) {
    this.node = node;
  }
}

class LocatingParser extends RunParser {
  private readonly source: Source;
  private readonly headers: Header[] = [];
  private readonly assignments: Assignment[] = [];
  private readonly headerOffsets = new Map<unknown, number>();
  private readonly keyStarts: number[] = [];
  private readonly valueStarts: number[] = [];
  private headerStart = 0;
  private keyDepth = 0;

  constructor(source: Source) {
    super(source.text);
    this.source = source;
  }

  load(): TomlDocument {
    try {
      this.parse(this.text);
      return { root: this.tableOf(this.finish(), ''), headers: this.headers, assignments: this.assignments };
    } catch (thrown) {
      if (isRefusal(thrown)) throw thrown;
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

  protected override parseTableOrList(): unknown {
    this.headerStart = this.ii - 1;
    this.keyDepth = 0;
    PLAIN_HEADER.lastIndex = this.ii;
    const names = PLAIN_HEADER.exec(this.text)?.[0].split('.');
    if (!names) return super.parseTableOrList();
    // The library still opens each table, and is only spared reading the names.
    const last = names.pop() as string;
    this.ctx = this.obj;
    this.char = DOT;
    for (const name of names) super.parseTableMore(shield(name));
    this.moveTo(PLAIN_HEADER.lastIndex);
    return this.parseTableMore(last);
  }

  protected override parseBareKey(): unknown {
    this.countKeyPart();
    return super.parseBareKey();
  }

  protected override parseTableMore(keyword: string): unknown {
    const result = super.parseTableMore(shield(keyword));
    if (this.char === CLOSING_BRACKET) this.recordHeader(1);
    return result;
  }

  protected override parseListMore(keyword: string): unknown {
    const result = super.parseListMore(shield(keyword));
    if (this.char === CLOSING_BRACKET) this.recordHeader(2);
    return result;
  }

  protected override parseAssignStatement(): unknown {
    const plain = readPlainAssignment(this.text, this.ii);
    if (!plain) return super.parseAssignStatement();
    this.moveTo(plain.end);
    return this.recordAssignStatement({ key: plain.key.map(shield), value: new Parsed(plain.node) });
  }

  protected override parseAssign(): unknown {
    this.keyStarts.push(this.ii);
    this.keyDepth = 0;
    return super.parseAssign();
  }

  protected override parseValue(): unknown {
    if (this.valueStarts.push(this.ii) > LIMITS.nesting + 1) {
      refuseNesting('brackets', this.source.placeAt(this.ii));
    }
    return super.parseValue();
  }

  protected override recordInlineListValue(value: unknown): unknown {
    const start = this.valueStarts.pop() as number;
    return super.recordInlineListValue(this.nodeOf(value, start, start));
  }

  protected override recordAssignValue(value: unknown): unknown {
    const keyStart = this.keyStarts.pop() as number;
    const start = this.valueStarts.pop() as number;
    const node = this.nodeOf(value, keyStart, start);
    this.assignments.push({
      keySpelling: this.text.slice(keyStart, this.text.lastIndexOf('=', start)).trimEnd(),
      isDotted: this.state.resultTable.length > 1,
      inInlineTable: this.keyStarts.length > 0,
      node,
      end: this.ii,
    });
    this.state.resultTable = this.state.resultTable.map(shield);
    return super.recordAssignValue(new Parsed(node));
  }

  /** The library lets a dotted key add to a table that has its own header. TOML does not. */
  protected override recordAssignStatement(pair: { key: string[]; value: unknown }): unknown {
    let table: RawTable | undefined = this.ctx;
    for (let index = 0; table && index < pair.key.length - 1; index++) {
      table = table[pair.key[index] as string] as RawTable | undefined;
      if (this.headerOffsets.has(table)) throw new Error('a dotted key reopens a table that has a header');
    }
    return super.recordAssignStatement(pair);
  }

  /** Stops a key of a million parts early; `tableOf` enforces the limit exactly. */
  private countKeyPart(): void {
    if (++this.keyDepth > LIMITS.nesting + 1) refuseNesting('tables', this.source.placeAt(this.ii));
  }

  private recordHeader(brackets: number): void {
    this.headerOffsets.set(this.ctx, this.headerStart);
    const spelling = this.text.slice(this.headerStart + brackets, this.ii);
    this.headers.push({ offset: this.headerStart, spelling });
  }

  private nodeOf(value: unknown, offset: number, start: number): TomlNode {
    const spelling = this.text.slice(start, this.ii).trimEnd();
    if (typeof value === 'string') return { kind: 'string', offset, spelling, value };
    if (Array.isArray(value)) return { kind: 'array', offset, spelling, items: value as TomlNode[] };
    if (spelling[0] === '{') return { ...this.tableOf(value as RawTable, spelling), offset };
    if (value instanceof Date) return { kind: 'date', offset, spelling, value };
    const plain = (value as object).valueOf() as TomlScalar['value'];
    if (typeof plain === 'boolean') return { kind: 'boolean', offset, spelling, value: plain };
    const isInteger = /^(0[xob]|[+-]?[\d_]+$)/.test(spelling);
    return { kind: isInteger ? 'integer' : 'float', offset, spelling, value: plain };
  }

  private tableOf(raw: RawTable, spelling: string, depth = 0): TomlTable {
    if (depth > LIMITS.nesting) refuseNesting('tables', { format: 'toml' });
    const entries = new Map<string, TomlNode>();
    let offset = this.headerOffsets.get(raw);
    for (const key in raw) {
      const child = this.childOf(raw[key], depth);
      entries.set(unshield(key), child);
      offset ??= child.offset;
    }
    return { kind: 'table', offset: offset ?? 0, spelling, entries };
  }

  private childOf(raw: unknown, depth: number): TomlNode {
    if (raw instanceof Parsed) return raw.node;
    if (!Array.isArray(raw)) return this.tableOf(raw as RawTable, '', depth + 1);
    const items = raw.map((table: RawTable) => this.tableOf(table, '', depth + 1));
    return { kind: 'array', offset: items[0]?.offset ?? 0, spelling: '', items };
  }
}

function isIndexLike(key: string): boolean {
  return key.charCodeAt(0) <= 0x39;
}

/**
 * The library's tables are plain objects. It would take `[constructor]` for the global `Object` and write
 * its options there, and it would list a key such as `1` first.
 */
function shield(key: string): string {
  return INHERITED_NAMES.has(key) || isIndexLike(key) ? SHIELD + key : key;
}

function unshield(key: string): string {
  return key.startsWith(SHIELD) ? key.slice(SHIELD.length) : key;
}

function characterOf(code: number): string {
  return code > 0x10ffff ? 'at the end of the file' : JSON.stringify(String.fromCodePoint(code));
}
