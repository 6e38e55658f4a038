import { extname } from 'node:path';
import { readTextIfAny, statIfAny } from './read';

/** Pants goes by the suffix. Other names keep all of theirs, so that `pants.ini.ci` and `pants.ci.ini` stay apart. */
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

/** Such as the `pants` launcher, which stands beside `pants.toml`. */
function isProgram(path: string): boolean {
  if (extname(path) !== '') return false;
  return Boolean((statIfAny(path)?.mode ?? 0) & 0o111) || Boolean(readTextIfAny(path)?.startsWith('#!'));
}
