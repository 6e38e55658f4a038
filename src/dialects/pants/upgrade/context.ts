import type { FileDiagnostic } from '../../../diagnostics/diagnostic';
import type { Diagnostic } from '../../../types';
import type { FileChange } from '../../upgrader';
import type { Config } from '../resolve/config';
import { Backends } from '../target/backends';
import { Catalogue } from '../target/catalogue';
import { IniEditor } from './editor';
import type { Records } from './records';
import type { RootFiles } from './root-files';

/** What the steps of one build root's upgrade share. */
export interface UpgradeContext {
  /** The release that is pinned today, if any, and the release to pin. */
  from: string | undefined;
  to: string;
  catalogue: Catalogue;
  backends: Backends;
  records: Records;
  usage: BuildUsage;
  files: RootFiles | undefined;
  /** The source of a backend package that is in the repository. Nothing if it is not found there. */
  sourceOf(backend: string): string | undefined;
}

/**
 * The symbols and folders that the BUILD files of a build root use. Both lists are empty for a config that is in no
 * build root.
 */
export interface BuildUsage {
  /** The target's symbols that the BUILD files call, and `import` if any of the files imports a module. */
  symbols: string[];
  /** The folders that hold a BUILD file, relative to the build root. */
  folders: string[];
}

/** A config file that is being upgraded, with the context of its build root. */
export interface UpgradedFile extends UpgradeContext {
  editor: IniEditor;
  isMain: boolean;
  /**
   * The main file that this overlay is read on top of. Absent for a main file, and for a file that is in no build
   * root.
   */
  main: Config | undefined;
  diagnostics: Diagnostic[];
  blockers: Diagnostic[];
}

/** A script or a BUILD file after the upgrade. */
export interface RewrittenText {
  text: string;
  changes: FileChange[];
  /** The lines that the target cannot read, and that only a person can change. */
  diagnostics: FileDiagnostic[];
}

/** The configs that Pants reads together with this file, the main file first. */
export function stackOf({ main, editor }: UpgradedFile): Config[] {
  return main ? [main, editor.config()] : [editor.config()];
}
