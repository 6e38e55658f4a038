// Chooses the one command that a report ends with.
import { dirname } from 'node:path';
import { type FileDiagnostic, isError } from '../diagnostics/diagnostic';
import type { Detour } from '../dialects/dialect';
import { isWithin } from '../files/paths';
import { statIfAny } from '../files/read';
import { plural, someOf } from '../words';
import type { Work } from '../work';
import { commandFor } from './command-line';
import { type FileReport, isGroupRefusal, type NextStep, type Report } from './report';
import type { Run } from './run';
import type { Task } from './task';

/** Carries out a task, which here is always a dry run. */
type TryTask = (task: Task) => Work<Report>;

const FINISH = { updateReferences: true, deleteIni: true, force: false };
const MOST_PATHS = 4;
/** After these errors the same command would be no use, and their hints say what is. */
const WRONG_INPUT = /^(usage|no-input|read-failed|foreign-config|rc-file|internal)$/;

export function* nextStepOf(run: Run, tryTask: TryTask): Work<NextStep | undefined> {
  const { task, findings } = run;
  if (task.mode === 'check' || task.mode === 'stdout') return undefined;
  const refused = findings.files.filter(({ status }) => status === 'error');
  if (refused.length > 0) return yield* stepAfterRefusal(refused, run, tryTask);
  if (findings.diagnostics.some(isError)) return undefined;
  const hasChanges = findings.written.length > 0 || findings.files.some(({ iniDeleted }) => iniDeleted);
  if (task.mode === 'dry-run' && hasChanges)
    return { text: 'To make these changes:', command: commandFor({ ...task, mode: 'migrate' }) };
  if (!task.deleteIni && findings.files.length > 0) return stepToFinish(run);
  return run.stepAfterUpgrade ?? stepForOtherTools(run);
}

/** For a run that has kept its INI files. */
function stepToFinish(run: Run): NextStep {
  const { task, findings } = run;
  const finish: Task = { ...task, ...FINISH, mode: 'migrate', upgrade: false, paths: pathsWithOverlays(run) };
  const obstacles = obstaclesOf(findings.files);
  const detour = detourFor(findings.files, run);
  if (detour) return stepOfDetour(detour, finish, obstacles);
  const files = new Set(findings.references.filter((it) => it.status === 'found').map(({ file }) => file));
  const renaming = files.size > 0 ? `, and rename it in ${plural(files.size, 'other file')}` : '';
  const kept = findings.diagnostics.find(({ code }) => code === 'ini-kept')?.message ?? 'the INI is kept';
  const text =
    obstacles.length > 0
      ? `Keep the INI until ${obstacles.length > 1 ? 'each obstacle' : 'that obstacle'} is cleared. Then finish with:`
      : `${/^\w+\./.test(kept) ? kept : kept.charAt(0).toUpperCase() + kept.slice(1)}. To remove it${renaming}:`;
  return { text, command: commandFor(finish) };
}

/** The configs that a run has left behind belong in the command that finishes the job. */
function pathsWithOverlays({ paths, findings }: Run): string[] {
  const left = findings.diagnostics.flatMap(({ code, file }) =>
    code === 'config-left-behind' ? (file ?? []) : [],
  );
  const all = [...paths, ...left];
  const folder = dirname(paths[0] ?? '.');
  const isInFolder = (path: string): boolean =>
    folder === '.' ? !/^(\.\.|\/)/.test(path) : isWithin(path, folder);
  return left.length > 0 && all.length > MOST_PATHS && all.every(isInFolder) ? [folder] : all;
}

