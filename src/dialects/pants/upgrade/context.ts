import type { Diagnostic } from '../../../types';
import type { Config } from '../resolve/config';
import { Backends } from '../target/backends';
import { Catalogue } from '../target/catalogue';
import { IniEditor } from './editor';
import { Records } from './records';

/** What the steps of one build root's upgrade share. */
export interface UpgradeContext {
  /** The release that is pinned today, if one is, and the one to pin. */
  from: string | undefined;
  to: string;
  catalogue: Catalogue;
  backends: Backends;
  records: Records;
  usage: BuildUsage;
  /** The source of a backend package that is in the repository. Nothing if it is not found there. */
  sourceOf(backend: string): string | undefined;
}

/** What the BUILD files of a build root use. Both lists are empty for a config that stands alone. */
export interface BuildUsage {
  /** The target's symbols that they call, and `import` if one of them imports a module. */
  symbols: string[];
  /** Those that hold one, from the build root. */
  folders: string[];
}

/** A config file that is being upgraded. */
export interface UpgradedFile {
  editor: IniEditor;
  /** The main file that it is read on top of. Nothing for a main file, or for one that stands alone. */
  main: Config | undefined;
  diagnostics: Diagnostic[];
  blockers: Diagnostic[];
}

/** The files that Pants reads where it reads this one, the main file first. */
export function stackOf({ main, editor }: UpgradedFile): Config[] {
  return main ? [main, editor.config()] : [editor.config()];
}
