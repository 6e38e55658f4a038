import { type FileDiagnostic, isError } from '../diagnostics/diagnostic';
import { type FileReport, isGroupRefusal, type Report } from '../run/report';
import { escapeLine, escapeText } from './escape';
import { clip } from './show-diagnostic';
import { showNotes, showObstacles, showProblems } from './show-problems';
import { showForReview, showMentionLists } from './show-references';
import { showRemaining, showSummary } from './show-summary';
import { showUpgrades } from './show-upgrades';
import type { View } from './view';

/** Other parts of the short report say what these notes say. */
const SAID_ELSEWHERE = /^(ini-kept|next-step|sections-stay)$/;

/** The report for a person: what blocks the run, what was done, what needs the reader, and the next command. */
export function showFindings(report: Report, view: View): string {
  const { mode, files, next } = report;
  const asError = (it: FileDiagnostic): FileDiagnostic => ({ ...it, severity: 'error' });
  const isRefused = (file: FileReport): boolean => file.status === 'error';
  const ofRefused = distinct(files.filter(isRefused).flatMap(({ diagnostics }) => diagnostics));
  const ofOthers = distinct([
    ...files.flatMap((file) => (isRefused(file) ? [] : file.diagnostics)),
    ...report.diagnostics,
  ]);
  const refusals = ofRefused.filter(isGroupRefusal);
  const errors = [...ofRefused.filter((it) => !isGroupRefusal(it)), ...ofOthers].filter(isError);
  const blocking = refusals.length > 0 ? ofRefused.filter((it) => it.isObstacle && !isError(it)) : [];
  // The warnings on a refused file are about a TOML that was never written, so the short report leaves them out.
  const isAllRefused = files.length > 0 && files.every(isRefused);
  const rest = view.verbose ? distinct([...ofRefused, ...ofOthers]) : isAllRefused ? [] : ofOthers;
  const isBlocking = new Set(blocking);
  const warnings = rest.filter((it) => it.severity === 'warning' && !isBlocking.has(it));
  const notes = rest.filter(
    (it) => it.severity === 'note' && (view.verbose || !SAID_ELSEWHERE.test(it.code)),
  );
  const hasDeleted = files.some(({ iniDeleted, sectionsRemoved }) => iniDeleted || sectionsRemoved);

  const blockers = [
    showProblems(errors, view),
    // The user has to clear every one of these, so their list is never shortened.
    showObstacles(blocking.map(asError), true, report, view),
    errors.length + blocking.length === 0 ? showProblems(refusals, view) : showWhatForceDoes(refusals),
  ].join('');
  const obstacles = warnings.filter(({ isObstacle }) => isObstacle);
  const plainWarnings = warnings.filter(({ isObstacle }) => !isObstacle);
  const done = showUpgrades(report, view) + showSummary(report, view);
  return [
    ...(mode === 'check' ? [done, blockers] : [blockers, done]),
    showMentionLists(report, view),
    showObstacles(obstacles, hasDeleted, report, view),
    showProblems(withAdviceOfNotes(plainWarnings, notes), view),
    isAllRefused && !view.verbose ? '' : showForReview(report, view),
    showNotes(withoutAdvice(notes, warnings), view),
    isAllRefused ? '' : showRemaining(report, view),
    next ? `${escapeText(next.text)}\n  ${view.paint('bold', escapeLine(next.command))}\n` : '',
  ].join('');
}

/** Each file of a group carries the diagnostics of the whole group, so repeats are dropped. */
function distinct(diagnostics: FileDiagnostic[]): FileDiagnostic[] {
  return [
    ...new Map(diagnostics.map((it) => [`${it.file}:${it.line}:${it.column} ${it.message}`, it])).values(),
  ];
}

function showWhatForceDoes(refusals: FileDiagnostic[]): string {
  const hints = new Set(
    refusals.flatMap(({ code, hint }) => (code === 'upgrade-blocked' ? [] : (hint ?? []))),
  );
  const [hint] = hints;
  if (hints.size > 1) return 'With --force, the run would go ahead, and risk a break at each obstacle.\n';
  return hint ? `${clip(hint)}\n` : '';
}

function problemOf({ file, line, code }: FileDiagnostic): string {
  return `${code} ${line} ${file}`;
}

/** A note at the place of a warning of its kind says what the run has done about that warning. */
function withAdviceOfNotes(warnings: FileDiagnostic[], notes: FileDiagnostic[]): FileDiagnostic[] {
  const hints = new Map(notes.filter(({ line }) => line).map((it) => [problemOf(it), it.hint]));
  return warnings.map((it) => ({ ...it, hint: hints.get(problemOf(it)) ?? it.hint }));
}

function withoutAdvice(notes: FileDiagnostic[], warnings: FileDiagnostic[]): FileDiagnostic[] {
  const problems = new Set(warnings.map(problemOf));
  return notes.filter((it) => !it.line || !problems.has(problemOf(it)));
}
