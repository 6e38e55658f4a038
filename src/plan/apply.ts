import { type Change, applyChanges } from '../changes';
import { error, explainFailure, Refusal, refuse, type FileDiagnostic } from '../diagnostics/diagnostic';
import { refuseChangedFile } from '../files/disk-errors';
import type { FileEdit } from '../files/edits';
import { bytesOf } from '../files/text-file';
import type { FileUpdate, Workspace } from '../files/workspace';
import { groupBy } from '../groups';
import type { Work } from '../work';
import { Journal } from './journal';
import type { Edit, Migration, OutputFile, Plan, PlanContext } from './plan';

/** How far a plan got. INI files are known by their absolute paths. */
export class Outcome {
  /** The INI files whose TOML is in place. */
  readonly placed = new Set<string>();
  /** The INI files that are deleted, or have lost the sections that moved. */
  readonly removed = new Set<string>();
  readonly editedFiles = new Set<string>();
  readonly deletedFiles = new Set<string>();
  /** Why the TOML of each could not be placed. */
  readonly failures = new Map<string, FileDiagnostic>();
  /** The failures to rename or to remove. */
  readonly diagnostics: FileDiagnostic[] = [];
}

/** Carries a plan out, and notes in `outcome` how far it gets. */
export class PlanApplier {
  readonly outcome = new Outcome();
  private readonly journal: Journal;
  /** One file may be edited in several steps, and all their offsets count in its first text. */
  private readonly applied = new Map<string, FileEdit>();
  private readonly stillNamed = new Set<string>();

  constructor(
    private readonly plan: Plan,
    private readonly workspace: Workspace,
    private readonly show: PlanContext['show'],
  ) {
    this.journal = new Journal(workspace);
  }

  *apply(): Work {
    let isFinished = false;
    try {
      yield* this.applySteps();
      isFinished = !this.hasFailed();
    } finally {
      if (!isFinished && this.plan.isAllOrNothing) this.undo();
    }
  }

  private hasFailed(): boolean {
    return this.outcome.failures.size + this.outcome.diagnostics.length > 0;
  }

  /** All TOML first, then the mentions, then the removals, so that a run cut short anywhere leaves a working tree. */
  private *applySteps(): Work {
    const { preparations, outputs, rewrites, renames, removals } = this.plan;
    const { failures, placed } = this.outcome;
    const mustStop = (): boolean => this.plan.isAllOrNothing && this.hasFailed();
    for (const edit of preparations) {
      const inis = edit.changes.flatMap((change) => change.inis);
      const failure = this.edit(edit, inis);
      if (failure) for (const ini of inis) failures.set(ini, failure);
    }
    for (const [done, output] of outputs.entries()) {
      yield { activity: 'Writing', done, total: outputs.length };
      if (mustStop()) return;
      if (!output.migrations.some(({ path }) => failures.has(path))) this.place(output);
    }
    for (const { file, before, origin, inis } of rewrites) {
      if (mustStop()) return;
      const after = bytesOf(file.text, file.encoding);
      const failure = this.update({ path: file.path, before, after, origins: origin && [origin] }, inis);
      if (failure) this.outcome.diagnostics.push(failure);
    }
    for (const [done, edit] of renames.entries()) {
      yield { activity: 'Renaming', done, total: renames.length };
      if (mustStop()) return;
      this.rename(edit);
    }
    for (const [done, migration] of removals.entries()) {
      yield { activity: 'Removing', done, total: removals.length };
      if (placed.has(migration.path) && !mustStop()) this.remove(migration);
    }
  }

  private place({ output: { path, name, existing }, migrations, text }: OutputFile): void {
    const inis = migrations.map((it) => it.path);
    // The proof is about the INI as it was read.
    let failure = migrations
      .map((it) => attempt(it.ini, () => this.journal.assertUntouched(it.path, it.origin.bytes)))
      .find(Boolean);
    if (text !== undefined) {
      const origins = migrations.map(({ origin }) => origin);
      failure ??= this.update({ path, before: existing, after: Buffer.from(text), origins }, inis, name);
      // A later edit, such as to a dead section of setup.cfg, must start from this text.
      if (!failure) this.applied.set(path, { file: { path, text, encoding: 'utf8' }, changes: [] });
    }
    for (const ini of inis) {
      if (failure) {
        this.outcome.failures.set(ini, failure);
        this.outcome.placed.delete(ini);
      } else {
        this.outcome.placed.add(ini);
      }
    }
  }

  private rename({ file, changes }: Edit): void {
    const ready = new Set(changes.filter(({ inis }) => inis.every((ini) => this.outcome.placed.has(ini))));
    const inis = [...ready].flatMap((change) => change.inis);
    const failure = ready.size > 0 ? this.edit({ file, changes: [...ready] }, inis) : undefined;
    if (failure) this.outcome.diagnostics.push(failure);
    for (const change of changes) {
      if (failure || !ready.has(change)) change.inis.forEach((ini) => this.stillNamed.add(ini));
    }
  }

