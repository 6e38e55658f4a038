// All that ini2toml knows of one tool. Each tool's folder fills this in, and no other code names a tool.
import type { FileDiagnostic } from '../../../diagnostics/diagnostic';
import type { IniTree } from '../../../ini/tree';
import type { ToolFacts } from './facts';
import type { Model, ProjectFiles } from './model';
import type { Writer } from './writer';

export interface Tool extends ToolFacts {
  /** These are functions so that the code of a large tool is loaded only by the runs that need it. */
  loadModel(): Model;
  loadWriter(): Writer;
  /** What the tool would do differently once a folder has a file for the first time, such as a pyproject.toml. */
  newFileHarm?(name: string, neighbourhood: Neighbourhood): FileDiagnostic | undefined;
}

/** The tools that a run moves or checks, those that it takes without `--tools`, and all that it must not harm. */
export interface Toolset {
  chosen: Tool[];
  defaults: Tool[];
  all: Tool[];
  /** The tools that move out of one file, in place of the chosen ones. */
  inFile?: Map<string, Tool[]>;
}

/** A folder that is about to get a file, and what lies around it. */
export interface Neighbourhood {
  /** The folder itself, and then each one above it in its checkout. */
  folders: [string, ...string[]];
  files: ProjectFiles;
  /** The file with the tool's settings in the folder itself. */
  configName(): string | undefined;
  /** An INI of the folder, as the tool parses it. */
  treeOf(fileName: string): IniTree;
  /** Whether the tool takes settings from some file of a folder. */
  hasSettings(folder: string): boolean;
  /** The paths in a folder, at any depth, that match a pattern. */
  pathsIn(folder: string, pattern: RegExp): string[];
}
