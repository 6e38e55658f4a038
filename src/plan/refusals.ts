import { error } from '../diagnostics/diagnostic';
import type { Task } from '../run/task';
import type { Mention } from '../survey/survey';
import { plural, someOf } from '../words';
import type { Step } from './plan';

const MOST_NAMES = 20;

/**
 * Words the refusals of a build root under `--delete-ini`. `safe` are its mentions that could be renamed.
 * Unless it is left untouched as a whole, only the files that are refused already stay.
 */
export function refuseRoot(root: Step[], isUntouched: boolean, safe: Mention[], task: Task): void {
  const staying = isUntouched ? root : root.filter(({ refusals }) => refusals.length > 0);
  const obstacles = new Set(
    root.flatMap((step) => step.obstacles.map(({ file, line, message }) => `${file}:${line} ${message}`)),
  );
  const pending = task.updateReferences ? 0 : safe.length;
  const forced = whatForceDoes(staying, obstacles.size, safe.length, task);
  if (!isUntouched) {
    for (const { refusals } of staying) {
      if (refusals[0] && !refusals[0].code.endsWith('-ignore'))
        refusals[0] = { ...refusals[0], hint: `${refusals[0].hint}\n${forced}` };
    }
    return;
  }
  const causes = [
    obstacles.size > 0 && plural(obstacles.size, 'obstacle'),
    pending > 0 && `${plural(pending, 'mention')} still to rename`,
  ];
  const message = `--delete-ini is refused, and nothing is changed for this build: it has ${causes.filter(Boolean).join(' and ')}`;
  const remedy =
    obstacles.size > 0 ? 'Clear each obstacle, or leave out --delete-ini.' : 'Add --update-references.';
  const isOld = root.some((step) => step.obstacles.some(({ code }) => code === 'old-pants-version'));
  for (const { migration, refusals } of root) {
    refusals.push({
      file: migration.ini,
      ...error(isOld ? 'old-pants-version' : 'obstacle', message, `${remedy}\n${forced}`),
    });
  }
}

function whatForceDoes(steps: Step[], obstacles: number, safe: number, { updateReferences }: Task): string {
  // Nothing lifts the refusal of a TOML that would lay secrets open.
  const migrations = steps
    .map(({ migration }) => migration)
    .filter(({ refusal }) => !refusal?.code.endsWith('-ignore'));
  const written = migrations.filter(({ existing }) => existing === undefined).map(({ toml }) => toml);
  const replaced = migrations
    .filter(({ existing, draft }) => existing !== undefined && existing !== draft)
    .map(({ toml }) => toml);
  const deeds = [
    written.length > 0 && `write ${someOf(written, MOST_NAMES)}`,
    replaced.length > 0 && `replace ${someOf(replaced, MOST_NAMES)}, losing all edits there`,
    safe > 0 &&
      (updateReferences ? `rename ${plural(safe, 'mention')}` : `leave ${plural(safe, 'mention')} unrenamed`),
    `delete ${someOf(
      migrations.map(({ ini }) => ini),
      MOST_NAMES,
    )}`,
    obstacles > 0 && `risk a break at ${plural(obstacles, 'obstacle')}`,
  ];
  return migrations.length > 0 ? `With --force, the run would ${deeds.filter(Boolean).join('; ')}.` : '';
}
