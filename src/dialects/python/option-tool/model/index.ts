import type { Model } from '../../tools/model';
import type { OptionSpec } from '../spec';
import { compareConfigs } from './compare';
import { configOfIni, configOfToml, listOptions } from './resolve';

export function modelOf(spec: OptionSpec): Model {
  return {
    compare: (ini, toml) => compareConfigs(spec, ini, toml),
    listIni: (ini) => listOptions(configOfIni(spec, ini)),
    listToml: (toml, folder) => listOptions(configOfToml(spec, toml, folder)),

    knowsMostOptions({ tables }) {
      // A section that takes any option name, such as a list of paths, shows nothing about whose file this is.
      const types = tables
        .filter(({ path }) => spec.typeOf(path, 'no-such-option').isUnknown)
        .flatMap(({ path, entries }) => [...entries.keys()].map((option) => spec.typeOf(path, option)));
      return types.filter(({ isUnknown }) => !isUnknown).length * 2 > types.length;
    },
  };
}
