import type { Dialect } from '../dialect';
import { isConfigName, MAIN_INI } from './names';
import { PantsProject } from './repository/project';
import { readToml } from './resolve/from-toml';
import { listOptions } from './resolve/list-options';
import { readIni } from './resolve/read-ini';
import { resolveConfig } from './resolve/resolver';
import { migrate } from './rewrite/migrate';
import { verify } from './verify/verify';

export const dialect: Dialect = {
  defaultPath: MAIN_INI,
  configNames: 'pants.ini, pants.*.ini, pants-*.ini or pants.ini.*',
  isConfigName,
  resolve(text, format) {
    if (format === 'ini') return { options: listOptions(readIni(text).resolution), diagnostics: [] };
    const { config, diagnostics } = readToml(text);
    return { options: listOptions(resolveConfig(config)), diagnostics };
  },
  converter: ({ exact }) => ({
    migrate: (ini) => migrate(readIni(ini), exact),
    verify: (ini, toml) => verify(readIni(ini).resolution, toml, exact),
  }),
  project: (settings, terrain) => new PantsProject(settings, terrain),
};
