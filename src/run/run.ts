import { basename, dirname } from 'node:path';
import { explainFailure, refuse } from '../diagnostics/diagnostic';
import { diskWorkspace } from '../files/disk';
import { tomlPathOf } from '../files/names';
import type { DryRun } from '../patch/dry-run';
import { applyPlan, Outcome } from '../plan/apply';
import { gatherMentions } from '../plan/gather';
import { makePlan } from '../plan/make-plan';
import type { Migration } from '../plan/plan';
import { reportPlan } from '../plan/report-plan';
import type { Proof } from '../types';
import { checkPair } from './check-pair';
import { Run } from './context';
import { findInputs, type Input } from './inputs';
import { Migrator } from './migrate-file';
import { reportOf, type FileReport, type Findings, type Report } from './report';
import type { Task, Work } from './task';

/** Carries out one command. It prints nothing: all that happened is in the report. */
export function* runTask(task: Task): Work<Report> {
  let findings: Findings = { files: [], references: [], diagnostics: [] };
  try {
    const run = new Run(task);
    findings = run.findings;
    const inputs = findInputs(run);
    yield* task.mode === 'check' ? checkAll(inputs, run) : migrateAll(inputs, run);
  } catch (thrown) {
    findings.diagnostics.push(explainFailure(thrown));
  }
  return reportOf(findings, task.mode, task.dialect);
}

function* checkAll(inputs: Input[], run: Run): Work {
  for (const [done, input] of inputs.entries()) {
    yield { activity: 'Checking', done, total: inputs.length };
    const report = checkPair(input, run);
    slim(report.proof, run.task);
    run.findings.files.push(report);
  }
}

function* migrateAll(inputs: Input[], run: Run): Work {
  const { task, findings, terrain, project, dialect } = run;
  if (task.mode === 'stdout' && inputs.length > 1) {
    refuse(
      'usage',
      `--stdout prints one file, but there are ${inputs.length}`,
      'Name one, or use --dry-run.',
    );
  }
  const migrator = new Migrator(run);
  const results = new Map<Input, FileReport>();
  const reports = new Map<Migration, FileReport>();
  // An overlay is proved on the TOML of its main file, so those go first.
  const isMain = ({ path }: Input): number => Number(basename(path) === dialect.defaultPath);
  for (const input of inputs.toSorted((a, b) => isMain(b) - isMain(a))) {
    if (input.ini === null) continue;
    yield { activity: 'Migrating', done: results.size, total: inputs.length };
    const { report, migration } = migrator.migrate(input, input.ini);
    results.set(input, report);
    if (!migration) continue;
    slim(migration.proof, task);
    reports.set(migration, report);
    if (!migration.refusal) terrain.planned.set(tomlPathOf(input.path), migration.text);
  }

  const migrations = [...reports.keys()];
  const plan = makePlan(migrations, yield* gatherMentions(migrations, run), run);
  const dryRun = task.mode === 'dry-run' ? startDryRun(migrations, run) : undefined;
  const outcome = new Outcome();
  findings.files = inputs.flatMap((input) => results.get(input) ?? []);
  try {
    yield* applyPlan(plan, dryRun ?? diskWorkspace(task.deleteIni), outcome, run);
  } finally {
    reportPlan(plan, outcome, reports, run);
  }
  if (dryRun) findings.diff = dryRun.patch();
  if (migrations.length === 0) return;
  const kept = task.deleteIni ? [] : [...outcome.placed];
  const taken = inputs.map(({ path }) => path);
  for (const note of project.closingNotes(kept, taken, dryRun !== undefined)) run.tell(note);
}

function startDryRun(migrations: Migration[], { terrain }: Run): DryRun {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a dry run needs the diff package
  const { DryRun } = require('../patch/dry-run') as typeof import('../patch/dry-run');
  return new DryRun([...new Set(migrations.map(({ path }) => terrain.topOf(dirname(path))))]);
}

/** Only --json lists every proved option. Holding those of a thousand files would slow the others. */
function slim(proof: Proof | undefined, { json }: Task): void {
  if (proof && !json) proof.options = [];
}
