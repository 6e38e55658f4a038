// Prints diagnostics so that one problem is one message, and what holds for many places is said once.
import { dirname } from 'node:path';
import { type FileDiagnostic, isError } from '../diagnostics/diagnostic';
import { groupBy } from '../groups';
import type { Report } from '../run/report';
import { plural, someOf } from '../words';
import { clip, showDiagnostic, showHint, showLine, showPlace, showSeverity } from './show-diagnostic';
import { firstLines, type View } from './view';

const MOST_PLACES = 3;
const MOST_ERRORS = 10;
const MOST_NAMES = 5;
const MOST_OBSTACLES = 4;
const UNKNOWN_NAME = /^(unknown-section|unknown-option|backend-off)$/;

export function showProblems(diagnostics: FileDiagnostic[], view: View): string {
  const kinds = groupBy(diagnostics, (it) =>
    UNKNOWN_NAME.test(it.code) ? `names ${it.release} ${it.mayBeFromPlugin}` : it.code,
  );
  return [...kinds.values()]
    .map((group) =>
      UNKNOWN_NAME.test(group[0]?.code ?? '') ? showUnknownNames(group, view) : showKind(group, view),
    )
    .join('');
}

/** Diagnostics with one code. */
function showKind(group: FileDiagnostic[], view: View): string {
  const byMessage = [...groupBy(group, ({ message }) => message).values()];
  const first = group[0] as FileDiagnostic;
  if (byMessage.length <= 2 || isError(first) || view.verbose) {
    // Neighbouring warnings with the same advice give it once, after the last.
    const isAdviceShared = !isError(first) && group.every(({ hint }) => hint === first.hint);
    const texts = byMessage.map(
      (it) => showMessage(it, view) + (isAdviceShared ? '' : showHint(it[0]?.hint)),
    );
    return firstLines(texts, MOST_ERRORS, view) + (isAdviceShared ? showHint(first.hint) : '');
  }
  const lines = group.map((it) =>
    showDiagnostic({ ...it, sourceLine: undefined, hint: undefined }, view.paint),
  );
  const hints = new Set(group.slice(0, MOST_PLACES).map(({ hint }) => hint));
  return firstLines(lines, MOST_PLACES, view) + [...hints].map(showHint).join('');
}

/** Diagnostics with one message, without their hint. Only an error gets a caret in the short report. */
function showMessage(same: FileDiagnostic[], view: View): string {
  const first = same[0] as FileDiagnostic;
  if (same.length === 1) {
    const sourceLine = isError(first) || view.verbose ? first.sourceLine : undefined;
    return showDiagnostic({ ...first, sourceLine, hint: undefined }, view.paint);
  }
  const title = `${showSeverity(first.severity, view.paint)} ${clip(first.message)}`;
  if (view.verbose) return `${title}, in ${same.length} places:\n${same.map(showLine).join('')}`;
  return `${view.paint('bold', `${someOf(same.map(showPlace), MOST_PLACES)}:`)} ${title}\n`;
}

function showUnknownNames(names: FileDiagnostic[], view: View): string {
  const { severity, release, mayBeFromPlugin } = names[0] as FileDiagnostic;
  const effect =
    severity === 'note'
      ? 'but verify_config is off'
      : `and will not start${mayBeFromPlugin ? ' unless a plugin defines each' : ''}`;
  const lines = names.map(
    (it) => `  ${showPlace(it)}: ${clip(`[${it.section}]${it.option ? ` ${it.option}` : ''}  ${it.hint}`)}\n`,
  );
  const title = `${showSeverity(severity, view.paint)} ${release} does not know ${plural(names.length, 'name')}, ${effect}:`;
  return `${title}\n${firstLines(lines, MOST_NAMES, view)}`;
}

/** A note takes one line, with its advice. */
export function showNotes(notes: FileDiagnostic[], view: View): string {
  if (view.verbose) return showProblems(notes, view);
  const names = notes.filter(({ code }) => UNKNOWN_NAME.test(code));
  const others = notes.filter(({ code }) => !UNKNOWN_NAME.test(code));
  const kinds = [...groupBy(others, ({ code }) => code).values()].map((group) => {
    const lines = [...groupBy(group, ({ message }) => message).values()].map(
      (same) => `${showMessage(same, view).trimEnd()}. ${clip(same[0]?.hint ?? '')}\n`,
    );
    return firstLines(lines, MOST_PLACES, view);
  });
  return showProblems(names, view) + kinds.join('');
}

/** The things that still need an INI. `listsAll` is for a run that has deleted the INI, or was refused for them. */
export function showObstacles(all: FileDiagnostic[], listsAll: boolean, report: Report, view: View): string {
  const obstacles = view.verbose ? all : withOldPantsAsOne(all, report);
  const mentions = obstacles.filter(({ code }) => code === 'obstacle');
  const others = showProblems(
    obstacles.filter(({ code }) => code !== 'obstacle'),
    view,
  );
  const [first] = mentions;
  if (!first) return others;
  const count = (lines: FileDiagnostic[]): string =>
    `${showSeverity(first.severity, view.paint)} ${plural(lines.length, 'line')} ${lines.length > 1 ? 'still need' : 'still needs'} the INI`;
  const lines = [...new Map(mentions.map((it) => [showPlace(it), it])).values()];
  const byReason = [...groupBy(lines, ({ message }) => message)];
  if (listsAll || view.verbose || (lines.length <= MOST_OBSTACLES && byReason.length <= 2)) {
    const blocks = byReason.map(
      ([reason, group]) =>
        `${count(group)}: ${clip(reason)}\n${group.map(showLine).join('')}${showHint(group[0]?.hint)}`,
    );
    return others + blocks.join('');
  }
  const listed = lines.map((it) => `  ${showPlace(it)}: ${clip(it.message)}\n`);
  return `${others}${count(lines)}:\n${firstLines(listed, MOST_OBSTACLES, view)}`;
}

/** An old pin and the old launcher beside it are one problem, and the next command is the advice for both. */
function withOldPantsAsOne(obstacles: FileDiagnostic[], { next }: Report): FileDiagnostic[] {
  const byFolder = (code: string): Map<string, FileDiagnostic> =>
    new Map(obstacles.filter((it) => it.code === code).map((it) => [dirname(it.file ?? ''), it]));
  const [pins, launchers] = [byFolder('old-pants-version'), byFolder('old-launcher')];
  const isAdvised = next?.command.includes(' --upgrade') === true;
  return obstacles.flatMap((it) => {
    if (it.code !== 'old-pants-version' && it.code !== 'old-launcher') return it;
    const folder = dirname(it.file ?? '');
    if (it.code === 'old-launcher' && pins.has(folder)) return [];
    const launcher = it.code === 'old-pants-version' ? launchers.get(folder) : undefined;
    const message = launcher
      ? `${it.message}, and so does the launcher, at ${showPlace(launcher)}`
      : it.message;
    return { ...it, message, hint: isAdvised ? undefined : it.hint };
  });
}
