import { isError, type FileDiagnostic } from '../diagnostics/diagnostic';
import type { RemainingConfig } from '../dialects/dialect';
import type { Mode } from '../dialects/settings';
import type { FileChange } from '../dialects/upgrader';
import { emptyCounts } from '../proof';
import type { MentionClass } from '../survey/rule';
import type { DialectName, Proof, Sameness } from '../types';

// These shapes are what --json prints, so fields are only ever added. docs/json.md describes them.

/** In a dry run, what would happen. `failed` is a check that did not pass; `error` is any other failure. */
export type FileStatus = 'written' | 'unchanged' | 'printed' | 'passed' | 'failed' | 'error';

export interface FileReport {
  /** `null` where a checked TOML's INI is gone. */
  ini: string | null;
  /** `null` where the TOML is printed. */
  toml: string | null;
  status: FileStatus;
  iniDeleted: boolean;
  /** Present where the TOML was there already, and is written anew. */
  replaced?: true;
  /** In the `python` dialect: the sections that are now in the TOML, and whether they were taken out of a file that stays. */
  sections?: string[];
  sectionsRemoved?: true;
  /** In the `python` dialect: the tools whose settings those are, and other files that are deleted with the INI. */
  tools?: string[];
  alsoDeleted?: string[];
  /** The files besides `toml` that settings of the INI go into. */
  alsoInto?: string[];
  proof?: Proof;
  /** The TOML, under --stdout. */
  output?: string;
  diagnostics: FileDiagnostic[];
}

export interface Reference {
  file: string;
  line: number;
  column: number;
  sourceLine: string;
  /** The migrated file's name, as the line has it. */
  name: string;
  status: 'found' | 'updated' | 'kept';
  /** Why the mention is not renamed. */
  reason?: string;
  class: MentionClass;
  rule: string;
  /** What a person should do about the mention. */
  remedy?: string;
  /** The line after the rename. */
  newLine?: string;
}

export interface Summary {
  files: Record<FileStatus, number>;
  options: Record<Sameness, number>;
  inherited: number;
  assumed: number;
  equivalences?: string[];
  differences: number;
}

export interface UpgradeReport {
  /** The build root, or the file if it is in no build root. */
  root: string;
  /** The release that was pinned, if any, and the release that is pinned now. */
  from: string | null;
  to: string;
  changes: FileChange[];
}

export interface NextStep {
  /** What the command is for, as a sentence that leads up to it. */
  text: string;
  command: string;
}

export interface Findings {
  /** Present under --upgrade. A build root that is refused has no entry. */
  upgrades?: UpgradeReport[];
  files: FileReport[];
  /** The path of every file that is created or changed, or in a dry run would be. */
  written: string[];
  references: Reference[];
  /** The diagnostics that belong to no single input. */
  diagnostics: FileDiagnostic[];
  diff?: string;
  /** In the `python` dialect: the INI configs that the run leaves. */
  remaining?: RemainingConfig[];
  next?: NextStep;
}

export interface Report extends Findings {
  ok: boolean;
  exitCode: number;
  /** `null` where the arguments could not be read. */
  mode: Mode | null;
  dialect: DialectName | null;
  summary: Summary;
}

export function reportOf(findings: Findings, mode: Report['mode'], dialect: Report['dialect']): Report {
  const summary = summaryOf(findings.files);
  const hasError = summary.files.error > 0 || findings.diagnostics.some(isError);
  const exitCode = hasError ? 2 : summary.files.failed > 0 ? 1 : 0;
  return { ok: exitCode === 0, exitCode, mode, dialect, ...findings, summary };
}

function summaryOf(files: FileReport[]): Summary {
  const summary: Summary = {
    files: { written: 0, unchanged: 0, printed: 0, passed: 0, failed: 0, error: 0 },
    options: emptyCounts(),
    inherited: 0,
    assumed: 0,
    differences: 0,
  };
  for (const { status, proof } of files) {
    summary.files[status]++;
    if (!proof || status === 'error') continue;
    for (const same of Object.keys(proof.counts) as Sameness[]) summary.options[same] += proof.counts[same];
    summary.assumed += proof.assumed;
    if (proof.equivalences)
      summary.equivalences = [...new Set([...(summary.equivalences ?? []), ...proof.equivalences])];
    summary.inherited += proof.inherited;
    summary.differences += proof.differences.length;
  }
  return summary;
}

/** Whether an error only says that a file's whole group is refused. The causes have diagnostics of their own. */
export function isGroupRefusal(diagnostic: FileDiagnostic): boolean {
  return (
    isError(diagnostic) &&
    diagnostic.line === undefined &&
    /^(obstacle|old-pants-version|upgrade-blocked)$/.test(diagnostic.code)
  );
}

/** Fills in the file that a diagnostic is about. A diagnostic that names no format is about the file `otherwise`. */
export function inFile(
  report: Pick<FileReport, 'ini' | 'toml'>,
  diagnostic: FileDiagnostic,
  otherwise = report.ini,
): FileDiagnostic {
  const file = diagnostic.format ? (report[diagnostic.format] ?? report.ini) : otherwise;
  return { file: file ?? undefined, ...diagnostic };
}
