// A tool may keep its INI as a string in a TOML file, as tox does with `legacy_tox_ini`.
import { tableAt } from '../tools/tables';
import type { Tool } from '../tools/tool';
import type { TomlText } from '../tools/whole-converter';

export interface EmbeddedIni {
  /** The INI, under so many empty lines that its line numbers are those of the TOML file. */
  text: string;
  /** The numbers of the lines that hold the INI, and of its table's header. */
  lines: number[];
}

/** Absent if the tool's table has other keys too, since the tool then ignores the INI. */
export function embeddedIniIn({ document, source }: TomlText, { otherTable }: Tool): EmbeddedIni | undefined {
  const table = otherTable && tableAt(document.root, otherTable.path, source);
  const node = table?.entries.size === 1 ? table.entries.get(otherTable?.iniKey ?? '') : undefined;
  const assignment = document.assignments.find((it) => it.node === node);
  if (!table || node?.kind !== 'string' || !assignment) return undefined;
  const [first, last] = [source.lineAt(node.offset), source.lineAt(assignment.end - 1)];
  const startsBelow = /^("""|''')\\?\n/.test(node.spelling);
  const header = document.headers.find(({ path }) => path.join() === otherTable?.path.join());
  return {
    text: '\n'.repeat(startsBelow ? first : first - 1) + node.value,
    lines: [
      ...(header ? [source.lineAt(header.offset)] : []),
      ...Array.from({ length: last - first + 1 }, (_, index) => first + index),
    ],
  };
}
