import type { FileDiagnostic } from '../diagnostics/diagnostic';
import { STDIN } from '../files/read';
import { escapeLine } from './escape';
import type { Paint } from './terminal';

const COLOURS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;
const WIDEST_EXCERPT = 140;
const LONGEST_MESSAGE = 600;

export function showPath(path: string): string {
  return path === STDIN ? '<stdin>' : escapeLine(path);
}

/** `file:line:column: severity: message`, the source line with a caret, and what to do. */
export function showDiagnostic(diagnostic: FileDiagnostic, paint: Paint): string {
  const { file, line, column, severity, message, sourceLine, hint } = diagnostic;
  const where = [file === undefined ? 'ini2toml' : showPath(file), line, line && (column ?? 1)].filter(
    Boolean,
  );
  const lines = [`${paint('bold', `${where.join(':')}:`)} ${showSeverity(severity, paint)} ${clip(message)}`];
  if (sourceLine?.trim()) {
    const { text, caret } = excerpt(sourceLine, (column ?? 1) - 1);
    lines.push(
      `  ${line} | ${text}`,
      `  ${' '.repeat(String(line).length)} | ${caret}${paint(COLOURS[severity], '^')}`,
    );
  }
  return `${lines.join('\n')}\n${showHint(hint)}`;
}

export function showSeverity(severity: FileDiagnostic['severity'], paint: Paint): string {
  return paint(COLOURS[severity], `${severity}:`);
}

export function showHint(hint = ''): string {
  return hint
    .split('\n')
    .map((advice) => advice && `  ${clip(advice)}\n`)
    .join('');
}

export function clip(text: string, longest = LONGEST_MESSAGE): string {
  return escapeLine(text.length > longest ? `${text.slice(0, longest)}…` : text);
}

/** The part of a line around an index, and the blanks that put a caret under it. */
export function excerpt(line: string, index: number): { text: string; caret: string } {
  const start =
    line.length > WIDEST_EXCERPT ? Math.max(Math.min(index, line.length) - WIDEST_EXCERPT / 2, 0) : 0;
  const end = start + WIDEST_EXCERPT;
  const before = (start > 0 ? '…' : '') + escapeLine(line.slice(start, index));
  const after = escapeLine(line.slice(index, end)) + (end < line.length ? '…' : '');
  return { text: before + after, caret: before.replace(/[^\t]/gu, ' ') };
}

type Located = Pick<FileDiagnostic, 'file' | 'line' | 'column' | 'sourceLine'>;

export function showPlace({ file = 'ini2toml', line }: Located): string {
  return showPath(file) + (line ? `:${line}` : '');
}

/** An entry of a list: the place, and the text around its column. */
export function showLine(place: Located): string {
  const { sourceLine: text = '', column = 1 } = place;
  const indent = text.length - text.trimStart().length;
  const code = excerpt(text.trim(), Math.max(column - 1 - indent, 0)).text;
  return `  ${showPlace(place)}${code && `: ${code}`}\n`;
}
