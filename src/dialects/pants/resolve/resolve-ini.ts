import { PANTS_2_BUILT_INS, RETIRED } from './built-ins';
import type { Config } from './config';
import { followingOptions } from './following';
import { resolveConfig, type Resolution } from './resolver';

/**
 * Resolves an INI as Pants 1 does. Its built-in names can stay symbols if the TOML has the same ones; for
 * Pants 2, which does not, they take the values that they had.
 */
export function resolveIni(config: Config, isForPants2: boolean, main?: Config): Resolution {
  if (!isForPants2) return resolveConfig(config);
  const builtIns = { ...PANTS_2_BUILT_INS, values: new Map([...PANTS_2_BUILT_INS.values, ...RETIRED]) };
  return resolveConfig(followingOptions({ ...config, builtIns }, main));
}
