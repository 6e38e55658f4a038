import { error, explainFailure, type FileDiagnostic } from '../diagnostics/diagnostic';
import { bytesOf } from '../files/text-file';
import type { Workspace } from '../files/workspace';
import type { Run } from '../run/context';
import type { Work } from '../run/task';
import { applyChanges, type Edit, type Plan, type Step } from './plan';

/** How far a plan got. INI files are known by their absolute paths. */
export class Outcome {
  /** Those whose TOML is in place. */
  readonly placed = new Set<string>();
  readonly deleted = new Set<string>();
  readonly editedFiles = new Set<string>();
  /** Why the TOML of each could not be placed. */
  readonly failures = new Map<string, FileDiagnostic>();
}

/** All TOML first, then the mentions, then the deletions, so that a run cut short anywhere leaves a working tree. */
export function* applyPlan(plan: Plan, workspace: Workspace, outcome: Outcome, run: Run): Work {
  const steps = plan.roots.flat().filter(({ refusals }) => refusals.length === 0);
  const edit = ({ file, changes }: Edit): FileDiagnostic | undefined => {
    try {
      workspace.replace(file.path, bytesOf(applyChanges(file.text, changes), file.encoding));
      outcome.editedFiles.add(file.path);
      return undefined;
    } catch (thrown) {
      return { file: run.show(file.path), ...explainFailure(thrown) };
    }
  };

  for (const ignoreEdit of plan.ignoreEdits) {
    const failure = edit(ignoreEdit);
    if (failure)
      for (const ini of ignoreEdit.changes.flatMap(({ inis }) => inis)) outcome.failures.set(ini, failure);
  }
  for (const [done, step] of steps.entries()) {
    yield { activity: 'Writing', done, total: steps.length };
    if (!outcome.failures.has(step.migration.path)) place(step, workspace, outcome);
  }

  const stillNamed = new Set<string>();
  for (const [done, { file, changes }] of plan.renames.entries()) {
    yield { activity: 'Renaming', done, total: plan.renames.length };
    const ready = changes.filter(({ inis }) => inis.every((ini) => outcome.placed.has(ini)));
    const failure = ready.length > 0 ? edit({ file, changes: ready }) : undefined;
    if (failure) run.findings.diagnostics.push(failure);
    for (const change of changes)
      if (failure || !ready.includes(change)) change.inis.forEach((ini) => stillNamed.add(ini));
  }

  for (const { migration } of steps.filter(
    (step) => step.deletes && outcome.placed.has(step.migration.path),
  )) {
    const fail = (failure: FileDiagnostic): void =>
      void run.findings.diagnostics.push({ file: migration.ini, ...failure });
    if (stillNamed.has(migration.path)) {
      fail(
        error(
          'write-failed',
          'the INI is kept, since a mention of it could not be updated',
          'Mend that, and run again.',
        ),
      );
      continue;
    }
    try {
      workspace.remove(migration.ini);
      outcome.deleted.add(migration.path);
    } catch (thrown) {
      fail(explainFailure(thrown));
    }
  }
}

function place({ migration, write }: Step, workspace: Workspace, outcome: Outcome): void {
  const { toml, path, existing, origin } = migration;
  try {
    if (write !== undefined && existing === undefined) workspace.create(toml, Buffer.from(write), origin);
    else if (write !== undefined) workspace.replace(toml, Buffer.from(write));
    outcome.placed.add(path);
  } catch (thrown) {
    outcome.failures.set(path, { file: toml, ...explainFailure(thrown) });
  }
}
