import { isTomlPath } from '../../../files/paired-paths';
import { memoize } from '../../../memoize';
import { addProof, differingItems, emptyProof, recordSame } from '../../../proof';
import type { Difference, Proof, Sameness, Side } from '../../../types';
import type { IniTable } from '../tools/ini-readers';
import { isSameValue, type Parsed, Unreadable } from '../tools/value-type';
import type { ResolvedValue, Tool, ToolConfig } from '../tools/tool';
import type { WholeIni } from '../tools/whole-converter';
import { Folder } from './folder';
import { configOfIni, configOfToml } from './resolve';

/** The tables that a tool reads from one INI. */
interface IniConfig extends Omit<WholeIni, 'folder'> {
  tool: Tool;
  tables: IniTable[];
}

/** Adds to a proof how a tool's config from an INI compares with its config from the folder's TOML. */
export function compareWithToml(
  { tool, tables, tree, fileName }: IniConfig,
  folder: Folder,
  proof = emptyProof(),
): Proof {
  if (tool.loadConverter) {
    // The rewriter asks for this proof while it chooses its spellings, and the finished file needs the same one.
    const [known, toml] = [folder.proofsOf(tree), folder.tomlFile(tool.output)];
    const own = known.get(toml) ?? tool.loadConverter().compare({ tree, fileName, folder }, toml);
    known.set(toml, own);
    return addProof(proof, own);
  }
  const [ini, toml] = [configOfIni(tool, tables, folder), configOfToml(tool, folder)];
  for (const config of [ini, toml]) unifyPassedFiles(tool, config, folder);
  for (const section of new Set([...ini.keys(), ...toml.keys()])) {
    const [before, after] = [ini, toml].map((config) => config.get(section));
    if (!after && tool.isIdle?.(section)) continue;
    for (const option of new Set([...(before?.keys() ?? []), ...(after?.keys() ?? [])])) {
      const [a, b] = [before?.get(option), after?.get(option)];
      // A bad value that the tool ignores has the effect of no value.
      const isLeftOut = a?.value instanceof Unreadable && !b && tool.onBadValue === 'ignores it';
      if (!isLeftOut && !(a && b && isSameValue(a.value, b.value)))
        proof.differences.push(differenceOf(section, option, a, b));
      else if (a && !a.isDerived) recordSame(proof, section, option, samenessOf(a.value));
    }
  }
  return proof;
}

export function isSameInToml(ini: IniConfig, folder: Folder): boolean {
  return folder.tomlTables(ini.tool).length > 0 && compareWithToml(ini, folder).differences.length === 0;
}

/** Where an option hands another tool a file, as `--cov-config` does, two files mean the same if they give it the same config. */
function unifyPassedFiles({ flagsOption = '' }: Tool, config: ToolConfig, folder: Folder): void {
  const options = [...config.values()].flatMap((settings) => settings.get(flagsOption) ?? []);
  for (const option of options.filter(({ value }) => Array.isArray(value))) {
    for (const other of folder.tools.all.filter(({ pluginFlag }) => pluginFlag))
      option.value = withTomlNamed(option.value as string[], other, folder);
  }
}

function withTomlNamed(words: string[], tool: Tool, folder: Folder): string[] {
  const isCopied = memoize((name: string) => {
    const tables = !isTomlPath(name) && folder.hasSectionFor(name, tool) ? folder.iniTables(name, tool) : [];
    return (
      tables.length > 0 &&
      isSameInToml({ tool, tables, tree: folder.treeOf(name, tool), fileName: name }, folder)
    );
  });
  const attached = new RegExp(String.raw`^(${tool.pluginFlag}=(?:\./)?)(.*)$`);
  return words.map((word, index) => {
    const [, start = '', name = ''] =
      (words[index - 1] === tool.pluginFlag ? /^(\.\/)?(.*)$/ : attached).exec(word) ?? [];
    return isCopied(name) ? start + tool.output : word;
  });
}

function samenessOf(value: Parsed): Sameness {
  if (value instanceof Unreadable) return 'unreadable';
  if (Array.isArray(value)) return 'list';
  return typeof value === 'string' ? 'text' : typeof value === 'boolean' ? 'boolean' : 'value';
}

function differenceOf(
  section: string,
  option: string,
  ini: ResolvedValue | undefined,
  toml: ResolvedValue | undefined,
): Difference {
  const [a, b] = [ini?.value, toml?.value];
  const items =
    Array.isArray(a) && Array.isArray(b) ? differingItems(a.map(showValue), b.map(showValue)) : [];
  const sideOf = (setting: ResolvedValue | undefined, own: string[] | undefined): Side | null =>
    setting ? { value: showValue(setting.value), line: setting.line, ...(own && { items: own }) } : null;
  return {
    section,
    option,
    reason: reasonFor(ini, toml),
    ini: sideOf(ini, items[0]),
    toml: sideOf(toml, items[1]),
  };
}

function reasonFor(ini: ResolvedValue | undefined, toml: ResolvedValue | undefined): string {
  if (!ini || !toml) return `the ${ini ? 'TOML' : 'INI'} does not set it`;
  if (toml.value instanceof Unreadable) return `in the TOML it must be ${toml.value.expected}`;
  if (ini.value instanceof Unreadable) return `in the INI it is not ${ini.value.expected}`;
  return ini.isOfUnknownType
    ? 'its type is not known, so only the same text counts as the same'
    : 'the values differ';
}

function showValue(value: Parsed): string {
  return value instanceof Unreadable ? value.text : typeof value === 'string' ? value : JSON.stringify(value);
}
