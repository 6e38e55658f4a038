// What the old releases of a tool, and of its plugins, cannot read.
import type { TextFile } from '../../../files/text-file';
import type { TomlTable } from '../../../toml/nodes';
import type { IniTable } from './ini-readers';

/** A release of a tool or of a plugin. */
export interface Release {
  /** As messages name the program, and as PyPI does. */
  name: string;
  packageName: string;
  version: string;
  /** The oldest Python that can install this release. Absent if no older Python could run the package at all. */
  needsPython?: string;
}

export interface ProjectSearch {
  /** The project's files that match a pattern which JavaScript and PCRE read alike. */
  search(pattern: string): TextFile[];
}

/** The facts about a project that decide whether an old fault affects it. */
export interface ProjectFacts extends ProjectSearch {
  requires(packageName: string): boolean;
}

/** One tool's settings, on their way from an INI into pyproject.toml. */
export interface Move {
  fileName: string;
  tables: IniTable[];
  tomlTables: { path: string[]; table: TomlTable }[];
  /** The whole of the new text. */
  toml: string;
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
  /** The package that the extra installs, and the package that it installed before `firstWithSoundToml`. */
  library: string;
  oldLibrary: string;
  /** A plugin that installs the extra, from this release on. */
  includedBy: Release;
  /** The releases before this one need the extra on every Python. */
  firstWithTomllib: Release;
}
