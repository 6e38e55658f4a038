/** One line of a file. `indent + text + ending` is exactly what the file holds. */
export interface Line {
  /** Counted from 1. */
  number: number;
  /** The offset of `text` in the file. */
  offset: number;
  indent: string;
  text: string;
  /** Trailing whitespace and the line end. */
  ending: string;
}

export interface LineRules {
  /** The offset just past the end of the line that holds `from`. */
  endOfLine(text: string, from: number): number;
  isSpace(code: number): boolean;
}

export function byteOrderMarkOf(text: string): string {
  return text.startsWith('\uFEFF') ? '\uFEFF' : '';
}

/** Splits a text, less its byte-order mark, into lines that lose nothing. */
export function splitLines(text: string, { endOfLine, isSpace }: LineRules): Line[] {
  const lines: Line[] = [];
  for (let start = byteOrderMarkOf(text).length; start < text.length;) {
    const end = endOfLine(text, start);
    let textEnd = end;
    while (textEnd > start && isSpace(text.charCodeAt(textEnd - 1))) textEnd--;
    let offset = start;
    while (offset < textEnd && isSpace(text.charCodeAt(offset))) offset++;
    lines.push({
      number: lines.length + 1,
      offset,
      indent: text.slice(start, offset),
      text: text.slice(offset, textEnd),
      ending: text.slice(textEnd, end),
    });
    start = end;
  }
  return lines;
}

export function printLine(line: Line): string {
  return line.indent + line.text + line.ending;
}

export function isCommentText(text: string): boolean {
  return text[0] === '#' || text[0] === ';';
}

const TAB_WIDTH = 4;

export function indentOf({ indent }: Line): number {
  return indent.includes('\t') ? indent.replaceAll('\t', ' '.repeat(TAB_WIDTH)).length : indent.length;
}
