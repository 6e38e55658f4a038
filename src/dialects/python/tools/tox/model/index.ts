import { emptyProof } from '../../../../../proof';
import type { Model } from '../../model';
import { Comparison } from './compare';
import { listSettings } from './list';
import { loadIni, loadConfig, refusingFailures } from './load';

/** A TOML with this comment claims nothing about the names that tox does not list, so a check leaves those out. */
export const WRITTEN_OUT =
  '# Each listed environment has its own values, because an old tox reads no conditions.';

export const model: Model = {
  compare: (ini, toml) =>
    ini.folder.proveOnce(ini.tree, toml, () => {
      const proof = emptyProof();
      const comparison = new Comparison(loadIni(ini), loadConfig(toml), proof);
      refusingFailures(toml.source, 'toml', () => comparison.run(!toml.source.text.includes(WRITTEN_OUT)));
      return proof;
    }),
  listIni: (ini) => listSettings(loadIni(ini)),
  listToml: (toml) => listSettings(loadConfig(toml)),
  commandSectionsOf: ({ tables }) => tables.flatMap(({ sections }) => sections),
};
