import { unlessRefused, refuse, warning } from '../../../../../diagnostics/diagnostic';
import { controlCharacterWarnings } from '../../../../../ini/control-characters';
import { optionsOf } from '../../../../../ini/tree';
import type { Proof, Diagnostic } from '../../../../../types';
import type { ToolIni } from '../../model';
import type { IniLayout } from '../../spans';
import type { Need, Project, Writer, Written } from '../../writer';
import { model } from '../model';
import { floorOf } from '../model/compare';
import { coreOf } from '../model/env';
import { hasOpenRange } from '../model/factors';
import type { IniConfig } from '../model/ini-config';
import { loadIni, refusingFailures, loadConfig } from '../model/load';
import { runsOnlyListed } from '../target/ci';
import { type Feature, BESIDE_SETUP_CFG } from './features';
import { writeProved } from './ladder';
import { ToxNeeds } from './needs';
import { unknownPluginObstacles, misplacedKeyNotes } from './unknown-keys';

/**
 * A tox before 4.43 crashes on a product before it can install a newer one, so names are written out up to this many.
 */
const MOST_WITHOUT_PRODUCTS = 24;
/** Beyond this many environments, a table for each is too long to keep. */
const MOST_WRITTEN_OUT = 30;

const OUTPUT = 'tox.toml';

export const writer: Writer = {
  write(whole, layout, project) {
    const ini = loadIni(whole);
    refuseDocker(ini);
    return refusingFailures(whole.tree.source, 'ini', () => writeForProject(ini, whole, layout, project));
  },

  review(whole, project) {
    const floor = floorOf(coreOf(loadConfig(whole.folder.tomlFile(OUTPUT))));
    const needs = new ToxNeeds(project);
    const stated = needs.ofFeatures([
      { version: floor, name: 'it, by its requires' },
      ...featuresOfFolder(project),
    ]);
    const all = project.meets(stated) ? needs.ofOldReadings(loadIni(whole), whole) : stated;
    return { needsOf: () => all, warnings: [], obstacles: [] };
  },
};

function featuresOfFolder(project: Project): Feature[] {
  return project.hasFile('setup.cfg') ? [BESIDE_SETUP_CFG] : [];
}

/** Takes the first style that the project's tox can read. If there is none, the project gets the best style. */
function writeForProject(ini: IniConfig, whole: ToolIni, layout: IniLayout, project: Project): Written {
  const read = new Set(whole.tables.flatMap(({ sections }) => sections));
  const toxNeeds = new ToxNeeds(project);
  const prove = (text: string): Proof =>
    model.compare(whole, whole.folder.with(new Map([[OUTPUT, text]])).tomlFile(OUTPUT));
  const write = (usesProducts: boolean, writesOut: boolean): Written & { needs: Need[] } => {
    const style = { usesProducts, writesOut, features: featuresOfFolder(project) };
    const { text, document } = writeProved(ini, { ...layout, read }, style, prove);
    const needs = toxNeeds.ofFeatures(document.features);
    return {
      edits: [{ kind: 'add table', lines: [text.trimEnd()], place: 'after tools', replaces: [[]] }],
      needs,
      needsOf: () => needs,
      obstacles: unknownPluginObstacles(ini, document.places),
      warnings: [...warningsOf(ini, usesProducts), ...misplacedKeyNotes(ini, document.places)],
    };
  };
  const { defaults, declared, implied } = ini.listing;
  const isLong = defaults.length > MOST_WITHOUT_PRODUCTS;
  const best = write(isLong, false);
  const oldReadings = toxNeeds.ofOldReadings(ini, whole);
  if (project.meets(best.needs)) return { ...best, needsOf: () => oldReadings };
  // Where an old tox reads the INI in its own way, the project has to leave that tox in any case.
  if (!project.meets(oldReadings) || best.obstacles.length > 0) return best;
  const names = [...declared, ...implied];
  const mayWriteOut =
    names.length <= MOST_WRITTEN_OUT && runsOnlyListed(project.ciFiles(), names, ini.factors());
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
    'a range with an open end grows with the releases of tox, and the TOML lists its members of today';
  const hint = 'Add each new Python there when you test on it.';
  return [
    ...controlCharacterWarnings(source),
    ...(option ? [warning('meaning-shift', message, hint, source.placeAt(option.lines[0].offset))] : []),
  ];
}
