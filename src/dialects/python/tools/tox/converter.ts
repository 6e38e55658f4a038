// The entry to the code that converts tox's settings. It is built into a file of its own, which other runs never load.
import { refuse, unlessRefused, warning } from '../../../../diagnostics/diagnostic';
import { controlCharacterWarnings } from '../../../../ini/control-characters';
import { optionsOf } from '../../../../ini/tree';
import { emptyProof } from '../../../../proof';
import type { Diagnostic } from '../../../../types';
import { isBefore } from '../../../../versions';
import type { IniLayout, Prove, Surroundings, WholeConverter, Written } from '../whole-converter';
import { Comparison, floorOf } from './model/compare';
import { Env } from './model/env';
import { hasOpenRange } from './model/factors';
import type { IniConfig } from './model/ini-config';
import { optionsInForce } from './model/ini-values';
import { keyOf } from './model/keys';
import { listSettings } from './model/list';
import { loadConfig, loadIni, refusingFailures } from './model/load';
import { Logic } from './model/logic';
import { World } from './model/world';
import { isPackageName } from './model/worlds';
import { runsOnlyListed } from './target/ci';
import { oldToxObstacles, unknownPluginObstacles } from './target/obstacles';
import { BESIDE_SETUP_CFG, CONDITION, PRODUCT } from './write/features';
import { type Proved, writeProved, WRITTEN_OUT } from './write/ladder';

/** Beyond these numbers of environments, a list without products, or a table for each, is too long to keep. */
const MOST_WITHOUT_PRODUCTS = 24;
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
    return refusingFailures(whole.tree.source, 'ini', () => writeForTarget(ini, layout, setting, prove));
  },

  review(_, toml, setting) {
    const config = loadConfig(toml);
    const floor = floorOf(new Env(config, new World(new Logic(), ['']), 'core', config.sectionNamed('core')));
    const obstacles = oldToxObstacles(
      [{ version: floor, name: 'its requires' }, ...(setting.hasFile('setup.cfg') ? [BESIDE_SETUP_CFG] : [])],
      setting,
    );
    return { warnings: [], obstacles };
  },

  listIni: (whole) => listSettings(loadIni(whole)),
  listToml: (toml) => listSettings(loadConfig(toml)),
};

/** Takes the first style that the project's tox can read, or else the best one, with its obstacles. */
function writeForTarget(ini: IniConfig, layout: IniLayout, setting: Surroundings, prove: Prove): Written {
  const features = setting.hasFile('setup.cfg') ? [BESIDE_SETUP_CFG] : [];
  const write = (usesProducts: boolean, writesOut: boolean): Written & Proved => {
    const proved = writeProved(ini, layout, { usesProducts, writesOut, features }, prove);
    const { document } = proved;
    const obstacles = [
      ...oldToxObstacles(document.features, setting),
      ...unknownPluginObstacles(ini, document.places),
    ];
    return { ...proved, obstacles, warnings: warningsOf(ini, proved, writesOut) };
  };
  const { declared, implied } = ini.listing;
  const names = [...declared, ...implied];
  const tried = /\{[^}]*[,-]/.test(ini.tree.source.text)
    ? unlessRefused(() => write(true, false))
    : undefined;
  const others = tried?.document.features.filter(({ name }) => name !== PRODUCT.name) ?? [];
  // Once the file needs a condition, products raise the minimum by only one release.
  const isWorthIt =
    others.length === tried?.document.features.length ||
    others.some(({ version }) => !isBefore(version, CONDITION.version)) ||
    names.length > MOST_WITHOUT_PRODUCTS;
  const short = isWorthIt ? tried : undefined;
  if (short?.obstacles.length === 0) return short;
  const plain = write(false, false);
  if (plain.obstacles.length > 0) {
    const mayWriteOut =
      names.length <= MOST_WRITTEN_OUT &&
      !fallsThrough(ini, names) &&
      runsOnlyListed(setting.ciFiles, names, ini.factors());
    const old = mayWriteOut ? unlessRefused(() => write(false, true)) : undefined;
    if (old?.obstacles.length === 0) return old;
  }
  return short && short.obstacles.length <= plain.obstacles.length ? short : plain;
}

/** Before 4.39 a key with no line that applies is empty, while a later tox takes it from the next section. */
function fallsThrough(ini: IniConfig, names: string[]): boolean {
  return names.some((name) => {
    const chain = ini.chainOf(name, isPackageName(name));
    const env = new Env(ini, new World(new Logic(), [name]), 'env', chain);
    const keys = chain.flatMap(({ options }) =>
      [...options.keys()].flatMap((it) => keyOf('env', it)?.name ?? []),
    );
    return keys.some((key) => {
      const [first] = chain.flatMap((section) => ini.optionsFor(section, env, key));
      return optionsInForce(ini, env, key).chosen.some(({ option }) => option !== first);
    });
  });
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

function warningsOf(ini: IniConfig, { document }: Proved, writesOut: boolean): Diagnostic[] {
  const { source, sections } = ini.tree;
  const warnings = controlCharacterWarnings(source);
  const tell = (offset: number | undefined, message: string, hint: string): void => {
    if (offset !== undefined) warnings.push(warning('meaning-shift', message, hint, source.placeAt(offset)));
  };
  const options = sections.flatMap(optionsOf);
  tell(
    document.splitsVariable?.lines[0].offset,
    'in a command, INI splits the value of a variable at its spaces, and TOML keeps it as one argument',
    'Nothing changes unless such a variable holds a space or a quote.',
  );
  tell(
    options.find(({ name, value }) => !/^env_?list$/.test(name) && hasOpenRange(value))?.lines[0].offset,
    'a range with an open end grows with the releases of tox, and the TOML lists its members of today',
    'Add each new Python there when you test on it.',
  );
  tell(
    writesOut
      ? options.find((it) => ini.linesOf(it).some(({ clauses }) => clauses))?.lines[0].offset
      : undefined,
    'the tox that this project runs reads no conditions in TOML, so each listed environment gets its own values',
    'A name that "tox list" does not show no longer gets the values of its factors.',
  );
  return warnings;
}
