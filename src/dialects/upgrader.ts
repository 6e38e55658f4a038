import type { FileDiagnostic } from '../diagnostics/diagnostic';
import { Checkouts } from '../files/checkouts';
import type { Rewrite } from '../files/edits';
import type { Diagnostic, UpgradeChange, UpgradedText } from '../types';
import type { Settings } from './settings';

/** For each line of an upgraded INI, its number in the file as it was. A new line has 0. */
export type OldLines = number[];

export interface FileChange extends UpgradeChange {
  file: string;
}

/** What `--upgrade` makes of one build root, or of a file that is in none. Every path is absolute. */
export interface Upgrade {
  root: string;
  /** The releases that it pins before and after. */
  from: string | null;
  to: string;
  /** Its config files, which are all migrated with it. */
  inis: string[];
  /** Each file that changes, by its path. */
  rewrites: Map<string, Rewrite>;
  oldLines: Map<string, OldLines>;
  changes: FileChange[];
  /** What only a person can do. */
  diagnostics: FileDiagnostic[];
  /** Why the new release would not start. Unless forced, the root is then left as it is. */
  blockers: FileDiagnostic[];
  /** A later release that the user could have chosen, where they chose none. */
  furthest: string | undefined;
  /** The command to try afterwards, in `root`. */
  command: string;
}

export interface Upgrader {
  /** For a text that stands alone. It is refused where the new release would not start. */
  upgradeText(
    ini: string,
    settings: Settings,
  ): { upgrade: UpgradedText; oldLines: OldLines; diagnostics: Diagnostic[] };
  /** For the TOML files whose INI is gone: why those that are not at the target cannot be taken there. */
  errorsWithoutIni(tomls: string[], settings: Settings, checkouts: Checkouts): FileDiagnostic[];
  /** Upgrades the build root of each INI. `read` gives the text of a config file, or refuses it. */
  upgradeRoots(
    inis: string[],
    settings: Settings,
    checkouts: Checkouts,
    read: (path: string) => string,
  ): Upgrade[];
}

/** Moves a place in an upgraded INI to the file as it was. A new line stands for the old one above it. */
export function atOldLine<Placed extends { line?: number }>(placed: Placed, oldLines: OldLines): Placed {
  if (placed.line === undefined) return placed;
  let index = Math.min(placed.line, oldLines.length) - 1;
  while (oldLines[index] === 0) index--;
  return { ...placed, line: oldLines[index] ?? 1 };
}
