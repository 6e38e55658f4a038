import { unsafe } from 'ini';
import { Source } from '../../diagnostics/source';
import { isCommentText, splitLines, type Line } from '../../ini/lines';
import { assertConfigText } from '../../limits';

/** A line, as the `ini` package reads it. */
export interface IniLine extends Line {
  /** `ignored` is a line that the package passes over although it is no comment. */
  kind: 'trivia' | 'header' | 'pair' | 'ignored';
  /** The whole line, without its line end. */
  content: string;
  /** A header's name or a pair's key, as it is written. */
  name: string;
  /** The text after the `=` of a pair. */
  value: string | undefined;
}

const LINE_END = /\r\n?|\n/g;

export function sourceOf(text: string): Source {
  const source = new Source(text, 'ini', 'any');
  assertConfigText(source);
  return source;
}

export function readLines({ text }: Source): IniLine[] {
  return splitLines(text, { endOfLine, isSpace: (code) => /\s/.test(String.fromCharCode(code)) }).map(
    classify,
  );
}

function endOfLine(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.test(text) ? LINE_END.lastIndex : text.length;
}

function classify(line: Line): IniLine {
  const { indent, text, ending } = line;
  const content = indent + text + ending.replace(/\r?\n$|\r$/, '');
  const as = (kind: IniLine['kind'], name = '', value?: string): IniLine => ({
    ...line,
    kind,
    content,
    name,
    value,
  });
  if (text === '' || isCommentText(text)) return as('trivia');
  // An indented header, or one with a comment after it, is a key to the package.
  if (indent === '' && text[0] === '[' && text.indexOf(']') === text.length - 1)
    return as('header', text.slice(1, -1));
  const equals = content.indexOf('=');
  if (equals < 0) return as('pair', content);
  const value = content.slice(equals + 1);
  return equals === 0 || /[\u2028\u2029]/.test(value)
    ? as('ignored')
    : as('pair', content.slice(0, equals), value);
}

/** A pair's key, and whether it adds to an array. */
export function keyOf({ name }: IniLine): { key: string; appends: boolean } {
  // A name in single quotes is parsed as JSON, so it need not come back as a string.
  const parsed: unknown = unsafe(name);
  const appends = typeof parsed === 'string' && parsed.length > 2 && parsed.endsWith('[]');
  return { key: appends ? parsed.slice(0, -2) : String(parsed), appends };
}

/** The comments after a line's name and value, with the spaces before them. */
export function inlineCommentOf({ name, value }: IniLine): string {
  const [afterName, afterValue] = [commentIn(name), commentIn(value ?? '')];
  return afterName && afterValue ? `${afterName} ${afterValue.trimStart()}` : afterName || afterValue;
}

/** The comment that the `ini` package cuts off a key or a value, with the spaces before it. */
export function commentIn(part: string): string {
  const text = part.trim();
  if (/^["']/.test(text) && text.at(-1) === text[0]) return '';
  for (let index = 0; index < part.length; index++) {
    if (part[index] === '\\') index++;
    else if (isCommentText(part.charAt(index)))
      return part.slice(part.slice(0, index).trimEnd().length).trimEnd();
  }
  return '';
}
