// The interface to a tool whose config cannot be converted one option at a time, because its formats differ in kind.
import type { FileDiagnostic } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import type { TextFile } from '../../../files/text-file';
import type { Line } from '../../../ini/lines';
import type { IniSection, IniTree } from '../../../ini/tree';
import type { TomlDocument } from '../../../toml/nodes';
import type { Diagnostic, Proof, ResolvedOption } from '../../../types';

export interface WholeConverter {
  compare(ini: WholeIni, toml: TomlText, proof: Proof): void;
  /** Gives the whole text of the tool's TOML file, which `compare` finds no difference in, or else refuses. */
  write(ini: WholeIni, layout: IniLayout, setting: Surroundings): Written;
  /** What keeps a project from running a TOML that is there already. */
  obstaclesTo(toml: TomlText, setting: Surroundings): FileDiagnostic[];
  listIni(ini: WholeIni): ResolvedOption[];
  listToml(toml: TomlText): ResolvedOption[];
}

export interface WholeIni {
  tree: IniTree;
  fileName: string;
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
}

export interface Pin {
  file: string;
  place: Pick<Diagnostic, 'line' | 'column' | 'sourceLine'>;
}

export interface Written {
  text: string;
  warnings: Diagnostic[];
  /** The reasons why the project would not run the TOML as it runs the INI. */
  obstacles: FileDiagnostic[];
}
