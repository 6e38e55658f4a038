import { TomlSetting } from '../../src/dialects/pants/resolve/toml-text';
import type { PythonValue } from '../../src/python-syntax/values';
import type { TomlNode } from '../../src/toml/nodes';

// Values in the form that oracle.py gives them: [type, content].

export function taggedPython(value: PythonValue) {
  if (value.type === 'dict') return ['dict', value.entries.map((entry) => entry.map(taggedPython))];
  return [value.type, 'items' in value ? value.items.map(taggedPython) : value.text];
}

export function taggedToml(node: TomlNode) {
  if (node.kind === 'table')
    return ['dict', [...node.entries].map(([key, item]) => [['str', key], taggedToml(item)])];
  if (node.kind === 'array') return ['list', node.items.map(taggedToml)];
  const type = { string: 'str', integer: 'int', float: 'float', boolean: 'bool', date: 'date' }[node.kind];
  return [type, new TomlSetting(node).spliced()];
}

/** One text for equal values. The members of the types in `unordered` are sorted. */
export function textOf(tagged, unordered = ['set']): string {
  if (!Array.isArray(tagged)) return JSON.stringify(tagged);
  const [type, content] = tagged;
  if (!Array.isArray(content)) return `${type} ${JSON.stringify(content)}`;
  const parts = content.map((item) =>
    type === 'dict' ? item.map((half) => textOf(half, unordered)).join(': ') : textOf(item, unordered),
  );
  return `${type}(${(unordered.includes(type) ? parts.sort() : parts).join(', ')})`;
}
