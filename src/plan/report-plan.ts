import { note } from '../diagnostics/diagnostic';
import { iniCandidatesOf, tomlPathOf } from '../files/names';
import { groupBy } from '../groups';
import type { Run } from '../run/context';
import type { FileReport, Reference } from '../run/report';
import type { Outcome } from './apply';
import { applyChanges, type Migration, type Plan, type PlannedMention } from './plan';

/** Adds to the findings what became of a plan. A file that the run was stopped before is left out. */
export function reportPlan(
  plan: Plan,
  outcome: Outcome,
  reports: Map<Migration, FileReport>,
  run: Run,
): void {
  const { findings } = run;
  const unreached = new Set<FileReport>();
  for (const { migration, obstacles, refusals, write } of plan.roots.flat()) {
    const { path, existing, text, proof, ignoreLines } = migration;
    const report = reports.get(migration) as FileReport;
    const failure = outcome.failures.get(path);
    report.diagnostics = [...report.diagnostics, ...obstacles, ...refusals, ...(failure ? [failure] : [])];
    if (!outcome.placed.has(path)) {
      if (!failure && refusals.length === 0) unreached.add(report);
      continue;
    }
    // A TOML in which only comments are renamed is still the one that was there.
    const isNew = write !== undefined && existing !== text;
    Object.assign(report, {
      status: isNew ? 'written' : 'unchanged',
      iniDeleted: outcome.deleted.has(path),
      proof,
    });
    if (isNew && existing !== undefined) report.replaced = true;
    for (const { file, entry, code, reason } of ignoreLines) {
      const message = `${run.task.mode === 'dry-run' ? 'would add' : 'added'} the line ${entry}`;
      report.diagnostics.push({ file: run.show(file.path), ...note(code, message, reason) });
    }
  }
  findings.files = findings.files.filter((report) => !unreached.has(report));

  const isDone = ({ mention: { file, inis }, action }: PlannedMention): boolean =>
    action === 'rename' &&
    (iniCandidatesOf(file.path).some((ini) => outcome.placed.has(ini)) ||
      (outcome.editedFiles.has(file.path) && inis.every((ini) => outcome.placed.has(ini))));
  for (const line of groupBy(
    plan.mentions,
    ({ mention }) => `${mention.line} ${mention.file.path}`,
  ).values()) {
    const renames = line.filter(isDone).map(({ mention: { column, name } }) => ({
      offset: column - 1,
      length: name.length,
      text: tomlPathOf(name),
    }));
    for (const planned of line) {
      const { sourceLine } = planned.mention;
      const newLine = isDone(planned)
        ? applyChanges(
            sourceLine,
            renames.filter(({ offset }) => offset < sourceLine.length),
          )
        : undefined;
      findings.references.push(referenceOf(planned, newLine, run));
    }
  }
}

function referenceOf(
  { mention, action, heldBy }: PlannedMention,
  newLine: string | undefined,
  run: Run,
): Reference {
  const { file, line, column, sourceLine, name, rule, reason, remedy } = mention;
  const reference = { file: run.show(file.path), line, column, sourceLine, name, class: mention.class, rule };
  if (newLine !== undefined) return { ...reference, status: 'updated', newLine };
  if (action !== 'keep') return { ...reference, status: 'found' };
  return { ...reference, status: 'kept', reason: heldBy ?? reason, ...(remedy && { remedy }) };
}
