import { extname } from 'node:path';
import type { FileLayout } from './layout';
import { readTextIfAny, statIfAny } from './read';

/**
 * Pants chooses its parser by the suffix. Only a final `.ini` is dropped, so that `pants.ini.ci` and
 * `pants.ci.ini` get different names.
 */
export function tomlPathOf(iniPath: string): string {
  return `${iniPath.replace(/\.ini$/i, '')}.toml`;
}

export function isTomlPath(path: string): boolean {
  return path.endsWith('.toml');
}

/** The paths that a TOML can have been migrated from. */
export function iniCandidatesOf(tomlPath: string): string[] {
  const stem = tomlPath.slice(0, -'.toml'.length);
  return [`${stem}.ini`, `${stem}.INI`, stem].filter((path) => tomlPathOf(path) === tomlPath);
}

/** The INI that a TOML was migrated from, if it is still there. */
export function iniPathOf(tomlPath: string): string | undefined {
  return iniCandidatesOf(tomlPath).find((path) => statIfAny(path)?.isFile() && !isProgram(path));
}

/** A file with no suffix may be a script, such as the `pants` launcher, which is not the INI of `pants.toml`. */
function isProgram(path: string): boolean {
  if (extname(path) !== '') return false;
  return Boolean((statIfAny(path)?.mode ?? 0) & 0o111) || Boolean(readTextIfAny(path)?.startsWith('#!'));
}

/** Each INI has a TOML of its own beside it. */
export const PAIRED: FileLayout = {
  sharesOutput: false,
  outputOf: tomlPathOf,
  candidatesOf: iniCandidatesOf,
  inputsOf: (toml) => [iniPathOf(toml) ?? []].flat(),
};
