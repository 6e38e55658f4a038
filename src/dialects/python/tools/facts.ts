// The plain facts about a tool: where it looks for its config, and how a repository installs and runs it.
import type { Source } from '../../../diagnostics/source';
import type { IniTree } from '../../../ini/tree';
import type { TomlTable } from '../../../toml/nodes';
import type { IniReader, IniTable } from './ini-readers';
import type { Release, TomlExtra } from './release';

export interface ToolFacts {
  /** The tool's name in messages, such as coverage.py. */
  name: string;
  /** Its name on PyPI, which is also its name for `--tools`. */
  packageName: string;
  /** The files that the tool looks for, in its order. It reads only the first with settings, unless it `merges` them. */
  files: string[];
  merges?: true;
  /** The tool takes these files even if they have no settings for it, so they hide every later file in `files`. */
  countsIfEmpty: string[];
  /** The file that the tool's settings move into, and the tables in that file that the tool and its plugins read. */
  output: string;
  tomlPaths: string[][];
  reader: IniReader;
  /** Whether a section of a shared file is meant for the tool, whether or not the tool reads it there. */
  isMeantFor(section: string): boolean;
  /** The sections that the tool's own file has without a prefix, such as `[run]`. */
  ownSections: string[];
  /** True if the tool's own file may have a section of any name, for a plugin. */
  allowsAnySection?: true;
  /** The sections of plugins that follow the tool to whichever file it takes. */
  pluginSections?: RegExp;
  /** Empty if the tool would skip this file and try the next one. `isTaken` tells the sections of other programs. */
  tablesOfIni(tree: IniTree, fileName: string, isTaken: (section: string) => boolean): IniTable[];
  /** Empty if the tool would skip this file and try the next one. */
  tablesOfToml(root: TomlTable, source: Source, fileName: string): FoundTable[];
  /** The places in TOML files where the tool accepts a whole INI as a string, by the name of the file. */
  iniStrings?: Record<string, string[]>;
  /** What the report says of the tool's sections that are still in an INI after the tool has moved. */
  leftoverReason: string;

  firstWithToml: Release;
  /** The releases before this one parse TOML with Python's `toml` library, which gets some valid files wrong. */
  firstWithSoundToml?: Release;
  /** The plugins whose pins matter to the writer. */
  plugins?: string[];
  /** Present if the tool needs an extra, such as `coverage[toml]`, to read TOML on an old Python. */
  tomlExtra?: TomlExtra;
  /** The words that start the tool in a command, in lower case. */
  programs: RegExp;
  flags: ToolFlags;
  /**
   * Patterns for the placeholder of the project's folder in the tool's commands, and for the folders that the tool
   * creates.
   */
  projectFolder?: RegExp;
  workFolders?: RegExp;
  /** Matches a line that hands the file to another program which reads the tool's sections, such as a version. */
  otherReaders?: RegExp;
  /** Matches the tool's way to take a value from any section of its file. The first group is the section. */
  sectionReference?: RegExp;
  /** The name under which Super-Linter and MegaLinter look for its config. */
  linterFile?: string;
}

/** The flags and variables that hand the tool a file. */
export interface ToolFlags {
  own?: RegExp;
  /** A flag such as `-c`, which counts only in the tool's own command. */
  common?: string[];
  iniOnly?: { flag: string; remedy: string };
  /** The flag that hands the tool its file from the `option` of another tool, such as `--cov-config`. */
  inPlugin?: string;
  /** The option that holds flags for the tool's own command line, such as `addopts`. */
  option?: string;
  /** True if the tool also reads its `ownSections` from a shared file when a command hands it that file. */
  widenReading?: true;
}

export interface FoundTable {
  path: string[];
  /** For a member of an array of tables: the things that it applies to, such as the module patterns of an override. */
  selectors?: string[];
  table: TomlTable;
}
