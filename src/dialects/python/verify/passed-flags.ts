import { escapeRegExp } from '../../../words';
import type { IniTable } from '../tools/ini-readers';
import type { Tool } from '../tools/tool';

/**
 * One tool's option may hand another tool the file whose sections are moving, as `--cov-config` in pytest's `addopts`
 * does. That tool would then find nothing there, so the flag gets the new name. `handed` are the parts that can follow.
 */
export function withFlagsRenamed<Part extends { tool: Tool; tables: IniTable[] }>(
  part: Part,
  handed: { tool: Tool; fileName: string }[],
): Part {
  const { flagsOption = '' } = part.tool;
  const tables = part.tables.map((table) => {
    const entry = table.entries.get(flagsOption);
    if (!entry) return table;
    const text = handed.reduce((flags, { tool: { pluginFlag, output }, fileName }) => {
      const flag = String.raw`(?:^|\s)["']?${pluginFlag}(?:=|["']?\s{1,80})["']?(?:\./)?`;
      const name = new RegExp(String.raw`(?<=${flag})${escapeRegExp(fileName)}(?=["']?(\s|$))`, 'g');
      return pluginFlag ? flags.replace(name, output) : flags;
    }, entry.text);
    return { ...table, entries: new Map(table.entries).set(flagsOption, { ...entry, text }) };
  });
  return { ...part, tables };
}
