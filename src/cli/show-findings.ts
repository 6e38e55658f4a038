import { isError, type FileDiagnostic } from '../diagnostics/diagnostic';
import { groupBy } from '../groups';
import type { Report } from '../run/report';
import { plural, someOf } from '../words';
import { clip, showDiagnostic, showLine, showPath } from './show-diagnostic';
import { more, showCounts, showForReview, showRenames } from './show-references';
import { showSummary } from './show-summary';
import { showUpgrades } from './show-upgrades';
import type { Paint } from './terminal';

const MOST_FILES_TO_NAME = 5;
const MOST_UNKNOWN_NAMES = 15;
const MOST_BUILD_LINES = 5;

/** The report for a person: first what was done, then what they have to look at, then the rest. */
export function showFindings(report: Report, paint: Paint): string {
  const all = [...report.files.flatMap((file) => file.diagnostics), ...report.diagnostics];
  // Each file of a build root carries the diagnostics of the whole root, so repeats are dropped.
  const distinct = [
    ...new Map(all.map((it) => [`${it.file}:${it.line}:${it.column} ${it.message}`, it])).values(),
  ];
  const obstacles = distinct.filter((it) => it.code === 'obstacle' && !isError(it));
  const others = (severity: FileDiagnostic['severity']): FileDiagnostic[] =>
    distinct.filter(
      (it) =>
        it.severity === severity &&
        !isUnknownName(it) &&
        it.code !== 'build-symbol' &&
        (it.code !== 'obstacle' || isError(it)),
    );
  const show = (diagnostics: FileDiagnostic[]): string =>
    diagnostics.map((it) => showDiagnostic(it, paint)).join('');
  const parts = [
    showUpgrades(report, paint),
    showSummary(report) + showRenames(report),
    show(mergeRefusals(others('error'))) + show(others('warning')),
    // Unlike other lists, that of the obstacles is never shortened, since the user has to clear every entry.
    showByMessage(obstacles, 'obstacle', Infinity, paint),
    showByMessage(
      distinct.filter(({ code }) => code === 'build-symbol'),
      'line',
      MOST_BUILD_LINES,
      paint,
    ),
    showUnknownNames(distinct.filter(isUnknownName), paint),
    showForReview(report),
    showCounts(report) + show(others('note')),
  ];
  return parts.filter(Boolean).join('\n');
}

/** A refused build root gives each of its files the same error. This shows it once, with all their names. */
function mergeRefusals(errors: FileDiagnostic[]): FileDiagnostic[] {
  const isOfRoot = ({ code }: FileDiagnostic): boolean => code === 'obstacle' || code === 'old-pants-version';
  const keyOf = (it: FileDiagnostic): unknown =>
    isOfRoot(it)
      ? it.hint
      : it.line === undefined && /^(upgrade-blocked|write-failed)$/.test(it.code)
        ? it.message
        : it;
  return [...groupBy(errors, keyOf).values()].map((group) => ({
    ...(group[0] as FileDiagnostic),
    ...(group.length > 1 && {
      file: someOf(
        group.map(({ file = '' }) => showPath(file)),
        MOST_FILES_TO_NAME,
      ),
    }),
  }));
}

/** Each message once, with the first `most` of its lines. */
function showByMessage(diagnostics: FileDiagnostic[], noun: string, most: number, paint: Paint): string {
  const groups = [...groupBy(diagnostics, ({ message }) => message)].map(([reason, group]) => {
    const lines = new Set(
      group.map(({ file = '', line = 0, column = 1, sourceLine = '' }) =>
        showLine(file, line, sourceLine, column),
      ),
    );
    const title = `${paint('yellow', 'warning:')} ${plural(lines.size, noun)}: ${clip(reason)}`;
    return `${title}\n${[...lines].slice(0, most).join('')}${more(lines.size - most)}  ${clip(group[0]?.hint ?? '')}\n`;
  });
  return groups.join('');
}

function isUnknownName({ code }: FileDiagnostic): boolean {
  return code === 'unknown-section' || code === 'unknown-option' || code === 'backend-off';
}

function showUnknownNames(names: FileDiagnostic[], paint: Paint): string {
  const groups = groupBy(
    names,
    ({ severity, code, release, mayBeFromPlugin }) => `${severity} ${code} ${release} ${mayBeFromPlugin}`,
  );
  const blocks = [...groups.values()].map((group) => {
    const { severity, code, release, mayBeFromPlugin } = group[0] as FileDiagnostic;
    const count =
      plural(group.length, code === 'unknown-option' ? 'option' : 'section') +
      (code === 'backend-off' ? ' with the backends that are loaded' : '');
    const effect =
      severity === 'note'
        ? 'but verify_config is off'
        : `and will not start${mayBeFromPlugin ? ' unless a plugin defines each' : ''}`;
    const title = `${paint(severity === 'note' ? 'cyan' : 'yellow', `${severity}:`)} ${release} does not know ${count}, ${effect}:`;
    const lines = group
      .slice(0, MOST_UNKNOWN_NAMES)
      .map(
        ({ file = '', line, section, option, hint }) =>
          `  ${showPath(file)}:${line}: ${clip(`[${section}]${option ? ` ${option}` : ''}  ${hint}`)}\n`,
      );
    return `${title}\n${lines.join('')}${more(group.length - MOST_UNKNOWN_NAMES)}`;
  });
  return blocks.join('');
}
