import { error, unlessRefused } from '../../../diagnostics/diagnostic';
import { isTomlPath } from '../../../files/paired-paths';
import type { IniSection, IniTree } from '../../../ini/tree';
import { emptyProof } from '../../../proof';
import type { Proof } from '../../../types';
import type { Verdict } from '../../dialect';
import type { IniTable } from '../tools/ini-readers';
import type { Tool } from '../tools/tool';
import type { ValueType } from '../tools/value-type';
import type { Division } from '../tools/whole-converter';
import { compareWithToml, isSameInToml } from './compare';
import { Folder } from './folder';
import { withFlagsRenamed } from './passed-flags';

/** The sections that one INI holds for one tool. */
export interface Part {
  tool: Tool;
  fileName: string;
  tree: IniTree;
  /** Empty where the tool would take nothing from this file, even if it came first. */
  tables: IniTable[];
  /**
   * `live`: the tool reads this part. `copied`: the tool reads its TOML instead, which says the same. `outdated`: the
   * tool reads its TOML, which says something else. `dead`: the tool reads a third file, or finds nothing in this
   * one. `kept`: the tool reads this part, but none of its keys can move.
   */
  standing: 'live' | 'copied' | 'outdated' | 'dead' | 'kept';
  /** True for an outdated part that shares so few options with the TOML that it was never a copy of it. */
  isUnrelated: boolean;
  /** Present if only some keys of the part may move. */
  division?: Division;
  /** The file that the tool reads. */
  chosen: string | undefined;
  /** All the tools that are known, which tell whose the file's other sections are. */
  allTools: Tool[];
  typeOf(path: string[], option: string): ValueType;
}

export function partsOf(folder: Folder, fileName: string): Part[] {
  return folder
    .toolsIn(fileName)
    .filter((tool) => folder.hasSectionFor(fileName, tool))
    .map((tool) => {
      const tables = tablesOf(folder, fileName, tool);
      const tree = folder.treeOf(fileName, tool);
      const read = folder.filesReadBy(tool);
      const [chosen] = read;
      let standing: Part['standing'] =
        read.includes(fileName) && (tables.length > 0 || !tool.ownsSharedFile) ? 'live' : 'dead';
      if (standing === 'dead' && read.includes(tool.output) && tables.length > 0)
        standing = isSameInToml({ tool, tables, tree, fileName }, folder) ? 'copied' : 'outdated';
      const division = tool.whyKeysStay
        ? folder.about(fileName, () => tool.loadConverter?.().divide?.({ tree, fileName, folder }))
        : undefined;
      if (division?.hasWork === false) standing = 'kept';
      const typeOf: Part['typeOf'] = (path, option) => folder.typeOf(tool, path, option);
      return {
        tool,
        fileName,
        tree,
        tables,
        standing,
        isUnrelated:
          standing === 'outdated' &&
          sharesFewOptions(compareWithToml({ tool, tables, tree, fileName }, folder)),
        division,
        chosen,
        typeOf,
        allTools: folder.tools.all,
      };
    });
}

/** An interrupted run may have deleted a file that a flag in the INI names, after renaming that flag in the TOML. */
function tablesOf(folder: Folder, fileName: string, tool: Tool): IniTable[] {
  const tables = folder.iniTables(fileName, tool);
  if (!folder.deletesIni || !tool.flagsOption) return tables;
  const tree = folder.treeOf(fileName, tool);
  const renamed = withFlagsRenamed({ tool, tables, tree, fileName }, formerPartsOf(folder));
  return unlessRefused(() => isSameInToml(renamed, folder)) ? renamed.tables : tables;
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

/** Whether each file has options that the other lacks, and at most half of all options are in both. */
function sharesFewOptions({ options, differences }: Proof): boolean {
  const onlyInIni = differences.filter(({ toml }) => !toml).length;
  const onlyInToml = differences.filter(({ ini }) => !ini).length;
  return (
    onlyInIni > 0 && onlyInToml > 0 && (onlyInIni + onlyInToml) * 2 >= options.length + differences.length
  );
}

export function canMove({ standing }: Part): boolean {
  return standing === 'live' || standing === 'copied';
}

/** Whether a check compares the part with the TOML. */
export function isChecked({ standing, isUnrelated }: Part): boolean {
  return standing !== 'dead' && standing !== 'kept' && !isUnrelated;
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
      `Migrate it with "ini2toml ${part.tool.loadConverter ? `--tools ${part.tool.packageName} ` : ''}${part.fileName}", or leave it out with --exclude.`,
      place,
    );
  });
  if (missing.length > 0) return { diagnostics };
  const proof = emptyProof();
  for (const part of parts) compareWithToml(part, folder, proof);
  return { proof, diagnostics };
}

/** A check skips the sections that no tool reads, unless the tool's TOML has taken their place. */
export function verifyFile(folder: Folder, fileName: string): Verdict {
  // A TOML that does not parse fails the check, even where the INI has nothing to compare.
  for (const { output } of folder.tools.chosen) folder.tomlFile(output);
  return verifyParts(partsOf(folder, fileName).filter(isChecked), folder);
}
