import type { Dialect } from '../dialect';
import { advise, keptIniNote } from './advice';
import { isConfigName, LAUNCHER, MAIN_INI } from './names';
import { readIni } from './resolve/read-ini';
import { readToml } from './resolve/from-toml';
import { listOptions } from './resolve/list-options';
import { resolveConfig } from './resolve/resolver';
import { migrate } from './rewrite/migrate';
import { verify } from './verify/verify';

export const dialect: Dialect = {
  defaultPath: MAIN_INI,
  configNames: 'pants.ini, pants.*.ini, pants-*.ini or pants.ini.*',
  isConfigName,
  migrate,
  verify,
  resolve(text, format) {
    if (format === 'ini') return { options: listOptions(readIni(text).resolution), diagnostics: [] };
    const { config, diagnostics } = readToml(text);
    return { options: listOptions(resolveConfig(config)), diagnostics };
  },
  advise,
  keptIniNote,
  reasonToKeepMention: (fileName, iniName) =>
    fileName === LAUNCHER && iniName === MAIN_INI ? "the launcher's own way to find the config" : undefined,
};
