import type { PythonValue } from './values';

const SHORT_ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

export function reprString(text: string): string {
  if (!/[^ -&(-[\]-~\udc00-\udfff]/.test(text)) return `'${text}'`;
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  return quote + escapeUnprintable(text).replaceAll(quote, `\\${quote}`) + quote;
}

/** Lone surrogates are left alone: they stand for built-in names. */
function escapeUnprintable(text: string): string {
  return text.replace(/\\|(?![ \p{Cs}])[\p{C}\p{Z}]/gu, escapeCharacter);
}

function escapeCharacter(char: string): string {
  const hex = (char.codePointAt(0) as number).toString(16);
  if (hex.length <= 2) return SHORT_ESCAPES[char] ?? `\\x${hex.padStart(2, '0')}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`;
}

export function reprFloat(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  if (value < 0 || Object.is(value, -0)) return `-${reprFloat(-value)}`;
  if (value === Infinity) return 'inf';
  if (value !== 0 && (value < 1e-4 || value >= 1e16))
    return value.toExponential().replace(/([+-])(\d)$/, '$10$2');
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** Like Python's `repr`, with sets sorted, so that equal values have equal texts. */
export function repr(value: PythonValue): string {
  switch (value.type) {
    case 'str':
      return reprString(value.text);
    case 'bytes':
      return `b${reprString(value.text)}`;
    case 'list':
      return `[${value.items.map(repr).join(', ')}]`;
    case 'tuple':
      return `(${value.items.map(repr).join(', ')}${value.items.length === 1 ? ',' : ''})`;
    case 'set':
      return `{${value.items.map(repr).sort().join(', ')}}`;
    case 'dict':
      return `{${value.entries.map(reprEntry).join(', ')}}`;
    default:
      return value.text;
  }
}

export function reprEntry([key, value]: [PythonValue, PythonValue]): string {
  return `${repr(key)}: ${repr(value)}`;
}
