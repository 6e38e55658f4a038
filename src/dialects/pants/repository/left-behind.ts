import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { note, warning, type FileDiagnostic } from '../../../diagnostics/diagnostic';
import { isTomlPath, tomlPathOf } from '../../../files/names';
import { statIfAny } from '../../../files/read';
import { isConfigName, RC_FILE } from '../names';

/** The configs of a build root that are still INI. `rcFiles` are as its `pantsrc_files` spells them. */
export function leftBehind(
  folder: string,
  handed: string[],
  rcFiles: string[],
  isTaken: (path: string) => boolean,
): FileDiagnostic[] {
  const names = namesIn(folder);
  const overlays = [...names.filter(isConfigName).map((name) => join(folder, name)), ...handed];
  const isLeft = (path: string): boolean => !isTaken(path) && !statIfAny(tomlPathOf(path));
  const left = [...new Set(overlays)].filter((path) => isLeft(path) && statIfAny(path)?.isFile());
  const rcs = [...(names.includes(RC_FILE) ? [RC_FILE] : []), ...rcFiles].filter((name) => !isTomlPath(name));
  const rcHint = 'Pants 2 reads it as TOML, whatever its name. If it is INI, ini2toml --stdout prints that.';
  return [
    ...left.map((file) => ({
      file,
      ...warning('config-left-behind', 'this config is not migrated', 'Name it too, or its folder.'),
    })),
    ...[...new Set(rcs)]
      .filter((name) => !isTaken(resolve(folder, name)) && !left.includes(resolve(folder, name)))
      .map((name) => note('config-left-behind', `the rc file ${name} is not migrated`, rcHint)),
  ];
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
