import { unlessRefused, refuse, warning } from '../../../../../diagnostics/diagnostic';
import { controlCharacterWarnings } from '../../../../../ini/control-characters';
import { optionsOf } from '../../../../../ini/tree';
import type { Proof, Diagnostic } from '../../../../../types';
import type { ToolIni } from '../../model';
import type { IniLayout } from '../../spans';
import type { Need, Project, Writer, Written } from '../../writer';
import { model } from '../model';
import { minimumToxOf } from '../model/compare';
import { coreOf } from '../model/env';
import { hasOpenRange } from '../model/factors';
import type { IniConfig } from '../model/ini-config';
import { loadIni, refusingFailures, loadToml } from '../model/load';
import { runsOnlyListed } from '../target/ci';
import { type Feature, BESIDE_SETUP_CFG } from './features';
import { ToxNeeds } from './needs';
import { unknownPluginObstacles, misplacedKeyNotes } from './unknown-keys';
import { writeProved } from './write-proved';

/** Up to this many names are listed in full, since a tox before 4.43 crashes on a `product` in `env_list`. */
const MAX_WITHOUT_PRODUCTS = 24;
/** The most environments that may each get a table of their own. More would make the file hard to maintain. */
const MAX_WRITTEN_OUT = 30;

const OUTPUT = 'tox.toml';

export const writer: Writer = {
  write(whole, layout, project) {
    const ini = loadIni(whole);
    refuseDocker(ini);
    return refusingFailures(whole.tree.source, 'ini', () => writeForProject(ini, whole, layout, project));
  },

  review(whole, project) {
    const minimum = minimumToxOf(coreOf(loadToml(whole.folder.tomlFile(OUTPUT))));
    const needs = new ToxNeeds(project);
    const stated = needs.ofFeatures([
      { version: minimum, name: 'it, by its requires' },
      ...featuresOfFolder(project),
    ]);
    const all = project.meets(stated) ? needs.ofOldReadings(loadIni(whole), whole) : stated;
    return { needsOf: () => all, warnings: [], obstacles: [] };
  },
};

function featuresOfFolder(project: Project): Feature[] {
  return project.hasFile('setup.cfg') ? [BESIDE_SETUP_CFG] : [];
}

/** Tries the styles in turn, and returns the first that the project's tox can read, or else the most idiomatic. */
function writeForProject(ini: IniConfig, whole: ToolIni, layout: IniLayout, project: Project): Written {
  const read = new Set(whole.tables.flatMap(({ sections }) => sections));
  const toxNeeds = new ToxNeeds(project);
  const prove = (text: string): Proof => model.compare(whole, whole.folder.tomlFile(OUTPUT, text));
  const write = (usesProducts: boolean, writesOut: boolean): Written & { needs: Need[] } => {
    const style = { usesProducts, writesOut, features: featuresOfFolder(project) };
    const { text, document } = writeProved(ini, { ...layout, read }, style, prove);
    const needs = toxNeeds.ofFeatures(document.features);
    return {
      edits: [{ kind: 'add table', lines: [text.trimEnd()], place: 'after tools', replaces: [[]] }],
      needs,
      needsOf: () => needs,
      obstacles: unknownPluginObstacles(ini, document.layout),
      warnings: [...warningsOf(ini, usesProducts), ...misplacedKeyNotes(ini, document.layout)],
    };
  };
  const { defaults, declared, implied } = ini.listing;
  const isLong = defaults.length > MAX_WITHOUT_PRODUCTS;
  const best = write(isLong, false);
  const oldReadings = toxNeeds.ofOldReadings(ini, whole);
  if (project.meets(best.needs)) return { ...best, needsOf: () => oldReadings };
  // A simpler style does not help if the project's tox reads the INI differently, since it must upgrade anyway.
  if (!project.meets(oldReadings) || best.obstacles.length > 0) return best;
  const names = [...declared, ...implied];
  const mayWriteOut =
    names.length <= MAX_WRITTEN_OUT && runsOnlyListed(project.ciFiles(), names, ini.factors());
  for (const writesOut of [...(isLong ? [false] : []), ...(mayWriteOut ? [true] : [])]) {
    const written = unlessRefused(() => write(false, writesOut));
    if (written && project.meets(written.needs)) return written;
  }
  return best;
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
    "an open-ended range grows with new releases of tox, but the TOML lists only today's versions";
  const hint = 'Add each new Python there when you test on it.';
  return [
    ...controlCharacterWarnings(source),
    ...(option ? [warning('meaning-shift', message, hint, source.placeAt(option.lines[0].offset))] : []),
  ];
}
