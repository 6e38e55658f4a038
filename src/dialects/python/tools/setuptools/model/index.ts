import { emptyProof } from '../../../../../proof';
import type { TomlFile } from '../../../../../toml/nodes';
import type { ResolvedOption } from '../../../../../types';
import type { Model } from '../../model';
import { normaliseSettings, showValue } from '../model/compare';
import { keptLinesOf } from '../model/division';
import { KEYS } from '../model/keys';
import { withIniDefaults } from '../model/merge';
import { hasPackageSettings, readPackage } from '../model/package';
import { checkMove, provePackage } from '../model/proof';
import { readProjectTable } from '../model/pyproject';
import type { Settings } from '../model/values';
import { commentedLines, commentsIn } from './comments';
import { declarationsThat, decideKeys } from './key-decisions';

export const model: Model = {
  divide(ini) {
    if (!hasPackageSettings(ini)) return { hasWork: false, kept: new Set(), comments: [] };
    const decisions = decideKeys(readPackage(ini));
    const comments = [...decisions.of].flatMap(([{ key, entries }, { kind }]) =>
      entries.flatMap((entry) => {
        if (kind === 'becomes a comment') return commentedLines(entry);
        return kind === 'moves' && /requirements|extras/.test(key?.kind ?? '') ? commentsIn(entry, true) : [];
      }),
    );
    const kept = keptLinesOf(ini.tree, declarationsThat('stays', decisions));
    return { hasWork: declarationsThat('moves', decisions).length > 0, kept, comments };
  },

  compare: (ini, toml) =>
    ini.folder.proveOnce(ini.tree, toml, () => {
      const [pack, proof] = [readPackage(ini, toml), emptyProof()];
      provePackage(pack, decideKeys(pack), proof);
      return proof;
    }),

  extendedArrays: [['build-system', 'requires']],
  checkMove: (ini, toml) => checkMove(readPackage(ini), readPackage(ini, toml)),

  listIni(ini) {
    const { base, sources } = readPackage(ini);
    return listSettings(withIniDefaults(base, sources));
  },

  listToml(toml: TomlFile) {
    const settings = readProjectTable(toml)?.settings;
    return settings ? listSettings(new Map([['include_package_data', { value: true }], ...settings])) : [];
  },
};

function listSettings(settings: Settings): ResolvedOption[] {
  return [...normaliseSettings(settings)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([option, { value }]) => ({
      section: KEYS.get(option)?.section ?? '',
      option,
      value:
        typeof value === 'object' && !Array.isArray(value)
          ? showValue(value)
          : (value as ResolvedOption['value']),
      inherited: false,
    }));
}
