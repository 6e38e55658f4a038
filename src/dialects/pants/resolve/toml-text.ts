import { misreadMember } from '../../../toml/library-bugs/values';
import type { TomlNode, TomlTable } from '../../../toml/nodes';
import { pythonStr } from '../../../toml/python-text';
import { spellString } from '../../../toml/spell';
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

  constructor(private readonly node: TomlNode) {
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
  const members = node.items.map((item) =>
    item.kind === 'string' ? `"${expand(item.value)}"` : pythonStr(item),
  );
  return `${mark}[${members.join(', ')}]`;
}

/** Pants puts a member between quotes without escaping it, so a member that needs escapes cannot be in an array. */
export function safeMember(value: string): string | undefined {
  if (/["\\\n\r\0]/.test(value)) return undefined;
  const spelling = spellString(value);
  return misreadMember(spelling) ? undefined : spelling;
}
