import { globalOption } from '../target/pin';
import type { Config } from './config';

/** The built-in names that can take the value of the `[GLOBAL]` option of their name. */
const FOLLOWERS = ['pants_workdir', 'pants_supportdir', 'pants_distdir'];

/** `config`, with those of its built-in names following their option: its own, or else the main file's. */
export function followingOptions(config: Config, main: Config | undefined): Config {
  const values = new Map(config.builtIns.values);
  for (const name of FOLLOWERS.filter((follower) => values.has(follower))) {
    const option =
      globalOption(config, name) ?? (main && globalOption({ ...main, builtIns: config.builtIns }, name));
    if (option && !option.problem) values.set(name, option.text);
  }
  return { ...config, builtIns: { ...config.builtIns, values } };
}
