// tox builds and installs a package by default wherever it finds a pyproject.toml, a setup.py or a setup.cfg.
import { type Config, coreOf, type Env, envNamed, isPackageName } from './env';
import { UNSET } from './expand';
import { type Key, keyOf } from './keys';
import type { Guard } from './logic';

/** Whether some listed environment leaves it to that default whether a package is built. */
export function leavesPackageToDefault(config: Config): boolean {
  const hasValue = (env: Env, name: string, value: string): Guard => {
    const items = env.items(keyOf(env.scope, name) as Key);
    return env.world.logic.or(items.filter(({ text }) => text === value).map(({ guard }) => guard));
  };
  const core = coreOf(config);
  if (!core.world.isPossible(hasValue(core, 'no_package', 'false'))) return false;
  const { defaults, declared, implied } = config.listing;
  const runsBase = defaults.length === 0 && config.chainOf(undefined, false).length > 0;
  const names = [...(runsBase ? [''] : []), ...declared, ...implied].filter((it) => !isPackageName(it));
  return names.some((name) => {
    const env = envNamed(config, name);
    const usesDefault = env.world.logic.and(
      hasValue(env, 'skip_install', 'false'),
      hasValue(env, 'use_develop', 'false'),
      hasValue(env, 'package', UNSET),
    );
    return env.world.isPossible(usesDefault);
  });
}
