import type { ResolvedOption } from '../../../../../types';
import type { Model } from '../../model';
import { commentedLines, commentsIn } from './comments';
import { normaliseSettings, showValue } from './compare';
import { keptLinesOf } from './division';
import { decideKeys } from './key-decisions';
import { KEYS } from './keys';
import { withIniDefaults } from './merge';
import { hasPackageSettings, readPackage } from './package';
import { checkMove, provePackage } from './proof';
import { readProjectTable } from './pyproject';
import type { Settings } from './values';

export const model: Model = {
  divide(ini) {
    if (!hasPackageSettings(ini)) return { hasWork: false, kept: new Set(), comments: [] };
    const plan = decideKeys(readPackage(ini));
    const comments = [...plan.decisions].flatMap(([{ key, entries }, { kind }]) =>
      entries.flatMap((entry) => {
        if (kind === 'becomes a comment') return commentedLines(entry);
        return kind === 'moves' && /requirements|extras/.test(key?.kind ?? '') ? commentsIn(entry, true) : [];
      }),
    );
    return { hasWork: plan.moving.size > 0, kept: keptLinesOf(plan), comments };
  },

  compare: (ini, toml) =>
    ini.folder.proveOnce(ini.tree, toml, () => provePackage(decideKeys(readPackage(ini, toml)))),

  extendedArrays: [['build-system', 'requires']],
  checkMove: (ini, toml) => checkMove(readPackage(ini), readPackage(ini, toml)),

  listIni(ini) {
    const { base, sources } = readPackage(ini);
    return listSettings(withIniDefaults(base, sources));
  },

  listToml(toml) {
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
