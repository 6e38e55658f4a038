import { NoValue } from '../../../python/values';
import type { Config } from '../resolve/config';
import { globalOption } from '../resolve/global-option';
import { meaningOf } from '../resolve/meaning';

/** Whether a config may load code that is not part of Pants, and so may have options that no catalogue knows. */
export function loadsPlugins(config: Config): boolean {
  return ['plugins', 'plugins2', 'backend_packages', 'backend_packages2'].some((name) => {
    const option = globalOption(config, name);
    const meaning = option && meaningOf(option.text, 'list');
    if (!meaning || meaning instanceof NoValue || meaning.type !== 'list') return option !== undefined;
    return meaning.added.some((item) => item.type !== 'str' || !/^pants\.(backend|core)/.test(item.text));
  });
}
