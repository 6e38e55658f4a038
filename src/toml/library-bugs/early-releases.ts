// The faults that only release 0.10.0 has, which is the library of Pants 1.26 and 1.27.
import type { Assignment, TomlNode } from '../nodes';
import { QUOTED_NAME } from './keys';
import type { Misreading, TomlLibrary } from './misreading';

const OWN_LINES = 'Write the value as a string of Python data, or each key on a line of its own.';

export function misreadByEarly(
  { keySpelling, node, end, inInlineTable }: Assignment,
  text: string,
  libraries: readonly TomlLibrary[],
): Misreading | undefined {
  if (!libraries.includes('0.10.0')) return undefined;
  if (hasEscapedName(keySpelling)) return { ...QUOTED_NAME, what: 'an escape in a quoted name' };
  const followsEquals =
    (node.kind === 'boolean' || node.kind === 'date') &&
    text[text.lastIndexOf(node.spelling, end - node.spelling.length) - 1] === '=';
  if (followsEquals && node.kind === 'boolean' && inInlineTable && /[ \t]/.test(text.charAt(end))) {
    return { what: `${node.spelling} between an = and a space`, remedy: 'Put a space after the =.' };
  }
  if (followsEquals && node.kind === 'date' && node.spelling[2] === ':')
    return { what: 'a time straight after the =' };
  return nestsTablesInArray(node)
    ? { what: 'an inline table inside one in an array', remedy: OWN_LINES }
    : undefined;
}

function nestsTablesInArray(node: TomlNode, inArray = false): boolean {
  if (node.kind === 'array') return node.items.some((item) => nestsTablesInArray(item, true));
  if (node.kind !== 'table' || node.spelling === '' || !inArray) return false;
  return [...node.entries.values()].some(holdsTable);
}

function holdsTable(node: TomlNode): boolean {
  if (node.kind === 'array') return node.items.some(holdsTable);
  return node.kind === 'table' && (node.spelling !== '' || [...node.entries.values()].some(holdsTable));
}

export function hasEscapedName(key: string): boolean {
  return key.includes('\\') && /"[^"]*\\/.test(key.replace(/^'[^']*'/, ''));
}
