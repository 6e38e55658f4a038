import { type Config, GLOBAL } from './config';
import { type Resolved, Scope } from './scope';

export function globalOption(config: Config, name: string): Resolved | undefined {
  return new Scope(config, config.sections.get(GLOBAL) ?? config.defaults).option(name);
}
