import { SPACE } from '../../python-syntax/whitespace';
import type { TomlArray, TomlNode, TomlScalar, TomlTable } from '../nodes';
import { endsInEscape, type Misreading } from './misreading';
import { isTripleQuoted, misreadString } from './strings';

const LEADING_COMMA = new RegExp(`^.${SPACE}*,`);
const QUOTE_THEN_COMMA = new RegExp(`["']${SPACE}*,`);
const CLOSER_THEN_COMMA = new RegExp(`[\\]}]${SPACE}*(?:#[^\\n]*\\n${SPACE}*)*,`);
const PLAIN_DATE = /^(\d{4}-\d\d-\d\d([T ]\d\d:\d\d:\d\d(Z|[+-]\d\d:\d\d)?)?|\d\d:\d\d:\d\d)$/;

export function misreadValue(node: TomlNode): Misreading | undefined {
  switch (node.kind) {
    case 'string':
      return misreadString(node);
    case 'array':
      return misreadArray(node);
    case 'table':
      return misreadInlineTable(node);
    default:
      return misreadScalar(node);
  }
}

function misreadScalar({ kind, spelling, value }: TomlScalar): Misreading | undefined {
  const isMisread =
    kind === 'date'
      ? !PLAIN_DATE.test(spelling)
      : /^[+-]?0[eE_\d]/.test(spelling) || (kind === 'float' && Object.is(value, -0));
  return isMisread ? { what: spelling } : undefined;
}

/** The library cuts an array at every comma, and glues back the pieces that do not look like strings. */
export function misreadMember(spelling: string): Misreading | undefined {
  if (isTripleQuoted(spelling)) {
    const body = spelling.slice(3, -3);
    return body === '' || /[\n,"'\\]/.test(body) ? { what: 'a triple-quoted string in an array' } : undefined;
  }
  if (LEADING_COMMA.test(spelling)) return { what: 'an array member that starts with a comma' };
  const endsBadly = spelling[0] === "'" && endsInEscape(spelling.slice(0, -1));
  return endsBadly ? { what: "a 'literal' array member that ends in a backslash" } : undefined;
}

function misreadArray(array: TomlArray): Misreading | undefined {
  const kind = array.items[0]?.kind;
  if (kind === 'date') return { what: 'dates in an array' };
  if (kind === 'array' && holdsString(array, (body) => !hasMatchedBrackets(body))) {
    return { what: 'an unmatched bracket in a string of a nested array' };
  }
  if (kind === 'table' && holdsString(array, (body) => /["'\\]/.test(body))) {
    return { what: 'quotes or backslashes inside an array of inline tables' };
  }
  for (const item of array.items) {
    if (item.kind !== kind) return { what: 'an array whose members differ in type' };
    const found = (item.kind === 'string' ? misreadMember(item.spelling) : undefined) ?? misreadValue(item);
    if (found) return { what: found.what };
  }
  return undefined;
}

/** An inline table is cut at every comma too. A piece stands alone if it looks like a whole value. */
function misreadInlineTable(table: TomlTable): Misreading | undefined {
  const remedy = 'Write each key on a line of its own, as in name.add = ["x"].';
  for (const node of table.entries.values()) {
    const inner = node.spelling.slice(0, -1);
    const isCutShort =
      node.kind === 'string'
        ? QUOTE_THEN_COMMA.test(inner) || (isTripleQuoted(inner) && inner.includes('\n'))
        : /^[+in]/.test(node.spelling) || CLOSER_THEN_COMMA.test(inner);
    if (isCutShort) return { what: 'this inline table', remedy };
    const found = misreadValue(node);
    if (found) return { what: found.what, remedy };
  }
  return undefined;
}

/** Whether a test holds for a key in the value, or for what stands between the outer quotes of a string. */
function holdsString(node: TomlNode, test: (body: string) => boolean): boolean {
  if (node.kind === 'string') return test(node.spelling.slice(1, -1));
  if (node.kind === 'array') return node.items.some((item) => holdsString(item, test));
  if (node.kind !== 'table') return false;
  for (const [key, item] of node.entries) if (test(key) || holdsString(item, test)) return true;
  return false;
}

function hasMatchedBrackets(text: string): boolean {
  let open = 0;
  for (const char of text) {
    if (char === '[') open++;
    else if (char === ']' && --open < 0) return false;
  }
  return open === 0;
}
