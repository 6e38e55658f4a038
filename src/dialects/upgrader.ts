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
  /** The releases that the build root pins before and after the upgrade. */
  from: string | null;
  to: string;
  /** The root's config files, which are all migrated together. */
  inis: string[];
  /** Each file that changes, by its path. */
  rewrites: Map<string, Rewrite>;
  oldLines: Map<string, OldLines>;
  changes: FileChange[];
  /** The work that is left for a person. */
  diagnostics: FileDiagnostic[];
  /** Why the new release would not start. Unless forced, the root is then left as it is. */
  blockers: FileDiagnostic[];
  /** A later release that the user could have chosen, where they chose none. */
  furthest: string | undefined;
  /** The command to try afterwards, in `root`. */
  command: string;
}

export interface Upgrader {
  /** Upgrades a text that is in no build root. The text is refused if the new release would not start with it. */
  upgradeText(
    ini: string,
    settings: Settings,
  ): { upgrade: UpgradedText; oldLines: OldLines; diagnostics: Diagnostic[] };
  /** Errors for the TOML files that are not at the target, and cannot be upgraded because their INI is gone. */
  errorsWithoutIni(tomls: string[], settings: Settings, checkouts: Checkouts): FileDiagnostic[];
  /** Upgrades the build root of each INI. `read` gives the text of a config file, or refuses it. */
  upgradeRoots(
    inis: string[],
    settings: Settings,
    checkouts: Checkouts,
    read: (path: string) => string,
  ): Upgrade[];
}

/** Maps a place in an upgraded INI back to the file before the upgrade. A new line maps to the old line above it. */
export function atOldLine<Placed extends { line?: number; message?: string }>(
  placed: Placed,
  oldLines: OldLines,
): Placed {
  if (placed.line === undefined) return placed;
  const oldLineOf = (line: number): number => {
    let index = Math.min(line, oldLines.length) - 1;
    while (oldLines[index] === 0) index--;
    return oldLines[index] ?? 1;
  };
  // A message may name a second line of the same file, as that of a repeated option does.
  const message = placed.message?.replace(/(?<=\bon line )\d+/, (line) => String(oldLineOf(Number(line))));
  return { ...placed, line: oldLineOf(placed.line), ...(message !== undefined && { message }) };
}
