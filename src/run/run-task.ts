import { dirname, join } from 'node:path';
import { explainFailure, refuse } from '../diagnostics/diagnostic';
import { diskWorkspace } from '../files/disk';
import { statIfAny } from '../files/read';
import { clearTemporaryFiles, isTemporaryFile } from '../files/temporary-files';
import { groupBy } from '../groups';
import { DryRun } from '../patch/dry-run';
import { PlanApplier } from '../plan/apply';
import { consultLists } from '../plan/left-out';
import { lineEndWarnings } from '../plan/line-ends';
import type { Migration, Plan } from '../plan/plan';
import { withPrivacyNote } from '../plan/privacy';
import type { Proof } from '../types';
import type { Progress, Work } from '../work';
import { checkPair } from './check-pair';
import { findMentions } from './find-mentions';
import { findInputs, groupInputs, type Input } from './inputs';
import { Migrator } from './migrate-group';
import { nextStepOf } from './next-step';
import { makeCheckedPlan } from './pass-gate';
import { reportOf, type Findings, type NextStep, type Report } from './report';
import { reportPlan } from './report-plan';
import { Run } from './run';
import type { Task } from './task';
import { Upgrades } from './upgrades';

/** The activity that a run announces just before it changes its first file. */
export const FIRST_WRITE = 'Preparing';

/** Carries out one command. It prints nothing: all that happened is in the report. */
export function runTask(task: Task): Work<Report> {
  return carryOut(task, (run) => nextStepOf(run, (trial) => carryOut(trial)));
}

function* carryOut(task: Task, advise?: (run: Run) => Work<NextStep | undefined>): Work<Report> {
  let findings: Findings = { files: [], written: [], references: [], diagnostics: [] };
  try {
    const run = new Run(task);
    findings = run.findings;
    if (task.mode === 'migrate' || task.mode === 'dry-run') yield earlySearch(run);
    const inputs = findInputs(run);
    yield* task.mode === 'check' ? checkAll(inputs, run) : migrateAll(inputs, run);
    if (advise) findings.next = yield* advise(run);
  } catch (thrown) {
    findings.diagnostics.push(explainFailure(thrown));
  }
  return reportOf(findings, task.mode, task.dialect);
}

/** The survey is the longest wait of a run, so git starts on it first. */
function earlySearch({ paths, folders, checkouts, repository }: Run): Progress {
  const places = paths.flatMap((path) => (folders.has(path) ? path : statIfAny(path) ? dirname(path) : []));
  const { searchPatterns } = repository.surveyRules();
  const realFolders = (): string[] => places.map((it) => checkouts.realFolder(it));
  const prepare = (): Promise<void> => checkouts.prepare(realFolders(), searchPatterns);
  return { activity: 'Searching', done: 0, total: places.length, prepare };
}

function* checkAll(found: Input[], run: Run): Work {
  const { inputs } = groupInputs(found, run);
  for (const [done, input] of inputs.entries()) {
    yield { activity: 'Checking', done, total: inputs.length };
    const report = checkPair(input, run);
    dropOptionList(report.proof, run.task);
    run.findings.files.push(report);
  }
}

function* migrateAll(found: Input[], run: Run): Work {
  const { task, findings, checkouts, repository, dialect } = run;
  const upgrades = new Upgrades(found, run);
  const { inputs, groups } = groupInputs(upgrades.inputs, run);
  const printed = dialect.layout.sharesOutput ? new Set(inputs.map(({ toml }) => toml)).size : inputs.length;
  if (task.mode === 'stdout' && printed > 1)
    refuse('usage', `--stdout prints one file, but there are ${printed}`, 'Name one, or use --dry-run.');

  const migrator = new Migrator(run, inputs);
  const { reports } = migrator;
  const drafted: Migration[] = [];
  for (const group of groups) {
    yield { activity: 'Migrating', done: reports.size, total: inputs.length };
    for (const migration of migrator.migrate(group)) {
      dropOptionList(migration.proof, task);
      drafted.push(upgrades.attachTo(migration));
      for (const { path, text, oldLines } of migration.refusal ? [] : migration.outputs)
        checkouts.planned.set(path, { path, text, encoding: 'utf8', oldLines });
    }
  }

  const migrations = upgrades.refuseTogether(consultCheckouts(drafted, run));
  // With nothing to migrate, as under --stdout, there is no need to look at the repository.
  const mentions = migrations.length > 0 ? yield* findMentions(migrations, run) : [];
  const plan = makeCheckedPlan(migrations, mentions, run);
  const dryRun = task.mode === 'dry-run' ? startDryRun(migrations, run) : undefined;
  if (!dryRun && plan.outputs.length > 0) {
    yield { activity: FIRST_WRITE, done: 0, total: plan.preparations.length };
    clearLeftovers(plan, run);
  }
  const applier = new PlanApplier(plan, dryRun ?? diskWorkspace(task.deleteIni), run.planContext.show);
  const { outcome } = applier;
  findings.files = inputs.flatMap(({ path }) => reports.get(path) ?? []);
  try {
    yield* applier.apply();
  } finally {
    reportPlan(plan, outcome, reports, run);
  }
  if (dryRun) findings.diff = dryRun.patch();
  const kept = task.deleteIni ? [] : [...outcome.placed];
  const taken = inputs.map(({ path }) => path);
  if (migrations.length > 0)
    for (const note of repository.closingNotes(kept, taken, dryRun !== undefined)) run.tell(note);
  upgrades.report(reports);
  const searched = run.paths.map((path) =>
    checkouts.realFolder(run.folders.has(path) ? path : dirname(path)),
  );
  const remaining =
    task.mode === 'stdout' ? undefined : repository.remainingConfigs?.(searched, outcome.placed);
  if (remaining) findings.remaining = remaining.map((it) => ({ ...it, file: run.show(it.file) }));
}

/** Asks git and the other lists of each checkout how they would treat each TOML. */
function consultCheckouts(migrations: Migration[], run: Run): Migration[] {
  const consulted = new Map<string, Migration>();
  for (const [checkout, members] of groupBy(migrations, ({ folder }) => run.checkouts.checkoutOf(folder))) {
    for (const migration of consultLists(checkout, members, run.planContext))
      consulted.set(migration.path, withPrivacyNote(run.sharedFilesOf(checkout).consult(migration)));
    for (const it of checkout.isInGit ? lineEndWarnings(checkout, members, run.planContext) : [])
      run.tell(it);
  }
  return migrations.map(({ path }) => consulted.get(path) as Migration);
}

/** A run that was killed may have left a temporary file, which git may or may not list. */
function clearLeftovers({ outputs, preparations, rewrites, renames }: Plan, { checkouts }: Run): void {
  const paths = [
    ...checkouts
      .all()
      .flatMap(({ folder, files }) => files.filter(isTemporaryFile).map((name) => join(folder, name))),
    ...outputs.map(({ output }) => output.path),
    ...[...preparations, ...rewrites, ...renames].map(({ file }) => file.path),
  ];
  for (const folder of new Set(paths.map((path) => dirname(path)))) clearTemporaryFiles(folder);
}

function startDryRun(migrations: Migration[], { checkouts }: Run): DryRun {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a dry run needs the diff package
  const { DryRun } = require('../patch/dry-run') as typeof import('../patch/dry-run');
  return new DryRun([...new Set(migrations.map(({ path }) => checkouts.topOf(dirname(path))))]);
}

/**
 * Only --json prints the list of proved options. Keeping the lists of a thousand files would only cost memory.
 */
function dropOptionList(proof: Proof | undefined, { json }: Task): void {
  if (proof && !json) proof.options = [];
}
