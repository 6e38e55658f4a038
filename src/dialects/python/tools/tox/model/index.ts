import { emptyProof } from '../../../../../proof';
import type { Model } from '../../model';
import { Comparison } from './compare';
import { listSettings } from './list';
import { loadIni, loadToml, refusingFailures } from './load';

/** Marks a TOML that was written for the listed environments only, so that `--check` skips all other names. */
export const WRITTEN_OUT =
  '# Each listed environment has its own values, because an old tox reads no conditions.';

export const model: Model = {
  compare: (ini, toml) =>
    ini.folder.proveOnce(ini.tree, toml, () => {
      const proof = emptyProof();
      const comparison = new Comparison(loadIni(ini), loadToml(toml), proof);
      refusingFailures(toml.source, 'toml', () => comparison.run(!toml.source.text.includes(WRITTEN_OUT)));
      return proof;
    }),
  listIni: (ini) => listSettings(loadIni(ini)),
  listToml: (toml) => listSettings(loadToml(toml)),
  commandSectionsOf: ({ tables }) => tables.flatMap(({ sections }) => sections),
};
