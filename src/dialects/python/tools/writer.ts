// A tool's writer gives the edits that move its settings into TOML, and the releases that those need.
import type { FileDiagnostic, Place } from '../../../diagnostics/diagnostic';
import type { TextFile } from '../../../files/text-file';
import type { TomlEdit } from '../../../toml/edit';
import type { Diagnostic } from '../../../types';
import type { PythonVersion } from '../target/pythons';
import type { ToolFacts } from './facts';
import type { ToolIni, ProjectFiles } from './model';
import type { Release } from './release';
import type { IniLayout } from './spans';

export interface Writer {
  /** Refuses if no spelling can be proved. */
  write(ini: ToolIni, layout: IniLayout, project: Project): Written;
  /** Finds the same as `write` does, for an existing TOML that already matches the INI. */
  review(ini: ToolIni, project: Project): Findings;
}

/** The facts about a project, and about the run, that a writer may ask for. */
export interface Project {
  /** Whether the folder has a file, or gets it in this run. */
  hasFile(name: string): boolean;
  requires(packageName: string): boolean;
  /** The configs of the CI services that may run the tool, and the Pythons that those name. */
  ciFiles(): TextFile[];
  ciPythons(): PythonVersion[];
  /** Whether the releases that the project runs meet some needs. */
  meets(needs: Need[]): boolean;
  /** Whether some tool of the project parses pyproject.toml, all of it, with Python's faulty `toml` library. */
  usesTomlLibrary: boolean;
  /** False if the run takes the moved sections out of the INI. */
  keepsIni: boolean;
  /** The files that other tools move out of in this run, so that a flag which names one can follow. */
  movingOut: { tool: ToolFacts; fileName: string }[];
}

export interface Findings {
  /**
   * The releases that the TOML needs. This takes the finished folder, since an old release may fail on any table in the
   * file.
   */
  needsOf(result: Result): Need[];
  warnings: Diagnostic[];
  /** The reasons, other than a release, why the project would not run the TOML as it runs the INI. */
  obstacles: FileDiagnostic[];
  /** An obstacle that does its damage as soon as the TOML is written, even if the INI is kept. */
  harm?: FileDiagnostic;
}

export interface Written extends Findings {
  /** The edits to the tool's output file. */
  edits: TomlEdit[];
}

export interface Result {
  folder: ProjectFiles;
  /** For each line of the tool's output, its number before the run. A new line has 0. */
  oldLines: number[];
  /** True if the tool turns to the TOML as soon as that is written, even while the INI is there. */
  takesEffectAtOnce: boolean;
}

/** A release that a project must run, or a later one. */
export interface Need {
  release: Release;
  /** Completes "an older release …". */
  fault: string;
  /** A way on that needs no newer release. */
  remedy?: string;
  /** True if an older release does harm as soon as the TOML is written, and not only once the INI is gone. */
  isImmediate?: boolean;
  /** The Pythons that run the tool, and what to do about an old one. Without this, the project's oldest Python does. */
  runsOn?: { pythons: PythonVersion[]; remedy: string; ignoresPins?: true };
  /** If present, this line of the INI is reported, and not the line that pins the old release. */
  place?: Place;
}
