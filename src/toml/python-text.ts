import { reprFloat, reprString } from '../python-syntax/repr';
import type { TomlNode } from './nodes';

/** Python's `str` of a TOML value. */
export function pythonStr(node: TomlNode): string {
  if (node.kind === 'string') return node.value;
  if (node.kind === 'date') return node.spelling.replace(/t/i, ' ').replace(/z$|-00:00$/i, '+00:00');
  return pythonRepr(node);
}

export function pythonRepr(node: TomlNode): string {
  switch (node.kind) {
    case 'string':
      return reprString(node.value);
    case 'boolean':
      return node.value ? 'True' : 'False';
    case 'integer':
      return integerText(node.spelling);
    case 'float':
      return reprFloat(Number(node.value));
    case 'date':
      // Python would print `datetime.date(…)`. This stand-in has a NUL, so that it never equals a text from an
      // INI.
      return `datetime\0(${node.spelling})`;
    case 'array':
      return `[${node.items.map(pythonRepr).join(', ')}]`;
    case 'table': {
      const entries = [...node.entries].map(([key, value]) => `${reprString(key)}: ${pythonRepr(value)}`);
      return `{${entries.join(', ')}}`;
    }
  }
}

/** Works from the spelling, because the parsed value is cut to 64 bits and Python's is not. */
function integerText(spelling: string): string {
  const digits = spelling.replace(/[_+]/g, '');
  return /^-?0/.test(digits) ? BigInt(digits).toString() : digits;
}
