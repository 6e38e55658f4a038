import { reprFloat } from './repr';
import { invalid, unsupported, type PythonAtom, type PythonText } from './values';

export const SIMPLE_ESCAPES: Record<string, string> = {
  '\n': '',
  '\\': '\\',
  "'": "'",
  '"': '"',
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const STR_ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/gsu;
const BYTES_ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|.)/gsu;

const DIGITS = '\\d+(?:_\\d+)*';
const INTEGER = /^(?:[1-9]\d*(?:_\d+)*|0+(?:_0+)*|0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+)$/i;
const FLOAT = new RegExp(
  `^(?=.*[.e])(?:${DIGITS}(?:\\.(?:${DIGITS})?)?|\\.${DIGITS})(?:e[+-]?${DIGITS})?$`,
  'i',
);
/** Python refuses integers of more than 4,300 digits, and converting them takes quadratic time. */
const LONGEST_NUMBER = 1000;

/** The value of a string token. */
export function readString(token: string): PythonText {
  const opening = token[0] === "'" || token[0] === '"' ? 0 : token.search(/['"]/);
  const quotes = token.length >= opening + 6 && token[opening + 1] === token[opening] ? 3 : 1;
  const body = token.slice(opening + quotes, -quotes);
  if (opening === 0 && !body.includes('\\')) return { type: 'str', text: body };

  const prefix = token.slice(0, opening).toLowerCase();
  if (prefix.includes('f')) unsupported('an f-string');
  const type = prefix.includes('b') ? 'bytes' : 'str';
  if (type === 'bytes' && /[^\0-\x7f]/.test(body)) unsupported('bytes that are not ASCII');
  if (prefix.includes('r')) return { type, text: body };
  return { type, text: body.replace(type === 'str' ? STR_ESCAPE : BYTES_ESCAPE, (e) => readEscape(e, type)) };
}

function readEscape(escape: string, type: PythonText['type']): string {
  const letter = escape.slice(1);
  if (/^[0-7]/.test(letter)) {
    const code = parseInt(letter, 8);
    return code > 0xff ? unsupported('an octal escape above 377') : String.fromCharCode(code);
  }
  if (/^[xuU]./.test(letter)) {
    const code = parseInt(letter.slice(1), 16);
    if (code > 0x10ffff) invalid(`${escape} is not a character`);
    return code >= 0xd800 && code <= 0xdfff ? unsupported('a surrogate') : String.fromCodePoint(code);
  }
  if (letter === 'x' || (type === 'str' && /[uU]/.test(letter))) invalid(`a ${escape} escape is incomplete`);
  if (letter === 'N' && type === 'str') unsupported('a named character');
  // A lone surrogate stands for a built-in name, whose first letter could complete an escape.
  if (/\p{Surrogate}/u.test(letter)) unsupported('a backslash before a built-in name');
  return SIMPLE_ESCAPES[letter] ?? escape;
}

/** The value of a number token. */
export function readNumber(token: string): PythonAtom {
  if (token.length > LONGEST_NUMBER) unsupported('a very long number');
  if (/^[1-9]\d*$/.test(token)) return { type: 'int', text: token };
  const digits = token.replaceAll('_', '');
  if (INTEGER.test(token)) return { type: 'int', text: BigInt(digits).toString() };
  if (FLOAT.test(token)) return { type: 'float', text: reprFloat(Number(digits)) };
  return /^\d+$/.test(token) ? invalid(`${token} has a leading zero`) : unsupported(`the number ${token}`);
}

export function negate({ type, text }: PythonAtom): PythonAtom {
  if (text === '0') return { type, text };
  return { type, text: text[0] === '-' ? text.slice(1) : `-${text}` };
}
