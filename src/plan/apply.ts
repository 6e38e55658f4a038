import { error, explainFailure, Refusal, refuse, type FileDiagnostic } from '../diagnostics/diagnostic';
import { applyChanges, type Change, type FileEdit } from '../files/edits';
import { bytesOf } from '../files/text-file';
import type { Workspace } from '../files/workspace';
import type { Work } from '../work';
import type { Edit, Migration, OutputFile, Plan, PlanContext } from './plan';

/** How far a plan got. INI files are known by their absolute paths. */
export class Outcome {
  /** Those whose TOML is in place. */
  readonly placed = new Set<string>();
  /** Those that are deleted, or have lost the sections that moved. */
  readonly removed = new Set<string>();
  readonly editedFiles = new Set<string>();
  /** Why the TOML of each could not be placed. */
  readonly failures = new Map<string, FileDiagnostic>();
  /** The failures to rename or to remove. */
  readonly diagnostics: FileDiagnostic[] = [];
}

/** Carries a plan out, and notes in `outcome` how far it gets. */
export class PlanApplier {
  readonly outcome = new Outcome();
  private readonly workspace: Workspace;
  private readonly show: PlanContext['show'];
  /** One file may be edited in several steps, and all their offsets count in its first text. */
  private readonly applied = new Map<string, Change[]>();
  private readonly stillNamed = new Set<string>();

  constructor(workspace: Workspace, show: PlanContext['show']) {
    this.workspace = workspace;
    this.show = show;
  }

  *apply(plan: Plan): Work {
    const { failures, diagnostics } = this.outcome;
    let isFinished = false;
    try {
      yield* this.applySteps(plan);
      isFinished = failures.size + diagnostics.length === 0;
    } finally {
      if (!isFinished && plan.rewrites.length > 0) this.undo(plan);
    }
  }

  private undo({ outputs }: Plan): void {
    const { failures, placed, removed, editedFiles, diagnostics } = this.outcome;
    const stuck = this.workspace.undo();
    for (const path of stuck) {
      const message = 'the upgrade could not be finished, and this file could not be put back as it was';
      diagnostics.push({
        file: this.show(path),
        ...error('write-failed', message, 'Restore it from version control.'),
      });
    }
    const undone = error(
      'write-failed',
      `the upgrade could not be finished, so every ${stuck.length > 0 ? 'other ' : ''}file is as it was`,
      'Mend the cause, and run the command again.',
    );
    for (const { path, ini } of outputs.flatMap(({ migrations }) => migrations))
      if (!failures.has(path)) failures.set(path, { file: ini, ...undone });
    for (const paths of [placed, removed, editedFiles]) paths.clear();
  }

  /** All TOML first, then the mentions, then the removals, so that a run cut short anywhere leaves a working tree. */
  private *applySteps({ ignoreEdits, outputs, rewrites, renames, removals }: Plan): Work {
    const { failures, placed } = this.outcome;
    for (const edit of ignoreEdits) {
      const failure = this.edit(edit);
      if (failure) for (const ini of edit.changes.flatMap(({ inis }) => inis)) failures.set(ini, failure);
    }
    for (const [done, output] of outputs.entries()) {
      yield { activity: 'Writing', done, total: outputs.length };
      if (!output.migrations.some(({ path }) => failures.has(path))) this.place(output);
    }
    const deleted = new Set(removals.flatMap(({ path, removal }) => (removal.deletesFile ? path : [])));
    for (const { path, text } of rewrites.filter((it) => !deleted.has(it.path))) {
      const failure = this.edit({ file: { path, text, encoding: 'utf8' }, changes: [] });
      if (failure) this.outcome.diagnostics.push(failure);
    }
    for (const [done, edit] of renames.entries()) {
      yield { activity: 'Renaming', done, total: renames.length };
      this.rename(edit);
    }
    for (const migration of removals) if (placed.has(migration.path)) this.remove(migration);
  }

  private place({ migrations, text }: OutputFile): void {
    const { toml, existing, origin } = migrations[0] as Migration;
    try {
      if (text !== undefined && existing === undefined)
        this.workspace.create(toml, Buffer.from(text), origin);
      else if (text !== undefined) this.workspace.replace(toml, Buffer.from(text));
      for (const { path } of migrations) this.outcome.placed.add(path);
    } catch (thrown) {
      for (const { path } of migrations)
        this.outcome.failures.set(path, { file: toml, ...explainFailure(thrown) });
    }
  }

  private rename({ file, changes }: Edit): void {
    const ready = new Set(changes.filter(({ inis }) => inis.every((ini) => this.outcome.placed.has(ini))));
    const failure = ready.size > 0 ? this.edit({ file, changes: [...ready] }) : undefined;
    if (failure) this.outcome.diagnostics.push(failure);
    for (const change of changes) {
      if (failure || !ready.has(change)) change.inis.forEach((ini) => this.stillNamed.add(ini));
    }
  }

  private remove({ ini, path, removal }: Migration): void {
    try {
      if (this.stillNamed.has(path)) {
        refuse(
          'write-failed',
          'the INI is kept, since a mention of it could not be updated',
          'Mend that, and run again.',
        );
      }
      for (const edit of removal.edits) {
        const failure = this.edit(edit);
        if (failure) throw new Refusal(failure);
      }
      if (removal.deletesFile) this.workspace.remove(ini);
      this.outcome.removed.add(path);
    } catch (thrown) {
      this.outcome.diagnostics.push({ file: ini, ...explainFailure(thrown) });
    }
  }

  /** Gives the failure, if there is one. */
  private edit({ file, changes }: FileEdit): FileDiagnostic | undefined {
    const all = [...(this.applied.get(file.path) ?? []), ...changes];
    try {
      this.workspace.replace(file.path, bytesOf(applyChanges(file.text, all), file.encoding));
    } catch (thrown) {
      return { file: this.show(file.path), ...explainFailure(thrown) };
    }
    this.applied.set(file.path, all);
    this.outcome.editedFiles.add(file.path);
    return undefined;
  }
}
