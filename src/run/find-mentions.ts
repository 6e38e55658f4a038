import { dirname } from 'node:path';
import type { MentionCheck } from '../dialects/dialect';
import type { Checkout } from '../files/checkout';
import { isWithin } from '../files/paths';
import { groupBy } from '../groups';
import type { Migration } from '../plan/plan';
import type { Mention } from '../survey/mention';
import { Survey } from '../survey/survey';
import type { Work } from '../work';
import type { Run } from './run';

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

/** Finds the mentions in every checkout that holds an INI, that a named folder is in, or that is around those. */
export function* findMentions(migrations: Migration[], run: Run): Work<Mention[]> {
  const { checkouts, project } = run;
  // A named folder may hold checkouts, and scripts of its own that reach into them.
  const folders = [
    ...migrations.map(({ folder }) => folder),
    ...[...run.folders].map((it) => checkouts.realFolder(it)),
  ];
  const ours = new Set(folders.map((folder) => checkouts.checkoutOf(folder)));
  const all = new Set([...ours, ...[...ours].flatMap((it) => checkouts.outerCheckouts(it))]);
  const inis = new Set(migrations.map(({ path }) => path));
  const check: MentionCheck = { inis, isProved: run.planContext.isProved };

  const mentions = new Map<string, Mention[]>();
  for (const [done, checkout] of [...all].entries()) {
    yield { activity: 'Surveying', done, total: all.size };
    for (const [path, found] of groupBy(surveyCheckout(checkout, inis, run), ({ file }) => file.path)) {
      const lock = ours.has(checkout) ? found[0]?.file.isOnlyInIndex && NOT_CHECKED_OUT : IN_OUTER_CHECKOUT;
      const allowed = found.map((it): Mention =>
        lock && it.class === 'rename' ? { ...it, ...lock, class: it.isProse ? 'review' : 'obstacle' } : it,
      );
      mentions.set(path, project.settleMentions(allowed, check));
    }
  }
  return [...mentions.values()].flat();
}

function surveyCheckout(checkout: Checkout, inis: Set<string>, run: Run): Mention[] {
  const within = [...inis].filter((path) => isWithin(dirname(path), checkout.folder));
  return within.length > 0
    ? new Survey(checkout, run.checkouts, within, run.project.surveyRules()).mentions()
    : [];
}
