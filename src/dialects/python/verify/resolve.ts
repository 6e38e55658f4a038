import type { TomlNode } from '../../../toml/nodes';
import type { ResolvedOption } from '../../../types';
import type { IniTable } from '../tools/ini-readers';
import { type ValueType, type Parsed, Unreadable } from '../tools/value-type';
import { sectionsOfTables } from '../tools/tables';
import type { Tool, ToolConfig, TypedTable } from '../tools/tool';
import { Folder } from './folder';

export function configOfIni(tool: Tool, tables: IniTable[], folder: Folder): ToolConfig {
  const typed = tables.map(({ path, selectors, sections, entries }): TypedTable => {
    const settings = [...entries].map(([name, { option, text }]) => {
      const type = folder.typeOf(tool, path, name);
      return [
        name,
        { value: type.fromIni(text), line: option.lines[0].number, isOfUnknownType: type.isUnknown },
      ] as const;
    });
    return { path, selectors, line: sections[0]?.header.number ?? 1, settings: new Map(settings) };
  });
  return (tool.combine ?? sectionsOfTables)(typed);
}

export function configOfToml(tool: Tool, folder: Folder): ToolConfig {
  const { source } = folder.tomlFile(tool.output);
  const typed = folder.tomlTables(tool).map(({ path, selectors, table }): TypedTable => {
    const settings = [...table.entries].map(
      ([name, node]) =>
        [
          name,
          { value: valueOf(node, folder.typeOf(tool, path, name)), line: source.lineAt(node.offset) },
        ] as const,
    );
    return { path, selectors, line: source.lineAt(table.offset), settings: new Map(settings) };
  });
  return (tool.combine ?? sectionsOfTables)(typed);
}

/**
 * Only a string can carry over a text that the tool cannot read. On any other TOML value the tool may fail in another
 * way.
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
