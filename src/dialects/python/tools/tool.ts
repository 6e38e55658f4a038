// All that the program knows of one tool. Each tool's folder fills this in, and no other code names a tool.
import type { FileDiagnostic } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import type { Line } from '../../../ini/lines';
import type { IniTree } from '../../../ini/tree';
import type { TomlTable } from '../../../toml/nodes';
import type { OutputLine } from '../../../toml/output';
import type { DiagnosticCode } from '../../../types';
import type { IniReader, IniTable } from './ini-readers';
import type { OldFault, ProjectSearch, Release, TomlExtra } from './release';
import type { Parsed, ValueType } from './value-type';
import type { WholeConverter } from './whole-converter';

export type Tool = OptionTool | WholeTool;

/** A tool that has the same options in both formats, so that each option is converted and compared by its type. */
export interface OptionTool extends ToolReading, OptionReading, ToolWriting, ToolSurroundings {
  loadConverter?: undefined;
}

/** A tool whose formats differ in kind. Its own converter gives the whole text of its TOML file, and compares it. */
export interface WholeTool
  extends
    ToolReading,
    Partial<OptionReading>,
    Partial<Omit<ToolWriting, 'ownSections'>>,
    Pick<ToolWriting, 'ownSections'>,
    ToolSurroundings {
  loadConverter(): WholeConverter;
}

/** The tools that a run moves or checks, and all that it must not harm. */
export interface Toolset {
  chosen: Tool[];
  all: Tool[];
  /** The tools that move out of one file, in place of the chosen ones. */
  inFile?: Map<string, Tool[]>;
}

/** How a tool finds and reads its config. The proof rests on this part alone. */
export interface ToolReading {
  /** The tool's name in messages, such as coverage.py. */
  name: string;
  /** Its name on PyPI, which is also its name for `--tools`. */
  packageName: string;
  /**
   * The files that the tool looks for, in its order. It reads only the first file that has settings for it, unless it
   * `merges` them.
   */
  files: string[];
  merges?: true;
  /** A shared file that the tool takes whenever it exists, so that the file must go before the TOML counts. */
  ownsSharedFile?: string;
  /** A TOML file among `files` that is not the output, and counts only if it has a table. That table may hold a whole INI under `iniKey`. */
  otherTable?: { file: string; path: string[]; iniKey: string };
  /** The file that the tool's settings move into, and the tables in that file that the tool and its plugins read. */
  output: string;
  tomlPaths: string[][];
  reader: IniReader;
  /** Whether a section of a shared file is meant for the tool, whether or not the tool reads it there. */
  isMeantFor(section: string): boolean;
  /** Empty if the tool would skip this file and try the next one. */
  tablesOfIni(tree: IniTree, fileName: string): IniTable[];
  /** Empty if the tool would skip this file and try the next one. */
  tablesOfToml(root: TomlTable, source: Source): FoundTable[];
}

/** How a tool converts the values of its options. */
export interface OptionReading {
  /** What the tool does about a value that it cannot convert, and about an option that it does not know. */
  onBadValue: 'ignores it' | 'stops' | 'skips the file';
  onUnknownOption?: 'ignores it' | 'stops';
  /** `project` is absent for a text that is in no folder. */
  typeOf(path: string[], option: string, project?: ProjectSearch): ValueType;
  /** Combines the tables into the tool's config. Without this, each table is one section of the config. */
  combine?(tables: TypedTable[]): ToolConfig;
  /** Whether a section of the config has no effect, so that the TOML may leave it out. */
  isIdle?(section: string): boolean;
  /** The option that holds flags for the tool's own command line, such as pytest's `addopts`. */
  flagsOption?: string;
  /** The flag that hands this tool its file from the `flagsOption` of another tool, such as `--cov-config`. */
  pluginFlag?: string;
}

