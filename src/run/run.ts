import { basename } from 'node:path';
import { explainFailure, refuse } from '../diagnostics/diagnostic';
import type { Dialect } from '../dialects/dialect';
import { loadDialect } from '../dialects/registry';
import { diskWorkspace } from '../files/disk';
import { statIfAny } from '../files/read';
import type { Workspace } from '../files/workspace';
import { checkPair } from './check-pair';
import { findInputs, type Input } from './inputs';
import { Migrator } from './migrate-file';
import { ReferenceSearch, type Migrated } from './references/search';
import { inFile, isMigrated, reportOf, type FileReport, type Findings, type Report } from './report';
import type { Checkpoint, Task } from './task';

/** Carries out one command. It prints nothing: all that happened is in the report. */
export async function run(task: Task, checkpoint: Checkpoint): Promise<Report> {
  const dialect = loadDialect(task.dialect);
  const findings: Findings = { files: [], references: [], diagnostics: [] };
  try {
    const inputs = findInputs(task, dialect, findings.diagnostics);
    if (task.mode === 'check') {
      for (const input of inputs) {
        await checkpoint('Checking', findings.files.length, inputs.length);
        findings.files.push(slim(checkPair(input, task, dialect), task));
      }
    } else if (task.mode === 'dry-run') {
      const { DryRun } = await import('../patch/dry-run');
      const dryRun = new DryRun(
        [...new Set(inputs.map(({ folder }) => folder))].filter((path) => statIfAny(path)),
      );
      await migrateAll(inputs, task, dialect, dryRun, findings, checkpoint);
      findings.diff = dryRun.patch();
    } else {
      await migrateAll(inputs, task, dialect, diskWorkspace(task.deleteIni), findings, checkpoint);
    }
  } catch (thrown) {
    findings.diagnostics.push(explainFailure(thrown));
  }
  return reportOf(findings, task.mode, task.dialect);
}

/** All TOML first, then the references, then the deletions, so that a run cut short anywhere leaves a working tree. */
async function migrateAll(
  inputs: Input[],
  task: Task,
  dialect: Dialect,
  workspace: Workspace,
  findings: Findings,
  checkpoint: Checkpoint,
): Promise<void> {
  if (task.mode === 'stdout' && inputs.length > 1) {
    refuse(
      'usage',
      `--stdout prints one file, but there are ${inputs.length}`,
      'Name one, or use --dry-run.',
    );
  }
  const migrator = new Migrator(task, dialect, workspace);
  const migrated = new Map<FileReport, Migrated>();
  for (const { ini, toml, folder } of inputs) {
    if (ini === null) continue;
    await checkpoint('Migrating', findings.files.length, inputs.length);
    const report = migrator.migrate(ini, toml);
    findings.files.push(slim(report, task));
    if (isMigrated(report))
      migrated.set(report, { ini, toml, folder, lacksIniSuffix: migrator.withoutIniSuffix.has(toml) });
  }
  if (migrated.size === 0) return;

  const references = new ReferenceSearch(task, dialect, workspace, findings);
  await references.search([...migrated.values()], checkpoint);
  if (!task.deleteIni) {
    findings.diagnostics.push(dialect.keptIniNote([...migrated.values()].map(({ ini }) => basename(ini))));
    return;
  }
  for (const [report, { ini }] of migrated) {
    try {
      if (references.stillNeeded.has(basename(ini))) {
        refuse(
          'write-failed',
          'the INI is kept, since a mention of it could not be updated',
          'Mend that, and run again.',
        );
      }
      workspace.remove(ini);
      report.iniDeleted = true;
    } catch (thrown) {
      findings.diagnostics.push(inFile(report, explainFailure(thrown)));
    }
  }
}

/** Only --json lists every proved option. Holding those of a thousand files would slow the others. */
function slim(report: FileReport, { json }: Task): FileReport {
  if (report.proof && !json) report.proof.options = [];
  return report;
}
