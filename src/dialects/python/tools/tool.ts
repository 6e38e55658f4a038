import { refuse } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import type { TextFile } from '../../../files/text-file';
import type { IniTree } from '../../../ini/tree';
import type { TomlTable } from '../../../toml/nodes';
import type { IniReader, IniTable } from './ini-readers';
import type { ValueType, Parsed } from './value-type';

export interface FoundTable {
  path: string[];
  modules?: string[];
  table: TomlTable;
}

export interface ResolvedValue {
  value: Parsed;
  line: number;
  isOfUnknownType?: true;
  /** Present for a fact about several options, such as their order, which is compared but not counted. */
  isDerived?: true;
}

/** A table of either format, with its values converted. */
export interface TypedTable {
  path: string[];
  modules?: string[];
  line: number;
  settings: Map<string, ResolvedValue>;
}

/** All that a tool takes from its file: the settings of each section, under the name of its TOML table. */
export type ToolConfig = Map<string, Map<string, ResolvedValue>>;

/** A release of a tool or of a plugin. */
export interface Release {
  /** As messages name the program, and as PyPI does. */
  name: string;
  packageName: string;
  version: string;
  /** The oldest Python that can install it. Absent where no older Python could run the package at all. */
  needsPython?: string;
}

export interface ProjectSearch {
  /** The project's files that match a pattern which JavaScript and PCRE read alike. */
  search(pattern: string): TextFile[];
}

/** What a fault may ask about the project around the config. */
export interface ProjectFacts extends ProjectSearch {
  requires(packageName: string): boolean;
}

/** One tool's settings, on their way from an INI into pyproject.toml. */
export interface Move {
  fileName: string;
  tables: IniTable[];
  tomlTables: FoundTable[];
  /** The whole of the new text. */
  pyproject: string;
  project: ProjectFacts;
}

/** Something that the releases before `fixedIn` do differently once the settings have moved. */
export interface OldFault {
  fixedIn: Release;
  /** Completes "an old release, which …". */
  fault: string;
  /** A way on that needs no newer release. */
  remedy?: string;
  affects(move: Move): boolean;
}

export interface TomlExtra {
  name: string;
  /** The package that the extra installs, and the one that it did before `firstWithSoundToml`. */
  library: string;
  oldLibrary: string;
  /** A plugin that installs the extra, from this release on. */
  includedBy: Release;
  /** The releases before this one need the extra on every Python. */
  firstWithTomllib: Release;
}

/** One program, and how it finds and reads its config. */
export interface Tool {
  /** As messages name it. */
  name: string;
  /** Its name on PyPI. */
  packageName: string;
  firstWithToml: Release;
  /** The releases before this one parse TOML with Python's `toml` library, which gets some valid files wrong. */
  firstWithSoundToml: Release;
  /** What else old releases of the tool, and of its plugins, get wrong about pyproject.toml. */
  oldFaults: OldFault[];
  /** Present if it needs an extra to read TOML on an old Python. */
  tomlExtra?: TomlExtra;
  /** It takes the first of these files that counts, and no other. */
  searchOrder: string[];
  reader: IniReader;
  /** The tables of pyproject.toml that it and its plugins read. */
  tomlPaths: string[][];
  /** What it does about a value that it cannot convert, and about an option that it does not know. */
  onBadValue: 'ignores it' | 'stops' | 'skips the file';
  onUnknownOption?: 'ignores it' | 'stops';
  /** Whether a section of a shared file is meant for it, whether or not it reads the section there. */
  isMeantFor(section: string): boolean;
  /** These two give nothing where the file does not count in its search. */
  tablesOfIni(tree: IniTree, fileName: string): IniTable[];
  tablesOfToml(root: TomlTable, source: Source): FoundTable[];
  /** `project` is absent for a text that is in no folder. */
  typeOf(path: string[], option: string, project?: ProjectSearch): ValueType;
  /** Absent where each table is simply a section. */
  combine?(tables: TypedTable[]): ToolConfig;
}

export function tableAt(root: TomlTable, path: string[], source: Source): TomlTable | undefined {
  let table = root;
  for (const [depth, name] of path.entries()) {
    const child = table.entries.get(name);
    if (!child) return undefined;
    if (child.kind !== 'table') {
      const header = path.slice(0, depth + 1).join('.');
      refuse(
        'toml-misread',
        `${header} is not a table`,
        `Write it as [${header}].`,
        source.placeAt(child.offset),
      );
    }
    table = child;
  }
  return table;
}

export function foundAt(root: TomlTable, path: string[], source: Source): FoundTable[] {
  const table = tableAt(root, path, source);
  return table ? [{ path, table }] : [];
}

export function sectionsOfTables(tables: TypedTable[]): ToolConfig {
  return new Map(tables.map(({ path, settings }) => [path.join('.'), settings]));
}
