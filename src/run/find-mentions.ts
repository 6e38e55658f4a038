import { dirname } from 'node:path';
import type { Checkout } from '../files/checkout';
import { isWithin } from '../files/paths';
import { groupBy } from '../groups';
import type { Migration } from '../plan/plan';
import type { Mention } from '../survey/mention';
import { keepPairsEqual } from '../survey/pairs';
import type { Classification } from '../survey/rule';
import { Survey } from '../survey/survey';
import type { Work } from '../work';
import type { Run } from './run';

/** Why a mention that would be safe to rename cannot be renamed where it stands. */
type Lock = Omit<Classification, 'class'>;

const NOT_CHECKED_OUT: Lock = {
  rule: 'not-checked-out',
  reason: 'its file is outside the sparse checkout, so it cannot be changed here',
  remedy: 'Check that file out, with "git sparse-checkout add" or "disable", and run the command again.',
};
const UNREADABLE: Lock = {
  rule: 'unreadable-file',
  reason: 'its file cannot be read, and this is what git has of it',
  remedy: 'Mend the permissions of that file, and run the command again.',
};
const LINKED: Lock = {
  rule: 'linked-file',
  reason: 'another folder uses this file through a link, and has a config of the same name',
  remedy: 'Replace that link with a copy of the file.',
};
const IN_OUTER_CHECKOUT: Lock = {
  rule: 'outer-checkout',
  reason: 'it is in the repository around this one, which the command does not name',
  remedy: 'Name the folder of that repository too, or rename it there by hand.',
};

/** Finds the mentions in every checkout that holds an INI or a named folder, and in the checkouts around those. */
export function* findMentions(migrations: Migration[], run: Run): Work<Mention[]> {
  const { checkouts } = run;
  const { isProved } = run.planContext;
  // A named folder may hold checkouts, and scripts of its own that reach into them.
  const folders = [
    ...migrations.map(({ folder }) => folder),
    ...[...run.folders].map((it) => checkouts.realFolder(it)),
  ];
  const ours = new Set(folders.map((folder) => checkouts.checkoutOf(folder)));
  const all = new Set([...ours, ...[...ours].flatMap((it) => checkouts.outerCheckouts(it))]);
  const inis = new Set(migrations.map(({ path }) => path));
  const rules = run.repository.surveyRules();
  const { isPairedName } = rules;

  const mentions = new Map<string, Mention[]>();
  for (const [done, checkout] of [...all].entries()) {
    yield { activity: 'Surveying', done, total: all.size };
    const within = [...inis].filter((path) => isWithin(dirname(path), checkout.folder));
    if (within.length === 0) continue;
    const survey = new Survey(checkout, checkouts, within, rules);
    for (const [path, found] of groupBy(survey.mentions(), ({ file }) => file.path)) {
      // A name in a template means the file of the project that will be made from it.
      const template = checkouts.templateOf(path);
      if (template !== undefined && !migrations.some((it) => isWithin(it.path, template))) continue;
      const allowed = found.map((it): Mention => {
        const lock =
          it.class === 'rename' && (ours.has(checkout) ? lockOf(it, checkout, run) : IN_OUTER_CHECKOUT);
        return lock ? { ...it, ...lock, class: it.isProse ? 'review' : 'obstacle' } : it;
      });
      mentions.set(path, isPairedName ? keepPairsEqual(allowed, inis, isProved, isPairedName) : allowed);
    }
  }
  return [...mentions.values()].flat();
}

function lockOf(mention: Mention, checkout: Checkout, run: Run): Lock | undefined {
  const { fromIndex } = mention.file;
  if (fromIndex) return fromIndex === 'sparse' ? NOT_CHECKED_OUT : UNREADABLE;
  return run.sharedFilesOf(checkout).servesNamesake(mention) ? LINKED : undefined;
}
