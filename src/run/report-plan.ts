import { applyChanges } from '../changes';
import { groupBy } from '../groups';
import type { Outcome } from '../plan/apply';
import { isUnchanged, type Plan, type PlannedMention } from '../plan/plan';
import { renameOf } from '../survey/mention';
import type { FileReport, Reference } from './report';
import type { Run } from './run';

/** Adds the outcome of a plan to the findings. A file that the run did not reach before it was stopped is left out. */
export function reportPlan(plan: Plan, outcome: Outcome, reports: Map<string, FileReport>, run: Run): void {
  const { findings } = run;
  const unreached = new Set<FileReport>();
  for (const { migration, obstacles, refusals } of plan.steps) {
    const { path, outputs, proof, effect, removal, preparations, sections, tools, warnings } = migration;
    const report = reports.get(path) as FileReport;
    const failure = outcome.failures.get(path);
    report.diagnostics = [
      ...report.diagnostics,
      ...warnings,
      ...obstacles.map((it) => ({ ...it, isObstacle: true as const })),
      ...refusals,
      ...(failure ? [failure] : []),
    ];
    if (!outcome.placed.has(path)) {
      if (!failure && refusals.length === 0) unreached.add(report);
      continue;
    }
    // A TOML in which only comments are renamed does not count as newly written.
    const isNew = effect !== 'none' && !outputs.every(isUnchanged);
    const iniDeleted = outcome.removed.has(path) && removal.deletesFile;
    Object.assign(report, { status: isNew ? 'written' : 'unchanged', iniDeleted, proof });
    if (isNew && effect === 'replaces') report.replaced = true;
    if (sections) Object.assign(report, { sections, tools });
    if (outcome.removed.has(path) && removal.emptiedFiles?.length)
      report.alsoDeleted = removal.emptiedFiles.map((file) => run.show(file.path));
    if (outcome.removed.has(path) && !iniDeleted) report.sectionsRemoved = true;
    // One note may stand for several changes, such as the two ends of a quoted word.
    for (const [note, file] of new Map(preparations.map((it) => [it.note, it.file]))) {
      const message = `${run.task.mode === 'dry-run' ? 'would add' : 'added'} ${note.message}`;
      report.diagnostics.push({ file: run.show(file.path), ...note, message });
    }
  }
  findings.files = findings.files.filter((report) => !unreached.has(report));

  findings.diagnostics.push(...outcome.diagnostics);
  findings.written = [...outcome.editedFiles]
    .filter((path) => !outcome.deletedFiles.has(path))
    .map((path) => run.show(path));
  findings.references = referencesOf(plan, outcome, run);
}

function referencesOf(plan: Plan, outcome: Outcome, run: Run): Reference[] {
  const references: Reference[] = [];
  const written = new Set(
    plan.steps.flatMap(({ migration: { path, outputs } }) =>
      outcome.placed.has(path) ? outputs.map((it) => it.path) : [],
    ),
  );
  const isDone = ({ mention: { file, inis }, action }: PlannedMention): boolean =>
    action === 'rename' &&
    (written.has(file.path) ||
      (outcome.editedFiles.has(file.path) && inis.every((ini) => outcome.placed.has(ini))));
  const lines = groupBy(plan.mentions, ({ mention }) => `${mention.line} ${mention.file.path}`);
  for (const line of lines.values()) {
    const renames = line.filter(isDone).map(({ mention }) => ({
      ...renameOf(mention),
      offset: renameOf(mention).offset - mention.offset + mention.column - 1,
    }));
    for (const planned of line) {
      const { sourceLine } = planned.mention;
      const inLine = renames.filter(({ offset }) => offset < sourceLine.length);
      const newLine = isDone(planned) ? applyChanges(sourceLine, inLine) : undefined;
      references.push(referenceOf(planned, newLine, run));
    }
  }
  return references;
}

function referenceOf(planned: PlannedMention, newLine: string | undefined, run: Run): Reference {
  const { mention, action, heldBy } = planned;
  const { file, line, column, sourceLine, name, rule, reason, remedy } = mention;
  const reference = { file: run.show(file.path), line, column, sourceLine, name, class: mention.class, rule };
  if (newLine !== undefined) return { ...reference, status: 'updated', newLine };
  if (action !== 'keep') return { ...reference, status: 'found' };
  return { ...reference, status: 'kept', reason: heldBy ?? reason, ...(remedy && { remedy }) };
}
