import { reprFloat, reprString } from '../../../python/repr';
import type { TomlNode, TomlTable } from '../../../toml/nodes';
import type { Setting } from './config';

type Expand = (template: string) => string;

const unexpanded: Expand = (template) => template;

export function isEdit(table: TomlTable): boolean {
  return table.entries.has('add') || table.entries.has('remove');
}

/** The texts that Pants makes of a TOML value. */
export class TomlSetting implements Setting {
  readonly offset: number;
  readonly isOption: boolean;
  private readonly node: TomlNode;

  constructor(node: TomlNode) {
    this.node = node;
    this.offset = node.offset;
    this.isOption = node.kind !== 'table' || isEdit(node);
  }

  read(expand: Expand): string {
    if (this.node.kind !== 'table') return pantsText(this.node, expand);
    const add = this.node.entries.get('add');
    const remove = this.node.entries.get('remove');
    const added = add && pantsText(add, expand, '+');
    const removed = remove && pantsText(remove, expand, '-');
    return added !== undefined && removed !== undefined ? `${added},${removed}` : (added ?? removed ?? '');
  }

  spliced(): string {
    return pythonStr(this.node);
  }

  inherited(): string {
    return pantsText(this.node, unexpanded);
  }
}

/** Pants puts an array's strings between quotes without escaping them. */
function pantsText(node: TomlNode, expand: Expand, mark = ''): string {
  if (node.kind === 'string') return expand(node.value);
  if (node.kind !== 'array') return pythonStr(node);
  let members = '';
  for (const item of node.items) {
    members += (members && ', ') + (item.kind === 'string' ? `"${expand(item.value)}"` : pythonStr(item));
  }
  return `${mark}[${members}]`;
}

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
      let entries = '';
      node.entries.forEach(
        (value, key) => (entries += `${entries && ', '}${reprString(key)}: ${pythonRepr(value)}`),
      );
      return `{${entries}}`;
    }
  }
}

/** Works from the spelling, because the parsed value is cut to 64 bits and Python's is not. */
function integerText(spelling: string): string {
  const digits = spelling.replace(/[_+]/g, '');
  return /^-?0/.test(digits) ? BigInt(digits).toString() : digits;
}
