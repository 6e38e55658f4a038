import type { TomlPath } from './edit';
import type { TomlDocument, TomlNode, TomlString } from './nodes';

/** A string of a document, and where it stands. */
export interface FoundString {
  node: TomlString;
  path: TomlPath;
  /** The tables and arrays around the string, from the top. */
  parents: TomlNode[];
  /** The offset of the opening quote. */
  start: number;
}

const OPENING_QUOTES = /^(?:"""|''')(?:\r?\n)?|^./;
/** A backslash that ends a line, which stands for nothing; an escape; or a plain character. */
const PIECE_OF_BASIC_STRING = /(\\[ \t\r]*\n\s*)|\\(?:u.{4}|U(.{8})|.)|[^]/y;

/** Every string value, in the order of the file. */
export function stringsIn({ root, assignments }: TomlDocument): FoundString[] {
  const starts = new Map(assignments.map(({ node, end }) => [node, end - node.spelling.length]));
  const found: FoundString[] = [];
  const visit = (node: TomlNode, path: TomlPath, parents: TomlNode[]): void => {
    if (node.kind === 'string') found.push({ node, path, parents, start: starts.get(node) ?? node.offset });
    const children = node.kind === 'table' ? node.entries : node.kind === 'array' ? node.items.entries() : [];
    for (const [key, child] of children) visit(child, [...path, key], [...parents, node]);
  };
  visit(root, [], []);
  return found.sort((a, b) => a.start - b.start);
}

/** Where the character at an index of a string's value stands in its spelling, which has quotes and may have escapes. */
export function offsetInSpelling({ spelling }: TomlString, index: number): number {
  let offset = OPENING_QUOTES.exec(spelling)?.[0].length ?? 0;
  if (spelling[0] === "'" || !spelling.includes('\\')) return offset + index;
  for (let passed = 0; ;) {
    PIECE_OF_BASIC_STRING.lastIndex = offset;
    const [piece = '', lineJoin, longCode = '0'] = PIECE_OF_BASIC_STRING.exec(spelling) ?? [];
    if (!lineJoin) passed += parseInt(longCode, 16) > 0xffff ? 2 : 1;
    if (passed > index) return offset;
    offset += piece.length;
  }
}
