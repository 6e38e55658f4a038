import { type PythonValue, unsupported } from '../../../../python-syntax/values';
import type { TomlNode } from '../../../../toml/nodes';
import { newTable } from '../../../../toml/tables';
import { misreadKey } from '../../../../toml/library-bugs/keys';
import { safeKey, safeString } from '../../../../toml/library-bugs/safe-spelling';
import { misreadValue } from '../../../../toml/library-bugs/values';

const KINDS = { int: 'integer', float: 'float', bool: 'boolean' } as const;

/** A value as TOML, spelled on one line. Throws `NoValue` for what needs a string of Python. */
export function inline(value: PythonValue): TomlNode {
  if (value.type === 'dict') {
    const table = newTable('inline', 0);
    let pairs = '';
    for (const [key, item] of value.entries) {
      const node = inline(item);
      pairs += `${pairs && ', '}${keyOf(key, true)} = ${node.spelling}`;
      table.entries.set('text' in key ? key.text : '', node);
    }
    table.spelling = pairs ? `{ ${pairs} }` : '{}';
    return table;
  }
  if ('items' in value) {
    const items = value.items.map(inline);
    return {
      kind: 'array',
      offset: 0,
      items,
      spelling: `[${items.map(({ spelling }) => spelling).join(', ')}]`,
    };
  }
  const { type, text } = value;
  if (type === 'int' || type === 'float' || type === 'bool') {
    return {
      kind: KINDS[type],
      offset: 0,
      spelling: text.toLowerCase(),
      value: type === 'bool' ? text === 'True' : Number(text),
    };
  }
  const spelling = (text.isWellFormed() && safeString(text)) || unsupported('a string that TOML cannot hold');
  return { kind: 'string', offset: 0, spelling, value: text };
}

/** Like `inline`, but only for a value that the `toml` library reads correctly. */
export function safeInline(value: PythonValue): TomlNode {
  const node = inline(value);
  return misreadValue(node) ? unsupported('a value that is misread') : node;
}

export function keyOf(key: PythonValue, inInlineTable = false): string {
  const spelling = key.type === 'str' && key.text.isWellFormed() ? safeKey(key.text) : undefined;
  return spelling && !misreadKey(spelling, inInlineTable)
    ? spelling
    : unsupported('a key that TOML cannot hold');
}
