import { Source } from '../../diagnostics/source';
import { PAIRED } from '../../files/paired-paths';
import type { Dialect } from '../dialect';
import { Conversion } from './conversion';
import { isConfigName, MAIN_INI } from './file-names';
import { readToml } from './original';
import { PantsRepository } from './repository/repository';
import { listOptions } from './resolve/list-options';
import { resolveConfig } from './resolve/resolver';
import { Targets } from './target/targets';

export const dialect: Dialect = {
  defaultPath: MAIN_INI,
  configNames: 'pants.ini, pants.*.ini, pants-*.ini or pants.ini.*',
  groupNoun: 'build root',
  isConfigName,
  layout: PAIRED,
  resolve(text, format, { pantsVersion }) {
    const targets = new Targets(pantsVersion, undefined);
    if (format === 'ini')
      return { options: listOptions(new Conversion(targets, false).resolveAlone(text)), diagnostics: [] };
    const { config, diagnostics } = readToml(new Source(text, 'toml'), targets, (pin) => pantsVersion ?? pin);
    return { options: listOptions(resolveConfig(config)), diagnostics };
  },
  converter: ({ exact, pantsVersion, knownOptions }) =>
    new Conversion(new Targets(pantsVersion, knownOptions), exact),
  open: (settings, checkouts) => new PantsRepository(settings, checkouts),

  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only --upgrade needs it
  loadUpgrader: () => (require('./upgrade') as typeof import('./upgrade')).upgrader,
};
