import { Source } from '../../diagnostics/source';
import type { Dialect } from '../dialect';
import { Conversion, readToml } from './conversion';
import { isConfigName, MAIN_INI } from './names';
import { PantsProject } from './repository/project';
import { listOptions } from './resolve/list-options';
import { resolveConfig } from './resolve/resolver';
import { Targets } from './target/targets';

export const dialect: Dialect = {
  defaultPath: MAIN_INI,
  configNames: 'pants.ini, pants.*.ini, pants-*.ini or pants.ini.*',
  isConfigName,
  resolve(text, format, { pantsVersion }) {
    const targets = new Targets(pantsVersion, undefined);
    if (format === 'ini')
      return { options: listOptions(new Conversion(targets, false).resolveAlone(text)), diagnostics: [] };
    const { config, diagnostics } = readToml(new Source(text, 'toml'), targets, (pin) => pantsVersion ?? pin);
    return { options: listOptions(resolveConfig(config)), diagnostics };
  },
  converter: ({ exact, pantsVersion, knownOptions }) =>
    new Conversion(new Targets(pantsVersion, knownOptions), exact),
  project: (settings, terrain) => new PantsProject(settings, terrain),
};
