// The TOML values that the writer builds, before print.ts breaks them into lines.

export type Node = string | number | boolean | List | Table;

/** A member of a list or a table, with its comments. A member without a value prints only its comments. */
export interface Member {
  key?: string;
  value?: Node;
  above: string[];
  beside: string;
}

export interface List {
  kind: 'list';
  members: Member[];
  /** True if the list gets a line for each member, even where it would fit on one line. */
  isMultiline?: boolean;
  /** True if the list holds the words of a command, so that each flag is printed on one line with its value. */
  isCommand?: boolean;
}

export interface Table {
  kind: 'table';
  members: Member[];
}

export function member(value?: Node, key?: string): Member {
  return { key, value, above: [], beside: '' };
}

export function onlyComments(above: string[]): Member {
  return { above, beside: '' };
}

export function list(members: Member[], style: Pick<List, 'isMultiline' | 'isCommand'> = {}): List {
  return { kind: 'list', members, ...style };
}

export function listOf(values: Node[]): List {
  return list(values.map((value) => member(value)));
}

export function wordList(words: Node[]): List {
  return { ...listOf(words), isCommand: true };
}

export function table(fields: Record<string, Node | undefined>): Table {
  return {
    kind: 'table',
    members: Object.entries(fields).flatMap(([key, value]) =>
      value === undefined ? [] : member(value, key),
    ),
  };
}

export function fieldOf(node: Node | undefined, key: string): Node | undefined {
  return typeof node === 'object' && node.kind === 'table'
    ? node.members.find((it) => it.key === key)?.value
    : undefined;
}

export function isList(node: Node | undefined): node is List {
  return typeof node === 'object' && node.kind === 'list';
}

/** Builds an `if` table that extends its array with `then` if the condition holds, or else with `otherwise`. */
export function extendIf(condition: string, then: Node, otherwise?: Node): Table {
  return table({ replace: 'if', condition, then, else: otherwise, extend: true });
}

/** The node, and every node inside it. */
export function allNodes(node: Node | undefined): Node[] {
  if (node === undefined) return [];
  return typeof node === 'object' ? [node, ...node.members.flatMap(({ value }) => allNodes(value))] : [node];
}
