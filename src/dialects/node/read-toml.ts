import parseToml from '@iarna/toml/parse-string';
import { refuse } from '../../diagnostics/diagnostic';
import { Source } from '../../diagnostics/source';
import { loadToml } from '../../toml/load';
import type { TomlNode } from '../../toml/nodes';
import type { Table } from './values';

export interface TomlFile {
  /** Exactly what the user's program gets from @iarna/toml. */
  values: Table;
  lineOf(path: string[]): number;
}

export function readToml(text: string): TomlFile {
  const source = new Source(text, 'toml');
  const { root } = loadToml(source);
  assertNoInheritedName(root, source);
  const lineOf = (path: string[]): number => {
    let node: TomlNode = root;
    for (const key of path) node = (node.kind === 'table' ? node.entries.get(key) : undefined) ?? node;
    return source.lineAt(node.offset);
  };
  try {
    return { values: parseToml(text), lineOf };
  } catch (thrown) {
    // `loadToml` has accepted the text, and this is the only case in which the library itself does not.
    const place = source.placeAt(Math.max(((thrown as { pos?: number }).pos ?? 1) - 1, 0));
    refuse(
      'toml-misread',
      '@iarna/toml rejects a comment that ends in CRLF',
      'Save the file with LF line ends.',
      place,
    );
  }
}

/** Given `[constructor]`, @iarna/toml writes into the global `Object`: here, and in the user's program. */
export function isInheritedName(name: string): boolean {
  return name in Object.prototype && name !== '__proto__';
}

function assertNoInheritedName(node: TomlNode, source: Source): void {
  if (node.kind === 'array') for (const item of node.items) assertNoInheritedName(item, source);
  for (const [name, child] of node.kind === 'table' ? node.entries : []) {
    if (child.kind === 'table' && child.spelling === '' && isInheritedName(name)) {
      const hint = `Write it as an inline table: ${name} = { … }`;
      refuse(
        'toml-misread',
        `@iarna/toml misreads a table named ${name}`,
        hint,
        source.placeAt(child.offset),
      );
    }
    assertNoInheritedName(child, source);
  }
}
