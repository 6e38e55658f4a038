// Describes a tool that has the same options in both formats. `optionTool` builds its model and writer from this.

import type { Line } from '../../../ini/lines';
import type { OutputLine } from '../../../toml/output';
import type { DiagnosticCode } from '../../../types';
import type { ToolFacts, FoundTable } from '../tools/facts';
import type { IniTable } from '../tools/ini-readers';
import type { ProjectSearch, Release } from '../tools/release';
import type { Tool } from '../tools/tool';
import type { ValueType, Parsed } from '../tools/value-type';

export interface OptionSpec extends Omit<ToolFacts, 'leftoverReason' | 'plugins'>, Pick<Tool, 'newFileHarm'> {
  typeOf(path: string[], option: string, project?: ProjectSearch): ValueType;
  /** The release that the types are taken from. */
  typesFrom: string;
  /** What the tool does about a value that it cannot convert, and about an option that it does not know. */
  onBadValue: 'ignores it' | 'stops' | 'skips the file';
  onUnknownOption?: 'ignores it' | 'stops';
  /** Combines the tables into the tool's config. Without this, each table is one section of the config. */
  combine?(tables: TypedTable[]): ToolConfig;
  /** Whether a section of the config has no effect, so that the TOML may leave it out. */
  isIdle?(section: string): boolean;
  /** The ways in which old releases of the tool, and of its plugins, misread the TOML. */
  oldFaults?: OldFault[];
  /** Adds lines around a table, or joins or omits tables, where a header and its options are not enough. */
  layOut?(tables: IniTable[], mayJoin: MayJoin): Map<IniTable, TableLayout>;
  /** Warns of a section that probably does not do what its author meant. */
  warnOfTables?(tables: IniTable[], warn: Warn): void;
  /** Explains why the tool ignores a known option in this table, and what to do about that. */
  whyMisplaced?(table: IniTable, option: string): { message: string; hint: string } | undefined;
}

/** Something that the releases before `fixedIn` do differently once the settings have moved. */
export interface OldFault {
  fixedIn: Release;
  /** Completes "an older release …". */
  fault: string;
  /** A way on that needs no newer release. */
  remedy?: string;
  affects(move: Move): boolean;
}

/** One tool's settings before and after the migration, from which an `OldFault` judges whether it applies. */
export interface Move {
  fileName: string;
  tables: IniTable[];
  tomlTables: FoundTable[];
  /** The new text of the whole TOML file. */
  toml: string;
  project: ProjectSearch & { requires(packageName: string): boolean };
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

export type Warn = (code: DiagnosticCode, at: Line, message: string, hint: string) => void;

export function sectionsOfTables(tables: TypedTable[]): ToolConfig {
  return new Map(tables.map(({ path, settings }) => [path.join('.'), settings]));
}