function* stepAfterRefusal(refused: FileReport[], run: Run, tryTask: TryTask): Work<NextStep | undefined> {
  const { findings } = run;
  const task = { ...run.task, paths: run.paths };
  const errors = refused.flatMap(({ diagnostics }) => diagnostics.filter(isError));
  if (errors.every(({ code }) => WRONG_INPUT.test(code))) return undefined;
  const isAll = refused.length === findings.files.length;
  const names = someOf(
    refused.map(({ ini }) => (ini ?? '').replaceAll('\n', '\\n')),
    3,
  );
  const isPartlyWritten = errors.some(({ code }) => /^(write-failed|file-changed)$/.test(code));
  const lead = isPartlyWritten ? '' : isAll ? 'Nothing was changed. ' : `Nothing was changed for ${names}. `;
  const step = (text: string, changes: Partial<Task>): NextStep => ({
    text: lead + text,
    command: commandFor({ ...task, ...changes }),
  });
  const obstacles = obstaclesOf(refused);

  if (errors.every(({ code }) => code === 'toml-differs'))
    return step("To keep the INI's values, and lose the TOML's:", {
      force: true,
      deleteIni: false,
      updateReferences: false,
      paths: isAll ? task.paths : refused.map(({ ini }) => ini ?? ''),
    });
  if (findings.diagnostics.some((it) => it.code === 'upgrade-blocked' && isError(it))) {
    // With --delete-ini, --force would pass over the obstacles too.
    const text = 'Clear each error and run the command again, or upgrade all the rest in spite of them:';
    return step(text, { force: true, deleteIni: task.deleteIni && obstacles.length === 0 });
  }
  const isOnlyHeld = refused.every((file) =>
    file.diagnostics.every((it) => !isError(it) || isGroupRefusal(it)),
  );
  const detour = isOnlyHeld ? detourFor(refused, run) : undefined;
  if (detour) {
    const { text, command } = stepOfDetour(detour, { ...task, ...FINISH }, obstacles);
    return { text: lead + text, command };
  }
  if (isOnlyHeld && obstacles.length === 0 && errors.some(({ code }) => code === 'obstacle'))
    return step('To rename the mentions as well:', { updateReferences: true });
  const narrower = yield* withoutHeldTools(refused, run, tryTask);
  if (narrower) return step('Clear that and run the command again, or move the other tools now:', narrower);
  return step(`Clear ${errors.length + obstacles.length > 2 ? 'each error' : 'that'}, and then run:`, {
    updateReferences: task.updateReferences || task.deleteIni,
  });
}

function obstaclesOf(files: FileReport[]): FileDiagnostic[] {
  return files.flatMap(({ diagnostics }) => diagnostics.filter(({ isObstacle }) => isObstacle));
}

function detourFor(files: FileReport[], { repository, checkouts }: Run): Detour | undefined {
  const held = files.filter((file) => obstaclesOf([file]).length > 0);
  const inis = held.map(({ ini }) => checkouts.absolute(ini ?? ''));
  return held.length > 0 ? repository.detour?.(inis, obstaclesOf(held)) : undefined;
}

/** A detour's command finishes the job too, unless obstacles remain that the detour does not clear. */
function stepOfDetour(detour: Detour, finish: Task, obstacles: FileDiagnostic[]): NextStep {
  const { text, clears, command, flags } = detour;
  const deleteIni = obstacles.every(clears);
  return {
    text: `To ${text}${deleteIni && !command ? ', and finish' : ''}:`,
    command: command ?? commandFor({ ...finish, ...flags, deleteIni }),
  };
}

/** The tools of the first refused project that can move without the others. A dry run of each shows that. */
function* withoutHeldTools(
  refused: FileReport[],
  run: Run,
  tryTask: TryTask,
): Work<Partial<Task> | undefined> {
  const { task, checkouts, findings } = run;
  const group = run.groupOf(checkouts.absolute(refused[0]?.ini ?? ''));
  const present = group.toolNames?.() ?? [];
  if (present.length < 2) return undefined;
  const isOnlyGroup = findings.files.length === group.inis.length;
  const paths = isOnlyGroup ? run.paths : group.inis.map((ini) => run.show(ini));
  const works = function* (tools: string[]): Work<boolean> {
    const { ok, written } = yield* tryTask({ ...task, paths, tools, mode: 'dry-run' });
    return ok && written.length > 0;
  };
  const free: string[] = [];
  for (const tool of present) if (yield* works([...free, tool])) free.push(tool);
  return free.length > 0 && free.length < present.length ? { paths, tools: free } : undefined;
}

/** For the INI configs that are left only because their tools were not chosen. */
function stepForOtherTools({ task, paths, findings, checkouts }: Run): NextStep | undefined {
  const tools = [...new Set(findings.remaining?.flatMap(({ tool }) => tool ?? []))];
  if (tools.length === 0) return undefined;
  // Those tools may have other files than the ones that were named, which the run may also have deleted.
  const folders = paths.map((path) =>
    statIfAny(checkouts.absolute(path))?.isDirectory() ? path : dirname(path),
  );
  return {
    text: `To move ${tools.join(', ')} too:`,
    command: commandFor({ ...task, ...FINISH, paths: [...new Set(folders)], tools }),
  };
}
