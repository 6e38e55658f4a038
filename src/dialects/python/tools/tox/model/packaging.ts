import { join } from 'node:path';
import { type FileDiagnostic, unlessRefused, error } from '../../../../../diagnostics/diagnostic';
import { isTomlPath } from '../../../../../files/paired-paths';
import { PYPROJECT } from '../../../file-names';
import type { Neighbourhood } from '../../tool';
import { type Config, coreOf, type Env, envNamed, isPackageName } from './env';
import { UNSET } from './expand';
import { type Key, keyOf } from './keys';
import { refusingFailures, loadIni, loadToml } from './load';
import type { CaseSet } from './logic';

/** Returns an error if a new pyproject.toml would make tox start to build the folder as a package. */
export function packageHarm(
  fileName: string,
  { folders, files, treeOf }: Neighbourhood,
): FileDiagnostic | undefined {
  const isIni = !isTomlPath(fileName);
  const startsToBuild = (): boolean => {
    const { source } = isIni ? treeOf(fileName) : files.tomlFile(fileName);
    return refusingFailures(source, isIni ? 'ini' : 'toml', () =>
      leavesPackageToDefault(
        isIni ? loadIni({ tree: treeOf(fileName), fileName }) : loadToml(files.tomlFile(fileName)),
      ),
    );
  };
  // If the config cannot be evaluated, assume the worst: that tox would start to build.
  if (unlessRefused(startsToBuild) === false) return undefined;
  const message = `tox would start to build this folder as a package, once it has a ${PYPROJECT}`;
  const hint = `Add no_package = true ${isIni ? 'under [tox]' : 'at the top'}.`;
  return { file: join(folders[0], fileName), ...error('new-pyproject', message, hint) };
}

/** Whether some listed environment leaves it to tox to decide, from the folder's files, if a package is built. */
function leavesPackageToDefault(config: Config): boolean {
  const hasValue = (env: Env, name: string, value: string): CaseSet => {
    const items = env.items(keyOf(env.scope, name) as Key);
    return env.group.logic.or(items.filter(({ text }) => text === value).map(({ when }) => when));
  };
  const core = coreOf(config);
  if (!core.group.isPossible(hasValue(core, 'no_package', 'false'))) return false;
  const { defaults, declared, implied } = config.listing;
  const runsBase = defaults.length === 0 && config.chainOf(undefined, false).length > 0;
  const names = [...(runsBase ? [''] : []), ...declared, ...implied].filter((it) => !isPackageName(it));
  return names.some((name) => {
    const env = envNamed(config, name);
    const usesDefault = env.group.logic.and(
      hasValue(env, 'skip_install', 'false'),
      hasValue(env, 'use_develop', 'false'),
      hasValue(env, 'package', UNSET),
    );
    return env.group.isPossible(usesDefault);
  });
}
