import { refuseWrite } from '../../../../../gate/gate';
import { emptyProof } from '../../../../../proof';
import { isBefore } from '../../../../../versions';
import type { Model } from '../../model';
import { FIRST_WITH_TOML, NEWEST_RELEASE } from '../releases';
import { Comparison, minimumToxOf } from './compare';
import { coreOf } from './env';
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
  // The release that each spelling needs is known only to the writer, so this can only set bounds to the minimum.
  checkMove(ini, toml) {
    const old = minimumToxOf(coreOf(loadIni(ini)));
    const stated = minimumToxOf(coreOf(loadToml(toml)));
    if (isBefore(stated, FIRST_WITH_TOML) || (isBefore(NEWEST_RELEASE, stated) && stated !== old))
      refuseWrite(`tox.toml would require tox ${stated} or later`);
  },
  listIni: (ini) => listSettings(loadIni(ini)),
  listToml: (toml) => listSettings(loadToml(toml)),
  commandSectionsOf: ({ tables }) => tables.flatMap(({ sections }) => sections),
};
