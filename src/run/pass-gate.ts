// Finds out what a plan would leave in each file, and has the gate judge that before anything is written.
import { explainFailure, type FileDiagnostic } from '../diagnostics/diagnostic';
import { isTomlPath } from '../files/paired-paths';
import { bytesOf, textFileOf } from '../files/text-file';
import type { FileUpdate } from '../files/workspace';
import { AllowedEdits } from '../gate/allowed-edits';
import { atGate, refuseWrite } from '../gate/gate';
import { groupBy } from '../groups';
import { decodeIni, decodeToml } from '../ini/decode';
import { PlanApplier } from '../plan/apply';
import { makePlan } from '../plan/make-plan';
import type { Migration, Plan } from '../plan/plan';
import type { Mention } from '../survey/mention';
import type { Run } from './run';

/** Makes the plan, and makes it again without each group that the gate refuses. */
export function makeCheckedPlan(migrations: Migration[], mentions: Mention[], run: Run): Plan {
  const plan = makePlan(migrations, mentions, run.planContext);
  const refusals = refusalsOf(plan, run);
  if (refusals.size === 0) return plan;
  const marked = migrations.map((it) => ({ ...it, refusal: refusals.get(it.path) ?? it.refusal }));
  return makeCheckedPlan(marked, mentions, run);
}

/** By the path of the INI. A fault in a file that belongs to no group is thrown, and so stops the whole run. */
function refusalsOf(plan: Plan, run: Run): Map<string, FileDiagnostic> {
  const { task, dialect } = run;
  const active = plan.steps.flatMap(({ migration, refusals }) => (refusals.length > 0 ? [] : migration));
  const moves = new Map(active.map(({ path, outputs }) => [path, outputs.map((it) => it.path)]));
  const edits = task.updateReferences ? new AllowedEdits(moves, dialect.allowedEdits) : new AllowedEdits();
  const updates = rehearse(plan, run);
  const others = new Map(updates);
  const refusals = new Map<string, FileDiagnostic>();
  for (const [group, members] of groupBy(active, ({ path }) => run.groupOf(path))) {
    const own = members.flatMap(filesOf).flatMap((path) => updates.get(path) ?? []);
    for (const { path } of own) others.delete(path);
    const decode = ({ path, after }: FileUpdate): string | undefined => {
      if (!after && !task.deleteIni) refuseWrite(`${run.show(path)} would be deleted`);
      return after && (isTomlPath(path) ? decodeToml(after) : decodeIni(after, task.encoding));
    };
    try {
      const inis = members.map(({ path }) => path);
      atGate(() =>
        group.checkWrites(inis, { texts: new Map(own.map((it) => [it.path, decode(it)])), edits }),
      );
    } catch (thrown) {
      for (const { path, ini } of members)
        refusals.set(path, { file: ini, ...run.shown(explainFailure(thrown)) });
    }
  }
  // No proof covers an upgrade, so the files that it rewrites are judged from their upgraded texts.
  const upgraded = new Map(active.flatMap(({ rewrites }) => rewrites.map(({ file }) => [file.path, file])));
  for (const { path, before, after } of refusals.size > 0 ? [] : others.values()) {
    const old = upgraded.get(path) ?? (before && textFileOf(path, before));
    const text = after && textFileOf(path, after)?.text;
    const isWhole = old && text !== undefined && after?.equals(bytesOf(text, old.encoding));
    if (!isWhole || !edits.explain(old.text, text, path))
      refuseWrite(`${run.show(path)} would change in a way that no migration calls for`);
  }
  return refusals;
}

function filesOf({ path, outputs, removal }: Migration): string[] {
  const files = [...outputs, ...removal.edits.map(({ file }) => file), ...(removal.emptiedFiles ?? [])];
  return [path, ...files.map((it) => it.path)];
}

/** Applies a plan in memory, by the code that will apply it to the disk, and gives the sum of the updates to each file. */
function rehearse(plan: Plan, run: Run): Map<string, FileUpdate> {
  const updates = new Map<string, FileUpdate>();
  const update = (made: FileUpdate): (() => void) => {
    updates.set(made.path, { ...(updates.get(made.path) ?? made), after: made.after });
    return () => undefined;
  };
  Array.from(new PlanApplier(plan, { holds: () => true, update }, run.planContext.show).apply());
  return updates;
}
