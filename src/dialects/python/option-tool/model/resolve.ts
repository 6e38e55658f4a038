import type { TomlFile, TomlNode } from '../../../../toml/nodes';
import type { ResolvedOption } from '../../../../types';
import type { ToolIni, ProjectFiles } from '../../tools/model';
import { type ValueType, type Parsed, Unreadable } from '../../tools/value-type';
import {
  type OptionSpec,
  type ResolvedValue,
  type ToolConfig,
  type TypedTable,
  sectionsOfTables,
} from '../spec';

export function configOfIni(tool: OptionSpec, { tables, folder }: ToolIni): ToolConfig {
  const typed = tables.map(({ path, selectors, sections, entries }): TypedTable => {
    const settings = new Map<string, ResolvedValue>();
    for (const [name, { option, text }] of entries) {
      const type = tool.typeOf(path, name, folder);
      const line = option.lines[0].number;
      settings.set(name, { value: type.fromIni(text), line, isOfUnknownType: type.isUnknown });
    }
    return { path, selectors, line: sections[0]?.header.number ?? 1, settings };
  });
  return (tool.combine ?? sectionsOfTables)(typed);
}

export function configOfToml(
  tool: OptionSpec,
  { document, source }: TomlFile,
  folder: ProjectFiles,
): ToolConfig {
  const found = folder.about(tool.output, () => tool.tablesOfToml(document.root, source, tool.output));
  const typed = found.map(({ path, selectors, table }): TypedTable => {
    const settings = new Map<string, ResolvedValue>();
    for (const [name, node] of table.entries) {
      const type = tool.typeOf(path, name, folder);
      settings.set(name, { value: valueOf(node, type), line: source.lineAt(node.offset) });
    }
    return { path, selectors, line: source.lineAt(table.offset), settings };
  });
  return (tool.combine ?? sectionsOfTables)(typed);
}

/**
 * Converts a TOML value. An invalid value equals the INI's only if it is a string, because the tool may fail
 * differently on other types.
 */
function valueOf(node: TomlNode, type: ValueType): Parsed {
  const value = type.fromToml(node);
  return value instanceof Unreadable && node.kind !== 'string'
    ? new Unreadable(`${value.text} (a TOML ${node.kind})`, value.expected)
    : value;
}

export function listOptions(config: ToolConfig): ResolvedOption[] {
  return [...config].flatMap(([section, settings]) =>
    [...settings].flatMap(([option, { value, isDerived }]): ResolvedOption | [] => {
      if (isDerived) return [];
      return value instanceof Unreadable
        ? { section, option, value: value.text, inherited: false, problem: `it is not ${value.expected}` }
        : { section, option, value, inherited: false };
    }),
  );
}
