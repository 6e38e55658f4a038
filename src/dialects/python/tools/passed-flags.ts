import { escapeRegExp } from '../../../words';
import type { ToolFacts } from './facts';
import type { IniTable } from './ini-readers';

/**
 * One tool's option may hand another tool the file whose sections are moving, as `--cov-config` in `addopts` does.
 * That tool would then find nothing there, so the flag gets the new name.
 */
export function withFlagsRenamed(
  tables: IniTable[],
  { flags: { option = '' } }: Pick<ToolFacts, 'flags'>,
  movingOut: { tool: ToolFacts; fileName: string }[],
): IniTable[] {
  return tables.map((table) => {
    const entry = table.entries.get(option);
    if (!entry) return table;
    const text = movingOut.reduce((words, { tool: { flags, output }, fileName }) => {
      const flag = String.raw`(?:^|\s)["']?${flags.inPlugin}(?:=|["']?\s{1,80})["']?(?:\./)?`;
      const name = new RegExp(String.raw`(?<=${flag})${escapeRegExp(fileName)}(?=["']?(\s|$))`, 'g');
      return flags.inPlugin ? words.replace(name, output) : words;
    }, entry.text);
    return { ...table, entries: new Map(table.entries).set(option, { ...entry, text }) };
  });
}

/** The words of a command line, with the tool's TOML in place of each file that `isCopied` into that TOML. */
export function withTomlPassed(
  words: string[],
  { flags, output }: ToolFacts,
  isCopied: (name: string) => boolean,
): string[] {
  if (!flags.inPlugin) return words;
  const attached = new RegExp(String.raw`^(${flags.inPlugin}=(?:\./)?)(.*)$`);
  return words.map((word, index) => {
    const [, start = '', name = ''] =
      (words[index - 1] === flags.inPlugin ? /^(\.\/)?(.*)$/ : attached).exec(word) ?? [];
    return isCopied(name) ? start + output : word;
  });
}
