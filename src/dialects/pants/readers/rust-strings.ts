import { LIMITS, refuseNesting } from '../../../limits';
import { SIMPLE_ESCAPES } from '../../../python-syntax/literals';
import { makeDict } from '../../../python-syntax/operations';
import { reprFloat } from '../../../python-syntax/repr';
import { invalid, type PythonDict, type PythonValue, unsupported } from '../../../python-syntax/values';
import { fitsInteger, type ListMeaning, type Meaning, type OptionType } from '../resolve/meaning';

const SPACE = /[ \n\r\t]*/y;
const BOOLEAN = /true|false/iy;
const INTEGER = /[+-]?\d+(?:_\d+)*/y;
const FLOAT = /[+-]?\d+(?:_\d+)*\.(?:\d+(?:_\d+)*)?(?:[eE][+-]\d+(?:_\d+)*)?/y;
const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'/y;
const ESCAPE = /\\(?:[\\'"abfnrtv]|[0-7]{1,3}|x[^]{0,2}|\p{Surrogate})/gu;
const PLAIN_DATA = 'a string may hold only plain data: no comment, None, +, method or string prefix';

/** Parses a TOML string as the Rust parser does for an option of some type. Throws `NoValue` if that fails. */
export function parseString(text: string, type: OptionType): Meaning {
  if (type === 'text') return { type, text };
  const parser = new Parser(text, type);
  const meaning = parser.parse();
  return parser.isAtEnd() ? meaning : parser.fail();
}

function unescape(text: string): string {
  return text.replace(ESCAPE, (escape) => {
    const rest = escape.slice(1);
    if (/^[0-7]/.test(rest)) return String.fromCharCode(parseInt(rest, 8));
    if (rest[0] !== 'x') return SIMPLE_ESCAPES[rest] ?? unsupported('a backslash before a built-in name');
    return /^x[\da-f]{2}$/i.test(rest)
      ? String.fromCharCode(parseInt(rest.slice(1), 16))
      : invalid('a \\x escape is incomplete');
  });
}

class Parser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly type: OptionType,
  ) {}

  isAtEnd(): boolean {
    return this.at === this.text.length;
  }

  fail(): never {
    if (this.type === 'float') invalid('a float in a string needs digits and a dot');
    if (this.type === 'boolean') invalid('a boolean is true or false');
    invalid(this.type === 'integer' ? 'an integer is digits alone, such as 60' : PLAIN_DATA);
  }

  parse(): Meaning {
    const { type } = this;
    if (type === 'boolean')
      return { type, value: (this.match(BOOLEAN) ?? this.fail()).toLowerCase() === 'true' };
    if (type === 'integer') return { type: 'number', value: BigInt(this.integer() ?? this.fail()) };
    if (type === 'float')
      return { type: 'number', value: Number((this.match(FLOAT) ?? this.fail()).replaceAll('_', '')) };
    if (type !== 'dict') return this.list();
    const replaces = !this.take('+');
    if (this.text[this.at] !== '{') this.fail();
    const { entries } = this.dict();
    this.match(SPACE);
    return { type, replaces, entries };
  }

  private list(): ListMeaning {
    const meaning: ListMeaning = { type: 'list', replaces: false, added: [], removed: [] };
    if (!/^([ \n\r\t]|[+-]?[[(])/.test(this.text)) {
      this.at = this.text.length;
      return { ...meaning, added: [{ type: 'str', text: unescape(this.text) }] };
    }
    const member = (): PythonValue =>
      this.type === 'strings' ? (this.string() ?? this.fail()) : this.value();
    do {
      const mark = this.take('+') ? '+' : this.take('-') ? '-' : '';
      if (!mark && this.text.slice(0, this.at).trim() !== '') this.fail();
      meaning.replaces = !mark;
      for (const item of this.sequence(member)) (mark === '-' ? meaning.removed : meaning.added).push(item);
    } while (!meaning.replaces && this.take(','));
    this.match(SPACE);
    return meaning;
  }

  private value(): PythonValue {
    const boolean = this.match(BOOLEAN)?.toLowerCase();
    if (boolean) return { type: 'bool', text: boolean === 'true' ? 'True' : 'False' };
    const float = this.match(FLOAT);
    if (float) return { type: 'float', text: reprFloat(Number(float.replaceAll('_', ''))) };
    const integer = this.integer();
    if (integer) return { type: 'int', text: integer };
    if (this.text[this.at] === '{') return this.dict();
    return this.string() ?? { type: 'list', items: this.sequence(() => this.value()) };
  }

  private integer(): string | undefined {
    const digits = this.match(INTEGER)?.replace(/[_+]/g, '');
    if (digits && (digits.length > 100 || !fitsInteger(digits))) invalid('an integer has more than 64 bits');
    return digits && BigInt(digits).toString();
  }

  private string(): PythonValue | undefined {
    const quoted = this.match(QUOTED);
    return quoted === undefined ? undefined : { type: 'str', text: unescape(quoted.slice(1, -1)) };
  }

  private sequence(member: () => PythonValue): PythonValue[] {
    return this.members(this.take('[') ? ']' : this.take('(') ? ')' : this.fail(), member);
  }

  private dict(): PythonDict {
    this.take('{');
    const entry = (): [PythonValue, PythonValue] => {
      const key = this.string() ?? this.fail();
      if (!this.take(':')) this.fail();
      this.match(SPACE);
      return [key, this.value()];
    };
    return makeDict(this.members('}', entry));
  }

  private members<Member>(closer: string, member: () => Member): Member[] {
    if (++this.depth > LIMITS.nesting) refuseNesting('brackets');
    const members: Member[] = [];
    while (!this.take(closer)) {
      members.push(member());
      if (!this.take(',') && this.text[this.at] !== closer) this.fail();
    }
    this.depth--;
    return members;
  }

  /** Passes over white space in any case. */
  private take(mark: string): boolean {
    this.match(SPACE);
    const found = this.text[this.at] === mark;
    if (found) this.at++;
    return found;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(this.at, (this.at = pattern.lastIndex));
  }
}
