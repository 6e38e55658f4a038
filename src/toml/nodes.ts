import type { Source } from '../diagnostics/source';

interface Located {
  /** The offset of the node's key. For a member of an array, an offset within that array. */
  offset: number;
  /** The value as the file spells it. Empty for a table that is made by headers or dotted keys. */
  spelling: string;
}

export interface TomlString extends Located {
  kind: 'string';
  value: string;
}

export interface TomlScalar extends Located {
  kind: 'integer' | 'float' | 'boolean' | 'date';
  value: number | bigint | boolean | Date;
}

export interface TomlArray extends Located {
  kind: 'array';
  items: TomlNode[];
}

export interface TomlTable extends Located {
  kind: 'table';
  /** How the table was made. An `implied` table has so far appeared only as a part of another table's header. */
  origin: 'header' | 'implied' | 'dotted' | 'inline';
  /** In the order of the file. */
  entries: Map<string, TomlNode>;
}

export type TomlNode = TomlString | TomlScalar | TomlArray | TomlTable;

export interface Header {
  offset: number;
  path: string[];
  /** What stands between the brackets. */
  spelling: string;
}

export interface Assignment {
  /** What stands before the `=`. */
  keySpelling: string;
  isDotted: boolean;
  inInlineTable: boolean;
  node: TomlNode;
  /** The offset just past the value. */
  end: number;
}

export interface TomlDocument {
  root: TomlTable;
  headers: Header[];
  assignments: Assignment[];
}

export interface TomlFile {
  /** The text with LF line ends, which is how Python reads the strings in it. Its line numbers are those of the file. */
  source: Source;
  document: TomlDocument;
}

/** The value under a key. Absent if the node is no table, or lacks the key. */
export function childOf(node: TomlNode | undefined, key: string): TomlNode | undefined {
  return node?.kind === 'table' ? node.entries.get(key) : undefined;
}
