import { basename, dirname } from 'node:path';
import { unlessRefused } from '../diagnostics/diagnostic';
import type { Verdict } from '../dialects/dialect';
import type { Area } from '../files/area';
import { iniPathOf, isTomlPath, tomlPathOf } from '../files/names';
import { readIniBytes } from '../files/read';
import { isWithin } from '../files/terrain';
import { decodeIni } from '../ini/decode';
import type { Run } from '../run/context';
import type { Work } from '../run/task';
import type { Ruling } from '../survey/rule';
import { Survey, type Mention } from '../survey/survey';
import { groupBy } from '../groups';
import { consultLists } from './left-out';
import { lineEndWarnings } from './line-ends';
import { applyChanges, type Change, type Migration } from './plan';

const IN_AN_INI: Ruling = { rule: 'in-an-ini', class: 'leave', reason: 'an INI is never changed' };
const IN_A_VALUE: Ruling = {
  rule: 'in-a-value',
  class: 'review',
  reason: 'it is in a value, which must stay as its INI has it',
  remedy: 'Rename it once the INI is gone.',
};

const NOT_CHECKED_OUT = {
  rule: 'not-checked-out',
  reason: 'its file is outside the sparse checkout, so it cannot be changed here',
  remedy: 'Check that file out, with "git sparse-checkout add" or "disable", and run the command again.',
};
const IN_OUTER_CHECKOUT = {
  rule: 'outer-checkout',
  reason: 'it is in the repository around this one, which the command does not name',
  remedy: 'Name the folder of that repository too, or rename it there by hand.',
};

export function renameOf({ offset, name }: Mention): Change {
  return { offset, length: name.length, text: tomlPathOf(name) };
}

/** Asks git about each TOML, and finds the mentions in every area that holds an INI. */
export function* gatherMentions(migrations: Migration[], run: Run): Work<Mention[]> {
  const { terrain } = run;
  const byArea = groupBy(migrations, ({ site }) => terrain.areaOf(site.folder));
  // A named folder may hold checkouts, and scripts of its own that reach into them.
  for (const folder of run.folders) {
    const area = terrain.areaOf(terrain.realFolder(folder));
    if (!byArea.has(area)) byArea.set(area, []);
  }
  const outer = new Set(
    [...byArea.keys()].flatMap((area) => terrain.areasAround(area)).filter((it) => !byArea.has(it)),
  );
  for (const area of outer) byArea.set(area, []);
  const inis = new Set(migrations.map(({ path }) => path));
  const mentions = new Map<string, Mention[]>();
  let done = 0;
  for (const [area, members] of byArea) {
    yield { activity: 'Surveying', done: done++, total: byArea.size };
    if (members.length > 0) consultLists(area, members, run);
    if (area.isCheckout && members.length > 0)
      for (const it of lineEndWarnings(area, members, ({ path }, toml) => isProved(path, toml, run)))
        run.tell(it);
    for (const [path, found] of groupBy(surveyArea(area, inis, run), ({ file }) => file.path)) {
      const lock = outer.has(area) ? IN_OUTER_CHECKOUT : found[0]?.file.isOnlyInIndex && NOT_CHECKED_OUT;
      const allowed = found.map((it): Mention =>
        lock && it.class === 'rename' ? { ...it, ...lock, class: it.isProse ? 'review' : 'obstacle' } : it,
      );
      mentions.set(path, withinProof(path, allowed, inis, run));
    }
  }
  return [...mentions.values()].flat();
}

function surveyArea(area: Area, inis: Set<string>, run: Run): Mention[] {
  const within = [...inis].filter((path) => isWithin(dirname(path), area.folder));
  return within.length > 0 ? new Survey(area, run.terrain, within, run.project.surveyRules()).mentions() : [];
}

/** A config is never changed, and its TOML only to a text that is proved against it. */
function withinProof(path: string, mentions: Mention[], inis: Set<string>, run: Run): Mention[] {
  const overrule = (all: Mention[], ruling: Ruling): Mention[] =>
    all.map((mention) => (mention.class === 'rename' ? { ...mention, ...ruling } : mention));
  // Of a pair, the values are told at the INI's lines and the comments at the TOML's.
  if (inis.has(path))
    return overrule(
      mentions.filter(({ isProse }) => !isProse),
      IN_A_VALUE,
    );
  if (run.dialect.isConfigName(basename(path))) return overrule(mentions, IN_AN_INI);
  const ini = isTomlPath(path) ? iniPathOf(path) : undefined;
  if (ini === undefined || !(inis.has(ini) || run.dialect.isConfigName(basename(ini)))) return mentions;
  const own = inis.has(ini) ? mentions.filter(({ isProse }) => isProse) : mentions;
  const renames = own.filter((mention) => mention.class === 'rename');
  const text = renames[0] && applyChanges(renames[0].file.text, renames.map(renameOf));
  return text === undefined || isProved(ini, text, run) ? own : overrule(own, IN_A_VALUE);
}

export function isProved(ini: string, toml: string, { project, task }: Run): boolean {
  const verify = (): Verdict => project.siteOf(ini).verify(decodeIni(readIniBytes(ini), task.encoding), toml);
  return unlessRefused(verify)?.proof?.differences.length === 0;
}
