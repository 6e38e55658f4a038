// The interface to a tool whose config cannot be converted one option at a time, because its formats differ in kind.
import type { FileDiagnostic } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import type { TextFile } from '../../../files/text-file';
import type { Line } from '../../../ini/lines';
import type { IniSection, IniTree } from '../../../ini/tree';
import type { TomlDocument } from '../../../toml/nodes';
import type { Diagnostic, Proof, ResolvedOption } from '../../../types';
import type { Release } from './release';

export interface WholeConverter {
  compare(ini: WholeIni, toml: TomlText): Proof;
  /** Present if only some of the tool's keys can move. */
  divide?(ini: WholeIni): Division;
  /** Gives the whole text of the tool's TOML file, or else refuses. `prove` has the verifier try a text. */
  write(ini: WholeIni, layout: IniLayout, setting: Surroundings, prove: Prove): Written;
  /** For a TOML that is there already, and says the same as the INI. */
  review(ini: WholeIni, toml: TomlText, setting: Surroundings): Findings;
  /** Whether the tool would start to build a package, if the folder got its first file of a package. */
  startsPackage?(config: WholeIni | TomlText): boolean;
  listIni(ini: WholeIni): ResolvedOption[];
  listToml(toml: TomlText): ResolvedOption[];
}

export type Prove = (toml: string) => Proof;

export interface WholeIni {
  tree: IniTree;
  fileName: string;
  folder: ProjectFiles;
}

/** The files around an INI, by their paths from its folder. */
export interface ProjectFiles {
  textOf(name: string): string | undefined;
  tomlFile(name: string): TomlText;
  /** The same files, with other texts for some. */
  with(texts: Map<string, string>): ProjectFiles;
  /** Runs work on one file, and has its refusal name that file. */
  about<Result>(name: string, work: () => Result): Result;
  isPinnedBefore(release: Release): boolean;
}

/** Which lines of a tool's sections move. */
export interface Division {
  hasWork: boolean;
  /** The numbers of the lines that stay in the INI. */
  kept: Set<number>;
  /** The comments that the TOML must have besides the INI's comment lines, such as those beside a value. */
  comments: string[];
}

export interface TomlText {
  source: Source;
  document: TomlDocument;
}

/** A section with the comments that are about it. */
export interface Span {
  section: IniSection;
  /** The comments right above the section's header. */
  above: Line[];
  /** The section's body, without the comments right above the next header. */
  body: IniSection['body'];
}

/** The lines of an INI that go into the tool's TOML. */
export interface IniLayout {
  preamble: Line[];
  spans: Span[];
}

/** The facts about a project that decide which releases of a tool it runs. */
export interface Surroundings {
  hasFile(name: string): boolean;
  /** The configs of the CI services that may run the tool. */
  ciFiles: TextFile[];
  /** The lines that hold the tool to a release before a version. */
  pinsBefore(version: string): Pin[];
  /** The lines of CI that run a Python before a version. */
  ciPythonsBefore(version: string): Pin[];
  /** The lines of pre-commit's configs that run a hook. */
  hooksNamed(id: string): Pin[];
  /** False if the run takes the moved sections out of the INI. */
  keepsIni: boolean;
}

export interface Pin {
  file: string;
  place: Pick<Diagnostic, 'line' | 'column' | 'sourceLine'>;
}

export interface Findings {
  warnings: Diagnostic[];
  /** The reasons why the project would not run the TOML as it runs the INI. */
  obstacles: FileDiagnostic[];
  /** Such a reason that holds as soon as the TOML is written. */
  harm?: FileDiagnostic;
}

export interface Written extends Findings {
  text: string;
  /** For a file that is extended: the number that each line had before. A new line has 0. */
  oldLines?: number[];
}
