import type { Config } from './config';
import { globalOption } from './global-option';

/** The built-in names that can take the value of the `[GLOBAL]` option of their name. */
const SET_BY_OPTION = ['pants_workdir', 'pants_supportdir', 'pants_distdir'];

/**
 * Gives each built-in name that has a `[GLOBAL]` option the value of that option, from this file or else from the
 * main file.
 */
export function withBuiltInsFromOptions(config: Config, main: Config | undefined): Config {
  const values = new Map(config.builtIns.values);
  for (const name of SET_BY_OPTION.filter((follower) => values.has(follower))) {
    const option =
      globalOption(config, name) ?? (main && globalOption({ ...main, builtIns: config.builtIns }, name));
    if (option && !option.problem) values.set(name, option.text);
  }
  return { ...config, builtIns: { ...config.builtIns, values } };
}
