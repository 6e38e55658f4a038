import { statIfAny } from './read';

/** Pants goes by the suffix. Other names keep all of theirs, so that `pants.ini.ci` and `pants.ci.ini` stay apart. */
export function tomlPathOf(iniPath: string): string {
  return `${iniPath.replace(/\.ini$/i, '')}.toml`;
}

export function isTomlPath(path: string): boolean {
  return path.endsWith('.toml');
}

/** The paths that a TOML can have been migrated from. */
export function iniCandidatesOf(tomlPath: string): [string, ...string[]] {
  const stem = tomlPath.slice(0, -'.toml'.length);
  return [`${stem}.ini`, `${stem}.INI`, stem].filter((path) => tomlPathOf(path) === tomlPath) as [string];
}

/** The INI that a TOML was migrated from, if it is still there. `pants` itself is the launcher, not an INI. */
export function iniPathOf(tomlPath: string): string | undefined {
  return iniCandidatesOf(tomlPath).find(
    (path) => /[^\\/]\.[^\\/]*$|rc$/.test(path) && statIfAny(path)?.isFile(),
  );
}
