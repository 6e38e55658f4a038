// The entry to the code that converts tox's settings. It is built into a file of its own, which other runs never load.
import { refuse, unlessRefused, warning, type FileDiagnostic } from '../../../../diagnostics/diagnostic';
import { controlCharacterWarnings } from '../../../../ini/control-characters';
import { optionsOf } from '../../../../ini/tree';
import { emptyProof } from '../../../../proof';
import type { Diagnostic } from '../../../../types';
import type { IniLayout, Prove, Surroundings, WholeConverter, Written } from '../whole-converter';
import { Comparison, floorOf } from './model/compare';
import { coreOf } from './model/env';
import { hasOpenRange } from './model/factors';
import type { IniConfig } from './model/ini-config';
import { listSettings } from './model/list';
import { loadConfig, loadIni, refusingFailures } from './model/load';
import { leavesPackageToDefault } from './model/packaging';
import { runsOnlyListed } from './target/ci';
import { oldReadingObstacles, oldToxObstacles, unknownPluginObstacles } from './target/obstacles';
import { BESIDE_SETUP_CFG } from './write/features';
import { writeProved, WRITTEN_OUT } from './write/ladder';
import { slipsIn } from './write/slips';

/**
 * A tox before 4.43 crashes on a product before it can install a newer one, so names are written out up to this many.
 */
const MOST_WITHOUT_PRODUCTS = 24;
/** Beyond this many environments, a table for each is too long to keep. */
const MOST_WRITTEN_OUT = 30;

export const converter: WholeConverter = {
  compare(whole, toml) {
    const proof = emptyProof();
    const comparison = new Comparison(loadIni(whole), loadConfig(toml), proof);
    refusingFailures(toml.source, 'toml', () => comparison.run(!toml.source.text.includes(WRITTEN_OUT)));
    return proof;
  },

  write(whole, layout, setting, prove) {
    const ini = loadIni(whole);
    refuseDocker(ini);
    return refusingFailures(whole.tree.source, 'ini', () =>
      writeForTarget(ini, whole.fileName, layout, setting, prove),
    );
  },

  review(whole, toml, setting) {
    const config = loadConfig(toml);
    const floor = floorOf(coreOf(config));
    const obstacles = oldToxObstacles(
      [{ version: floor, name: 'its requires' }, ...(setting.hasFile('setup.cfg') ? [BESIDE_SETUP_CFG] : [])],
      setting,
    );
    const oldReadings = (): FileDiagnostic[] => oldReadingObstacles(loadIni(whole), whole.fileName, setting);
    return { warnings: [], obstacles: obstacles.length > 0 ? obstacles : oldReadings() };
  },

  startsPackage(config) {
    const [source, format] =
      'tree' in config ? [config.tree.source, 'ini' as const] : [config.source, 'toml' as const];
    return refusingFailures(source, format, () =>
      leavesPackageToDefault('tree' in config ? loadIni(config) : loadConfig(config)),
    );
  },

  listIni: (whole) => listSettings(loadIni(whole)),
  listToml: (toml) => listSettings(loadConfig(toml)),
};

/** Takes the first style that the project's tox can read, or else the best one, with its obstacles. */
function writeForTarget(
  ini: IniConfig,
  fileName: string,
  layout: IniLayout,
  setting: Surroundings,
  prove: Prove,
): Written {
  const features = setting.hasFile('setup.cfg') ? [BESIDE_SETUP_CFG] : [];
  const write = (usesProducts: boolean, writesOut: boolean): Written => {
    const { text, document } = writeProved(ini, layout, { usesProducts, writesOut, features }, prove);
    return {
      text,
      obstacles: [
        ...oldToxObstacles(document.features, setting),
        ...unknownPluginObstacles(ini, document.places),
      ],
      warnings: [...warningsOf(ini, usesProducts), ...slipsIn(ini, document.places)],
    };
  };
  const { defaults, declared, implied } = ini.listing;
  const names = [...declared, ...implied];
  const isLong = defaults.length > MOST_WITHOUT_PRODUCTS;
  const best = write(isLong, false);
  const forOlderTox = (): Written | undefined => {
    const mayWriteOut =
      names.length <= MOST_WRITTEN_OUT && runsOnlyListed(setting.ciFiles, names, ini.factors());
    for (const writesOut of [...(isLong ? [false] : []), ...(mayWriteOut ? [true] : [])]) {
      const written = unlessRefused(() => write(false, writesOut));
      if (written?.obstacles.length === 0) return written;
    }
    return undefined;
  };
  const chosen = best.obstacles.length === 0 ? best : forOlderTox();
  const oldReadings = chosen ? oldReadingObstacles(ini, fileName, setting) : [];
  // Where an old tox would misread the INI's meaning anyway, the project has to leave it, and gets the best style.
  return chosen && oldReadings.length === 0
    ? chosen
    : chosen === best
      ? { ...best, obstacles: oldReadings }
      : best;
}

function refuseDocker({ tree }: IniConfig): void {
  const section = tree.sections.find(({ name }) => /^docker(:|$)/.test(name));
  if (!section) return;
  refuse(
    'unsupported-value',
    'ini2toml cannot prove that tox-docker reads the same from TOML',
    'Keep the INI, or start the containers in another way.',
    tree.source.placeAt(section.header.offset),
  );
}

function warningsOf({ tree }: IniConfig, usesProducts: boolean): Diagnostic[] {
  const { source, sections } = tree;
  const option = sections
    .flatMap(optionsOf)
    .find(({ name, value }) => hasOpenRange(value) && !(usesProducts && /^env_?list$/.test(name)));
  const message =
    'a range with an open end grows with the releases of tox, and the TOML lists its members of today';
  const hint = 'Add each new Python there when you test on it.';
  return [
    ...controlCharacterWarnings(source),
    ...(option ? [warning('meaning-shift', message, hint, source.placeAt(option.lines[0].offset))] : []),
  ];
}
