// The values that the rewriter builds for tox, before they are laid out.

export type Node = string | number | boolean | List | Table;

/** A member of a list or a table, with its comments. Without a value it is only those comments. */
export interface Member {
  key?: string;
  value?: Node;
  above: string[];
  beside: string;
}

export interface List {
  kind: 'list';
  members: Member[];
  /** True if it gets a line for each member even where it would fit on one. */
  isBroken?: boolean;
  /** True for the words of a command, in which a flag stays beside its value. */
  isCommand?: boolean;
}

export interface Table {
  kind: 'table';
  members: Member[];
}

export function member(value?: Node, key?: string): Member {
  return { key, value, above: [], beside: '' };
}

export function list(members: Member[], style: Pick<List, 'isBroken' | 'isCommand'> = {}): List {
  return { kind: 'list', members, ...style };
}

export function listOf(values: Node[], style: Pick<List, 'isBroken' | 'isCommand'> = {}): List {
  return list(
    values.map((value) => member(value)),
    style,
  );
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

/** A member that adds `then` to its array if a condition holds, and otherwise `otherwise`. */
export function extendIf(condition: string, then: Node, otherwise?: Node): Table {
  return table({ replace: 'if', condition, then, else: otherwise, extend: true });
}

/** The node, and every node inside it. */
export function allNodes(node: Node | undefined): Node[] {
  if (node === undefined) return [];
  return typeof node === 'object' ? [node, ...node.members.flatMap(({ value }) => allNodes(value))] : [node];
}
