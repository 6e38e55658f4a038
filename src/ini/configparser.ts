import { Source } from '../diagnostics/source';
import { assertConfigText } from '../limits';
import { isSpace, stripEnd, stripStart } from '../python-syntax/whitespace';
import { byteOrderMarkOf, isCommentText, type Line, splitLines } from './lines';
import { refuseLine } from './syntax-errors';
import type { IniOption, IniSection, IniSyntax, IniTree } from './tree';

/** Reads INI as Python's `configparser` does by default, except that repeats are kept. */
export function parseIniTree(text: string, syntax: IniSyntax): IniTree {
  const lineEnd = lineEndOf(text);
  const source = new Source(text, 'ini', lineEnd);
  assertConfigText(source);
  const endOfLine = (whole: string, from: number): number => whole.indexOf(lineEnd, from) + 1 || whole.length;
  const lines = splitLines(text, { endOfLine, isSpace });

  const tree: IniTree = { source, byteOrderMark: byteOrderMarkOf(text), preamble: [], sections: [] };
  let section: IniSection | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as Line;
    const name = line.text[0] === '[' ? syntax.sectionNameOf(line) : undefined;
    if (isTrivia(line)) {
      (section?.body ?? tree.preamble).push(line);
    } else if (name) {
      section = { name, header: line, body: [] };
      tree.sections.push(section);
    } else {
      const delimiter = line.text.search(/[:=]/);
      if (!section || delimiter <= 0) refuseLine(line, section, source, syntax);
      const option = readOption(lines, index, syntax);
      section.body.push(option);
      index += option.lines.length - 1;
    }
  }
  return tree;
}

/** Pants ends lines at LF alone, so a CR is a line end only in a file that has no other kind. */
export function lineEndOf(text: string): '\n' | '\r' {
  const firstFeed = text.indexOf('\n');
  const hasInnerFeed = firstFeed >= 0 && firstFeed < text.length - 1;
  return !hasInnerFeed && text.includes('\r') ? '\r' : '\n';
}

function isTrivia(line: Line): boolean {
  return line.text === '' || isCommentText(line.text);
}

function readOption(lines: Line[], first: number, syntax: IniSyntax): IniOption {
  const head = lines[first] as Line;
  let last = first;
  for (let index = first + 1; index < lines.length; index++) {
    const line = lines[index] as Line;
    if (isTrivia(line)) continue;
    if (!(syntax.continues?.(line) ?? line.indent.length > head.indent.length)) break;
    last = index;
  }
  return optionOfLines(lines.slice(first, last + 1));
}

/** The option that a first line and its continuation lines spell. */
export function optionOfLines(lines: Line[]): IniOption {
  const head = lines[0] as Line;
  const delimiter = head.text.search(/[:=]/);
  let value = stripStart(head.text.slice(delimiter + 1));
  const valueStart = head.text.length - value.length;
  for (let index = 1; index < lines.length; index++) {
    const { text } = lines[index] as Line;
    if (!isCommentText(text)) value += `\n${text}`;
  }
  const name = stripEnd(head.text.slice(0, delimiter)).toLowerCase();
  return { name, lines: lines as IniOption['lines'], valueStart, value };
}
