import type { TomlArray, TomlNode, TomlTable } from './nodes';

// TOML's rules on which table a header or a dotted key may open. A breach throws a plain `Error`.

export function newTable(origin: TomlTable['origin'], offset: number): TomlTable {
  return { kind: 'table', offset, spelling: '', origin, entries: new Map() };
}

/** The table that `[a.b]` opens. */
export function openTable(root: TomlTable, path: string[], offset: number): TomlTable {
  const table = childOf(parentOf(root, path, offset), path.at(-1) as string, 'implied', offset);
  if (table.kind !== 'table' || table.origin !== 'implied') redefined();
  table.origin = 'header';
  table.offset = offset;
  return table;
}

/** The table that `[[a.b]]` appends. */
export function appendTable(root: TomlTable, path: string[], offset: number): TomlTable {
  const { entries } = parentOf(root, path, offset);
  const name = path.at(-1) as string;
  const array = entries.get(name) ?? { kind: 'array', offset, spelling: '', items: [] };
  if (!isArrayOfTables(array)) redefined();
  const table = newTable('header', offset);
  entries.set(name, array);
  array.items.push(table);
  return table;
}

/** Carries out `a.b = value` in a table. */
export function assign(table: TomlTable, path: string[], value: TomlNode): void {
  let target = table;
  for (const key of path.slice(0, -1)) {
    const child = childOf(target, key, 'dotted', value.offset);
    if (child.kind !== 'table' || child.origin === 'inline') redefined();
    if (child.origin === 'header') throw new Error('a dotted key reopens a table that has a header');
    child.origin = 'dotted';
    target = child;
  }
  const name = path[path.length - 1] as string;
  if (target.entries.has(name)) redefined();
  target.entries.set(name, value);
}

function parentOf(root: TomlTable, path: string[], offset: number): TomlTable {
  let parent = root;
  for (const key of path.slice(0, -1)) {
    const child = childOf(parent, key, 'implied', offset);
    const table = isArrayOfTables(child) ? child.items.at(-1) : child;
    if (table?.kind !== 'table' || table.origin === 'inline') redefined();
    parent = table;
  }
  return parent;
}

/** The entry of that name, which is a new table if there was none. */
function childOf(table: TomlTable, name: string, origin: TomlTable['origin'], offset: number): TomlNode {
  let child = table.entries.get(name);
  if (!child) table.entries.set(name, (child = newTable(origin, offset)));
  return child;
}

function isArrayOfTables(node: TomlNode): node is TomlArray {
  return node.kind === 'array' && node.spelling === '';
}

function redefined(): never {
  throw new Error('this key or table is defined already');
}
