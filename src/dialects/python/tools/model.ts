// A tool's model says what the tool reads from each format. The proof rests on it alone, so it imports no writer.
import type { IniSection, IniTree } from '../../../ini/tree';
import type { TomlFile } from '../../../toml/nodes';
import type { Proof, ResolvedOption } from '../../../types';
import type { IniTable } from './ini-readers';
import type { ProjectSearch, Release } from './release';

export interface Model {
  compare(ini: ToolIni, toml: TomlFile): Proof;
  listIni(ini: ToolIni): ResolvedOption[];
  listToml(toml: TomlFile, folder: ProjectFiles): ResolvedOption[];
  /** Without this, all the lines of the tool's sections move. */
  divide?(ini: ToolIni): Division;
  /** The arrays that a move may change in the tool's TOML. Every other value that the file had must stay. */
  extendedArrays?: string[][];
  /** For the gate: refuses what `compare` cannot see, by comparing the final TOML with the one in the INI's folder. */
  checkMove?(ini: ToolIni, toml: TomlFile): void;
  /** The sections whose values are commands, which may hand a file to another tool. */
  commandSectionsOf?(ini: ToolIni): IniSection[];
  /** Whether most of the options are known to the tool. That tells whose config a text is when it has no file name. */
  knowsMostOptions?(ini: ToolIni): boolean;
}

/** The sections that one INI has for a tool, with the files around that INI. */
export interface ToolIni {
  tree: IniTree;
  fileName: string;
  tables: IniTable[];
  folder: ProjectFiles;
}

/** The files around an INI, by their paths from its folder. */
export interface ProjectFiles extends ProjectSearch {
  textOf(name: string): string | undefined;
  /** With `text`, that is parsed in place of the file's own text. */
  tomlFile(name: string, text?: string): TomlFile;
  /** Runs work on one file, and has its refusal name that file. */
  about<Result>(name: string, work: () => Result): Result;
  isPinnedBefore(release: Release): boolean;
  /** The words of a command line, with the TOML in place of each INI that gives a tool the same settings. */
  withTomlsPassed(words: string[]): string[];
  /** Makes a costly proof once. A writer asks for it while it chooses spellings, and the finished file needs it again. */
  proveOnce(tree: IniTree, toml: TomlFile, prove: () => Proof): Proof;
}

/** Which lines of a tool's sections move. */
export interface Division {
  hasWork: boolean;
  /** The numbers of the lines that stay in the INI. */
  kept: Set<number>;
  /** The comments that the TOML must have besides the INI's comment lines, such as those beside a value. */
  comments: string[];
}
