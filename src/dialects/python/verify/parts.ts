import { error, unlessRefused } from '../../../diagnostics/diagnostic';
import { isTomlPath } from '../../../files/paired-paths';
import type { IniSection } from '../../../ini/tree';
import { addProof, emptyProof } from '../../../proof';
import type { Proof } from '../../../types';
import { nearestName } from '../../../words';
import type { Verdict } from '../../dialect';
import type { Division } from '../tools/model';
import { withFlagsRenamed } from '../tools/passed-flags';
import type { Tool } from '../tools/tool';
import { Folder, type ToolSections } from './folder';

/** The sections that one INI holds for one tool. */
export interface Part extends ToolSections {
  /**
   * `live`: the tool reads this part. `copied`: the tool reads its TOML instead, which says the same. `outdated`: the
   * tool reads its TOML, which says something else. `dead`: the tool reads a third file, or finds nothing in this
   * one. `kept`: the tool reads this part, but none of its keys can move.
   */
  status: 'live' | 'copied' | 'outdated' | 'dead' | 'kept';
  /** True for an outdated part that shares so few options with the TOML that it was never a copy of it. */
  isUnrelated: boolean;
  /** Present if only some keys of the part may move. */
  division?: Division;
  /** The file that the tool reads. */
  chosen: string | undefined;
  /** All the tools that are known, which tell whose the file's other sections are. */
  allTools: Tool[];
  /** The sections whose values are commands. */
  commandSections: IniSection[];
}

export function partsOf(folder: Folder, fileName: string): Part[] {
  return folder
    .toolsIn(fileName)
    .filter((tool) => folder.hasSectionFor(fileName, tool))
    .map((tool) => {
      const sections = sectionsOf(folder, fileName, tool);
      const [model, ini] = [tool.loadModel(), { ...sections, folder }];
      const division = folder.about(fileName, () => model.divide?.(ini));
      const status = division?.hasWork === false ? 'kept' : statusOf(sections, folder);
      return {
        ...sections,
        status,
        isUnrelated: status === 'outdated' && sharesFewOptions(folder.compare(sections)),
        division,
        chosen: folder.filesReadBy(tool)[0],
        commandSections: model.commandSectionsOf?.(ini) ?? [],
        allTools: folder.tools.all,
      };
    });
}

function statusOf(sections: ToolSections, folder: Folder): Part['status'] {
  const read = folder.filesReadBy(sections.tool);
  if (sections.tables.length === 0) return 'dead';
  if (read.includes(sections.fileName)) return 'live';
  if (!read.includes(sections.tool.output)) return 'dead';
  return folder.hasSameInToml(sections) ? 'copied' : 'outdated';
}

/** An interrupted run may have deleted a file that a flag in the INI names, after renaming that flag in the TOML. */
function sectionsOf(folder: Folder, fileName: string, tool: Tool): ToolSections {
  const sections = {
    tool,
    fileName,
    tables: folder.iniTables(fileName, tool),
    tree: folder.treeOf(fileName, tool),
  };
  if (!folder.deletesIni || !tool.flags.option) return sections;
  const renamed = { ...sections, tables: withFlagsRenamed(sections.tables, tool, formerPartsOf(folder)) };
  return unlessRefused(() => folder.hasSameInToml(renamed)) ? renamed : sections;
}

/**
 * The files that may have lost a tool's settings to its TOML: the TOML has settings for the tool, and the file is
 * missing or has none.
 */
export function formerPartsOf(folder: Folder): Pick<Part, 'tool' | 'fileName'>[] {
  return folder.tools.all.flatMap((tool) => {
    const isFormer = (name: string): boolean =>
      !isTomlPath(name) && folder.tomlTables(tool).length > 0 && !folder.hasSectionFor(name, tool);
    return tool.files
      .filter((name) => unlessRefused(() => isFormer(name)))
      .map((fileName) => ({ tool, fileName }));
  });
}

/**
 * Whether each file has options that the other lacks, and at most half of all options are in both. Two names that
 * nearly match show a copy with a typo, however few options are shared.
 */
function sharesFewOptions({ options, differences }: Proof): boolean {
  const [onlyInIni = [], onlyInToml = []] = (['toml', 'ini'] as const).map((other) =>
    differences.filter((it) => !it[other]).map(({ option }) => option.toLowerCase().trim()),
  );
  if (onlyInIni.length === 0 || onlyInToml.length === 0) return false;
  if (onlyInIni.some((name) => onlyInToml.includes(name) || nearestName(name, onlyInToml))) return false;
  return (onlyInIni.length + onlyInToml.length) * 2 >= options.length + differences.length;
}

export function canMove({ status }: Part): boolean {
  return status === 'live' || status === 'copied';
}

export function hasCommands({ commandSections }: Part): boolean {
  return commandSections.length > 0;
}

/** Whether a check compares the part with the TOML. */
export function isChecked({ status, isUnrelated }: Part): boolean {
  return status !== 'dead' && status !== 'kept' && !isUnrelated;
}

/** The sections that a part's tables are made from, in the order of the file. */
export function readSectionsOf({ tables }: Part): IniSection[] {
  return tables.flatMap(({ sections }) => sections).sort((a, b) => a.header.number - b.header.number);
}

/** Compares some parts with the folder's TOML files. */
export function verifyParts(parts: Part[], folder: Folder): Verdict {
  const missing = parts.filter(({ tool }) => folder.tomlTables(tool).length === 0);
  const diagnostics = missing.map((part) => {
    const place = part.tree.source.placeAt(readSectionsOf(part)[0]?.header.offset ?? 0);
    return error(
      'toml-missing',
      `${part.tool.output} has no settings for ${part.tool.name}`,
      `Migrate it with "ini2toml ${folder.tools.defaults.includes(part.tool) ? '' : `--tools ${part.tool.packageName} `}${part.fileName}", or leave it out with --exclude.`,
      place,
    );
  });
  if (missing.length > 0) return { diagnostics };
  const proof = emptyProof();
  for (const part of parts) addProof(proof, folder.compare(part));
  return { proof, diagnostics };
}

/** A check skips the sections that no tool reads, unless the tool's TOML has taken their place. */
export function verifyFile(folder: Folder, fileName: string): Verdict {
  // A TOML that does not parse fails the check, even where the INI has nothing to compare.
  for (const { output } of folder.tools.chosen) folder.tomlFile(output);
  return verifyParts(partsOf(folder, fileName).filter(isChecked), folder);
}
