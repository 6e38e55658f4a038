import { basename } from 'node:path';
import { warning } from '../../../diagnostics/diagnostic';
import type { Diagnostic } from '../../../types';
import { nearestName } from '../../../words';
import { MAIN_INI } from '../file-names';
import type { Placement } from '../original';
import type { Config } from '../resolve/config';
import { globalOption } from '../resolve/global-option';
import { Backends } from '../target/backends';
import {
  contribNameOf,
  contribPackageOf,
  listedIn,
  loadedProviders,
  loadsPlugins,
  type Listed,
} from '../target/plugins';
import { Target } from '../target/target';
import { verifiesConfig } from '../verify/refused';

/** The backends that the target lacks, and the sections that it knows only with a backend that is not loaded. */
export function backendWarnings(
  config: Config,
  { name, neighbours }: Placement,
  target: Target,
): Diagnostic[] {
  const { catalogue } = target;
  const backends = catalogue.backends();
  if (!backends) return [];
  const main = neighbours.main?.config;
  const configs = main ? [main, config] : [config];
  const missing = listedIn(config).flatMap((item) => missingBackendWarning(item, configs, target) ?? []);
  // A plugin can bring any scope along, and an overlay that is seen alone may rely on a main file.
  if (configs.some(loadsPlugins) || (!main && basename(name) !== MAIN_INI) || !verifiesConfig(config, main))
    return missing;

  const loaded = loadedProviders(configs, backends);
  const off = [...config.sections.keys()].flatMap((section) => {
    const [provider] = catalogue.hasScope(section) ? backends.neededForScope(section, loaded) : [];
    if (!provider) return [];
    const diagnostic = warning(
      'backend-off',
      `${target.facts.name} knows [${section}] only with a ${provider.option.startsWith('plugins') ? 'plugin' : 'backend'} that is not loaded`,
      `Add ${provider.name} to ${provider.option}, or remove the section.`,
      config.source.placeAt(config.offsets.get(section) ?? 0),
    );
    return { ...diagnostic, section, release: target.facts.name };
  });
  return [...missing, ...off];
}

/** `item` is listed in the last of `configs`. */
function missingBackendWarning(item: Listed, configs: Config[], target: Target): Diagnostic | undefined {
  const { name, option, offset } = item;
  const { source } = configs.at(-1) as Config;
  const backends = target.catalogue.backends() as Backends;
  const tell = (message: string, hint: string): Diagnostic =>
    warning(
      'missing-backend',
      `${target.facts.name} ${message}, and will not start`,
      hint,
      source.placeAt(offset),
    );
  const contrib = contribNameOf(name);
  const plugin = contrib && contribPackageOf(contrib, backends);
  if (option.startsWith('plugins'))
    return contrib && !plugin
      ? tell(`has no release of the contrib plugin ${contrib}`, `Take it out of ${option}.`)
      : undefined;
  if (backends.has(item) || /^pants\.(core_tasks|build_graph)$/.test(name)) return undefined;
  const near = nearestName(name, backends.namesFor(option));
  if (!near && !name.startsWith('pants.')) return undefined;
  // The repository may have such a package among its own sources.
  if (!near && configs.some((it) => globalOption(it, 'pythonpath'))) return undefined;
  if (plugin)
    return tell(
      `does not ship the backend ${name}`,
      `Take it out, and add '${plugin}==%(pants_version)s' to plugins.`,
    );
  return tell(`has no backend ${name}`, near ? `Did you mean ${near}?` : `Take it out of ${option}.`);
}
