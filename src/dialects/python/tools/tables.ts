// Finds a tool's tables in a TOML file.
import { refuse } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import type { TomlTable } from '../../../toml/nodes';
import type { FoundTable } from './facts';

export function tableAt(root: TomlTable, path: string[], source: Source): TomlTable | undefined {
  let table = root;
  for (const [depth, name] of path.entries()) {
    const child = table.entries.get(name);
    if (!child) return undefined;
    if (child.kind !== 'table') {
      const header = path.slice(0, depth + 1).join('.');
      refuse(
        'toml-misread',
        `${header} is not a table`,
        `Write it as [${header}].`,
        source.placeAt(child.offset),
      );
    }
    table = child;
  }
  return table;
}

export function foundAt(root: TomlTable, path: string[], source: Source): FoundTable[] {
  const table = tableAt(root, path, source);
  return table ? [{ path, table }] : [];
}