  private remove({ ini, path, outputs, origin, removal }: Migration): void {
    const failure = attempt(ini, () => {
      if (this.stillNamed.has(path)) {
        refuse(
          'write-failed',
          'the INI is kept, since a mention of it could not be updated',
          'Mend that, and run again.',
        );
      }
      // The INI may go only while its TOML is still the one that was proved.
      for (const it of outputs)
        stopAt(attempt(it.name, () => this.journal.assertUntouched(it.path, it.existing)));
      for (const edit of removal.edits) stopAt(this.edit(edit, [path]));
      for (const { path: emptied, text, encoding } of removal.emptiedFiles ?? [])
        this.journal.update({ path: emptied, before: bytesOf(text, encoding), after: undefined }, [path]);
      if (removal.deletesFile) {
        this.journal.update({ path, before: origin.bytes, after: undefined }, [path]);
        this.outcome.deletedFiles.add(path);
      }
      this.outcome.removed.add(path);
    });
    if (failure) this.outcome.diagnostics.push(failure);
  }

  /** Gives the failure, if there is one. */
  private edit({ file, changes }: FileEdit, inis: string[]): FileDiagnostic | undefined {
    const { path, text, encoding } = file;
    const earlier = this.applied.get(path);
    // The run has read the file twice, and it changed in between.
    if (earlier && earlier.file.text !== text) return attempt(this.show(path), refuseChangedFile);
    const all: Change[] = [...(earlier?.changes ?? []), ...changes];
    const after = bytesOf(applyChanges(text, all), encoding);
    const failure = this.update({ path, before: bytesOf(text, encoding), after }, inis);
    if (!failure) this.applied.set(path, { file, changes: all });
    return failure;
  }

  /** Gives the failure, if there is one. */
  private update(
    update: FileUpdate,
    inis: string[],
    name = this.show(update.path),
  ): FileDiagnostic | undefined {
    return attempt(name, () => {
      this.journal.update({ ...update, replacesLink: this.plan.linksToReplace.has(update.path) }, inis);
      this.outcome.editedFiles.add(update.path);
    });
  }

  private undo(): void {
    const { failures, placed, removed, editedFiles, deletedFiles, diagnostics } = this.outcome;
    const migrations = [...new Set(this.plan.outputs.flatMap((output) => output.migrations))];
    const roots = groupBy(migrations, ({ root }) => root);
    const rootOf = new Map(migrations.map(({ path, root }) => [path, roots.get(root) ?? []]));
    const takenOver = new Set<string>();
    const kept = this.journal.undo((ini) => {
      const root = rootOf.get(ini) ?? [];
      if (root.some((it) => this.isTakenOver(it))) root.forEach(({ path }) => takenOver.add(path));
      return takenOver.has(ini);
    });
    for (const [path, cause] of kept) {
      const message = `the upgrade could not be finished, and this file was not put back as it was: ${cause}`;
      diagnostics.push({
        file: this.show(path),
        ...error('write-failed', message, 'Compare it with version control.'),
      });
    }
    const hint = 'Mend the cause, and run the command again.';
    const others =
      kept.size + takenOver.size > 0
        ? 'the other files of this build are as they were'
        : 'every file is as it was';
    for (const { path, ini } of migrations) {
      const message = takenOver.has(path)
        ? 'another program has changed this build during the run, so it is left as it is now'
        : `the upgrade could not be finished, so ${others}`;
      if (!failures.has(path)) failures.set(path, { file: ini, ...error('write-failed', message, hint) });
    }
    for (const paths of [placed, removed, editedFiles, deletedFiles]) paths.clear();
  }

  /** Whether someone else has deleted or upgraded the INI, or changed its TOML, and so relies on what we wrote. */
  private isTakenOver({ path, origin, outputs, rewrites }: Migration): boolean {
    const { journal, workspace } = this;
    if (outputs.some((output) => !journal.isUntouched(output.path, output.existing))) return true;
    if (journal.isUntouched(path, origin.bytes)) return false;
    const upgraded = rewrites.find(({ file }) => file.path === path)?.file.text;
    return workspace.holds(path, undefined) || workspace.holds(path, Buffer.from(upgraded ?? ''));
  }
}

/** Runs work on a file, and gives its failure, if there is one. */
function attempt(file: string, work: () => void): FileDiagnostic | undefined {
  try {
    work();
    return undefined;
  } catch (thrown) {
    return { file, ...explainFailure(thrown) };
  }
}

function stopAt(failure: FileDiagnostic | undefined): void {
  if (failure) throw new Refusal(failure);
}
