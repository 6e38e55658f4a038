import { join, resolve } from 'node:path';
import { type FileDiagnostic, note, warning } from '../../../diagnostics/diagnostic';
import { isTomlPath, tomlPathOf } from '../../../files/paired-paths';
import { statIfAny } from '../../../files/read';
import { RC_FILE } from '../file-names';

/** Notes the configs of a build root that are still INI. `rcFiles` are spelled as in `pantsrc_files`. */
export function leftBehind(
  folder: string,
  configs: string[],
  rcFiles: string[],
  isTaken: (path: string) => boolean,
): FileDiagnostic[] {
  const isLeft = (path: string): boolean => !isTaken(path) && !statIfAny(tomlPathOf(path));
  const left = configs.filter((path) => isLeft(path) && statIfAny(path)?.isFile());
  const rcs = [...(statIfAny(join(folder, RC_FILE)) ? [RC_FILE] : []), ...rcFiles].filter(
    (name) => !isTomlPath(name),
  );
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