/** What the rewriter needs beyond a table for each section. */
export interface ToolWriting {
  /** The release that the types of its options are taken from. */
  typesFrom: string;
  /**
   * The sections that the tool's own file has without a prefix, such as `[run]`. They show which tool a nameless text
   * is for.
   */
  ownSections: string[];
  /** For tables that need more than a header and options. */
  layOut?(tables: IniTable[], mayJoin: MayJoin): Map<IniTable, TableLayout>;
  /** Warns where whole tables say something other than their author probably meant. */
  warnOfTables?(tables: IniTable[], tell: Tell): void;
  /** For an option that the tool does not read in this table: the cause, and what to do. */
  whyMisplaced?(table: IniTable, option: string): { message: string; hint: string } | undefined;
  /** True if the tool's own file may have a section of any name, for a plugin. */
  allowsAnySection?: true;
  /** The sections of plugins that follow the tool to whichever file it takes. */
  pluginSections?: RegExp;
}

/** How a repository installs the tool, hands it a file, and depends on its search. */
export interface ToolSurroundings {
  firstWithToml: Release;
  /** The releases before this one parse TOML with Python's `toml` library, which gets some valid files wrong. */
  firstWithSoundToml?: Release;
  /** The other ways in which old releases of the tool, and of its plugins, misread the TOML. */
  oldFaults?: OldFault[];
  /** Present if the tool needs an extra, such as `coverage[toml]`, to read TOML on an old Python. */
  tomlExtra?: TomlExtra;
  /** The words that start the tool in a command, in lower case. */
  programs: RegExp;
  /**
   * The flags and variables that hand the tool a file. A `common` flag, such as `-c`, counts only in the tool's own
   * command.
   */
  flags: { own?: RegExp; common?: string[]; iniOnly?: { flag: string; remedy: string } };
  /** True if its settings are commands, which may hand a file to another tool. */
  holdsCommands?: true;
  /**
   * Present if other programs commonly read the tool's sections, as they do a package's metadata. It matches a line
   * that hands the file to such a program.
   */
  otherReaders?: RegExp;
  /** Why some of the tool's keys may be left in the INI. Absent if all of them always move. */
  whyKeysStay?: string;
  /** True if the tool also reads its `ownSections` from a shared file when a command hands it that file. */
  readsMoreWhenHanded?: true;
  /** The name under which Super-Linter and MegaLinter look for its config. */
  linterFile?: string;
  /** What the tool would do differently once a folder has its first pyproject.toml, even one without its table. */
  newFileHarm?(neighbourhood: Neighbourhood): FileDiagnostic | undefined;
}

export interface FoundTable {
  path: string[];
  /** For a member of an array of tables: the things that it applies to, such as the module patterns of an override. */
  selectors?: string[];
  table: TomlTable;
}

export interface ResolvedValue {
  value: Parsed;
  line: number;
  isOfUnknownType?: true;
  /** True for a made-up setting, such as the order of some tables. It is compared, but left out of the count of options. */
  isDerived?: true;
}

/** A table of either format, with its values converted. */
export interface TypedTable {
  path: string[];
  selectors?: string[];
  line: number;
  settings: Map<string, ResolvedValue>;
}

/** All that a tool takes from its file: the settings of each section, under the name of its TOML table. */
export type ToolConfig = Map<string, Map<string, ResolvedValue>>;

/** Whether two tables have the same settings, and their sections stand one after the other with no comment. */
export type MayJoin = (first: IniTable, second: IniTable) => boolean;

export interface TableLayout {
  /** True if the table is not written, because the table before it stands for both. */
  isJoined?: boolean;
  /** Present if the table is not written. Its section then becomes a comment, under this sentence. */
  whyLeftOut?: string;
  /** Lines to write above the table, and right under its header. */
  before: OutputLine[];
  opening: OutputLine[];
}

export type Tell = (code: DiagnosticCode, at: Line, message: string, hint: string) => void;

/** A folder that is about to get its first pyproject.toml, and what lies around it. */
export interface Neighbourhood {
  /** The folder itself, and then each one above it in its checkout. */
  folders: [string, ...string[]];
  /** Whether the tool takes settings from some file of a folder. */
  hasSettings(folder: string): boolean;
  /** The paths in a folder, at any depth, that match a pattern. */
  pathsIn(folder: string, pattern: RegExp): string[];
  /** Whether a pin keeps the project before a release. */
  isPinnedBefore(release: Release): boolean;
}
