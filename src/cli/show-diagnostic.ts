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
  const lines = [
    `${paint('bold', `${where.join(':')}:`)} ${paint(COLOURS[severity], `${severity}:`)} ${clip(message)}`,
  ];
  if (sourceLine?.trim()) {
    const { text, caret } = excerpt(sourceLine, (column ?? 1) - 1);
    lines.push(
      `  ${line} | ${text}`,
      `  ${' '.repeat(String(line).length)} | ${caret}${paint(COLOURS[severity], '^')}`,
    );
  }
  for (const advice of hint?.split('\n').filter(Boolean) ?? []) lines.push(`  ${clip(advice)}`);
  return `${lines.join('\n')}\n`;
}

export function clip(text: string): string {
  return escapeLine(text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text);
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

/** An entry of a list: the place, and the text around a column. */
export function showLine(file: string, line: number, text: string, column: number): string {
  const indent = text.length - text.trimStart().length;
  return `  ${showPath(file)}:${line}: ${excerpt(text.trim(), Math.max(column - 1 - indent, 0)).text}\n`;
}
