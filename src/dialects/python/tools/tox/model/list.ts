// Lists the settings of a config for the API's `resolve`.
import type { ResolvedOption } from '../../../../../types';
import { showItems } from './command-line';
import { variableItems } from './compare';
import { type Config, coreOf, Env, envNamed, type Item, itemsInCase } from './env';
import { factsOfName } from './env-group';
import { NotModelled, ToxError } from './failures';
import type { Key } from './keys';

const SINGLE = /^(boolean|integer|float|text|path)$/;

/** Lists the settings of each listed environment, assuming no positional arguments and no variables. */
export function listSettings(config: Config): ResolvedOption[] {
  const { defaults, declared, implied } = config.listing;
  const core = coreOf(config);
  return [
    { section: 'tox', option: 'env_list', value: defaults, inherited: false },
    ...settingsOf(core, 'tox', ''),
    ...[...declared, ...implied].flatMap((name) => settingsOf(envNamed(config, name), `env.${name}`, name)),
  ];
}

function settingsOf(env: Env, section: string, name: string): ResolvedOption[] {
  const findExample = env.group.logic.exampleFinder(factsOfName(name));
  const itemsOf = (key: Key): Item[] =>
    key.kind === 'variables'
      ? [...new Set(env.variables().map((it) => it.name ?? ''))]
          .sort()
          .flatMap((it) => variableItems(it, env))
      : env.items(key);
  return env.keysRead().flatMap((key): ResolvedOption | [] => {
    if (/^(base|env_list)$/.test(key.name)) return [];
    const option = { section, option: key.name, inherited: false };
    try {
      const members = itemsInCase(itemsOf(key), (when) => findExample(when) !== undefined);
      const texts = showItems(members);
      return { ...option, value: SINGLE.test(key.kind) ? texts.join('') : texts };
    } catch (thrown) {
      if (!(thrown instanceof ToxError || thrown instanceof NotModelled)) throw thrown;
      return { ...option, value: '', problem: thrown.message };
    }
  });
}
