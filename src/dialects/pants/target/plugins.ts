import type { PythonValue } from '../../../python-syntax/values';
import type { Config } from '../resolve/config';
import { globalOption } from '../resolve/global-option';
import { type ListMeaning, listMeaningOf } from '../resolve/meaning';
import { Backends, keyOfProvider, LOADING_OPTIONS, type Provider } from './backends';

const CONTRIB_PLUGIN = /^\s*pantsbuild\.pants\.contrib\.([\w.-]*\w)/i;
const CONTRIB_BACKEND = /^pants\.contrib\.([\w.]+)$/;
const SHIPPED_BACKEND = /^pants\.(backend|core|cache|build_graph)/;

/** An item of one of the options that list backends and plugins. */
export interface Listed extends Provider {
  /** The offset at which the item's option starts. */
  offset: number;
}

/** The value of a list option under `[GLOBAL]`, if it is set and can be read. */
export function globalList(config: Config, name: string): (ListMeaning & { offset: number }) | undefined {
  const option = globalOption(config, name);
  const list = option && listMeaningOf(option.text);
  return list && { ...list, offset: option.setting.offset };
}

export function textsOf(items: PythonValue[]): string[] {
  return items.flatMap((item) => (item.type === 'str' ? item.text : []));
}

export function listedIn(config: Config): Listed[] {
  return LOADING_OPTIONS.flatMap((option) => {
    const list = globalList(config, option);
    return list ? textsOf(list.added).map((name) => ({ option, name, offset: list.offset })) : [];
  });
}

/** Whether a config may load code that is not part of Pants, and so may have options that no catalogue knows. */
export function loadsPlugins(config: Config): boolean {
  const isUnreadable = (option: string): boolean =>
    globalOption(config, option) !== undefined && !globalList(config, option);
  return listedIn(config).some((it) => !isPartOfPants(it)) || LOADING_OPTIONS.some(isUnreadable);
}

export function isPartOfPants({ name }: Provider): boolean {
  return SHIPPED_BACKEND.test(name) || contribNameOf(name) !== undefined;
}

/**
 * The name of a contrib plugin, such as `python.checks`, taken from its requirement or from the package of its
 * backend.
 */
export function contribNameOf(item: string): string | undefined {
  return (CONTRIB_PLUGIN.exec(item) ?? CONTRIB_BACKEND.exec(item))?.[1]?.toLowerCase().replace(/[-_]/g, '.');
}

/** The package on PyPI, if the release has this contrib plugin. */
export function contribPackageOf(contrib: string, backends: Backends): string | undefined {
  return backends.namesFor('plugins').find((name) => contribNameOf(name) === contrib);
}

/** The keys of the providers that Pants loads with these configs. The main file is the first config. */
export function loadedProviders(configs: Config[], backends: Backends): Set<string> {
  const loaded = new Set<string>();
  for (const option of LOADING_OPTIONS) {
    let names = backends.defaultsFor(option);
    for (const list of configs.flatMap((config) => globalList(config, option) ?? [])) {
      const removed = textsOf(list.removed);
      names = [...(list.replaces ? [] : names), ...textsOf(list.added)].filter(
        (name) => !removed.includes(name),
      );
    }
    for (const name of names) {
      const plugin = contribPackageOf(contribNameOf(name) ?? '', backends);
      const loadedBy = plugin ? option.replace('backend_packages', 'plugins') : option;
      loaded.add(keyOfProvider({ option: loadedBy, name: plugin ?? name }));
    }
  }
  return loaded;
}
