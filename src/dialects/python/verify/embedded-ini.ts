// A tool may accept its whole INI as one string in a TOML file.
import type { TomlFile } from '../../../toml/nodes';
import { tableAt } from '../tools/tables';

export interface EmbeddedIni {
  /** The INI, padded with blank lines so that its line numbers match the TOML file's. */
  text: string;
  /** The keys that lead to the string. */
  path: string[];
}

/** Absent if the string's table has other keys too, since the tool then ignores the INI. */
export function embeddedIniIn({ document, source }: TomlFile, path: string[]): EmbeddedIni | undefined {
  const table = tableAt(document.root, path.slice(0, -1), source);
  const node = table?.entries.size === 1 ? table.entries.get(path.at(-1) as string) : undefined;
  if (node?.kind !== 'string' || !document.assignments.some((it) => it.node === node)) return undefined;
  const startsBelow = /^("{3}|'{3})\\?\n/.test(node.spelling);
  return { text: '\n'.repeat(source.lineAt(node.offset) - (startsBelow ? 0 : 1)) + node.value, path };
}
