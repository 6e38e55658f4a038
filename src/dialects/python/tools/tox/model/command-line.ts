// Turns INI text into commands as tox does: it substitutes first, and then splits as Python's `shlex` does.
import { type ShellWord, shellWords } from '../../../../../python-syntax/shlex';
import { Expander, hasVariablePlaceholder, type Piece, showPlaceholders } from './expand';
import { ToxError } from './failures';
import { nonBlankLines } from './value-lines';
import { hasWindowsPath, asOnWindows } from './windows';

/** Replaces a `-` from a variable or an argument, so that it is not taken for the prefix that ignores failure. */
const DATA_DASH = '\ud802';
/** Follows the last word of each command. No file can hold this character. */
export const END = '\ud803';
const WORD = /[ \t\r\n]*((?:[^ \t\r\n'"\\]|\\[^]|'[^']*'|"(?:[^"\\]|\\[^])*")+)(?:[ \t\r\n]|$)/y;

const QUOTED = /'[^']*'|"(?:[^"\\]|\\[^])*"/g;
const LIMIT_OF_VARIABLES =
  'where a variable in a command holds a space or a quote, since only INI splits it there';
const LIMIT_ON_WINDOWS = 'on Windows, where INI keeps a backslash that escapes a character elsewhere';

/** Splits a command line into words. After an unclosed quote, the rest of the line is one word. */
export function commandWords(line: string): ShellWord[] {
  const words = shellWords(line);
  if (words) return words;
  let end = 0;
  for (WORD.lastIndex = 0; WORD.test(line);) end = WORD.lastIndex;
  return [...(shellWords(line.slice(0, end)) ?? []), { text: line.slice(end), start: end, end: line.length }];
}

/** Appends `END` to a command's words. tox fails on a command that is empty, or is only a `-` or `!` prefix. */
export function endCommand(words: string[]): string[] {
  if (words.length === 0 || (words.length === 1 && /^[-!]$/.test(words[0] as string)))
    throw new ToxError('a command has no words');
  return [...words, END];
}

/** Formats the items of a value for a message. Each command is shown as a JSON array of its words. */
export function showItems(texts: string[]): string[] {
  const shown: string[] = [];
  const words: string[] = [];
  for (const text of texts) {
    if (text === END) shown.push(JSON.stringify(words.splice(0)));
    else words.push(showPlaceholders(text));
  }
  return [...shown, ...words];
}

/** `isSingle` is true for a key such as `install_command`, all of whose lines make up one command. */
export function splitCommands(pieces: Piece[], isSingle: boolean, { env, holds }: Expander): string[] {
  const text = joinPieces(pieces, isSingle);
  const lines = isSingle ? [text] : nonBlankLines(text);
  return lines.flatMap((line) => {
    const isPath = hasWindowsPath(line);
    if (!isPath && asOnWindows(line) !== line) env.limits.add(LIMIT_ON_WINDOWS);
    if (hasVariablePlaceholder(line.replace(QUOTED, ''))) env.limits.add(LIMIT_OF_VARIABLES);
    const [first = '', ...rest] = commandWords(
      isPath && holds(env.onWindows()) ? asOnWindows(line) : line,
    ).map((word) => word.text);
    const words = /^-./.test(first) ? ['-', first.slice(1), ...rest] : line.trim() ? [first, ...rest] : [];
    return endCommand(words.map((word) => word.replaceAll(DATA_DASH, '-')));
  });
}

function joinPieces(pieces: Piece[], isSingle: boolean): string {
  let [joined, quote] = ['', ''];
  for (const [index, piece] of pieces.entries()) {
    if (quote && isValue(piece)) {
      const text = oneLine(quotedText(piece));
      joined += quote === "'" ? text.replaceAll("'", `'"'"'`) : text.replace(/\\(?!#)|"/g, '\\$&');
      continue;
    }
    let text = piece.inner ? joinPieces(piece.inner, isSingle) : piece.text;
    if (piece.isData) text = text.replaceAll('-', DATA_DASH);
    if (isValue(piece) && sharesLine(pieces, index)) text = oneLine(text);
    quote = openQuoteAfter(text, quote, isSingle);
    joined += text;
  }
  return joined;
}

function isValue({ quoted, inner }: Piece): boolean {
  return quoted !== undefined || inner !== undefined;
}

function quotedText({ text, quoted, inner }: Piece): string {
  return inner ? inner.map(quotedText).join('') : (quoted ?? text);
}

function oneLine(text: string): string {
  return text.replace(/\n$/, '').replaceAll('\n', ' ');
}

/** Whether a substitution has other text on its line. If so, tox joins the substituted lines with spaces. */
function sharesLine(pieces: Piece[], index: number): boolean {
  const hasText = (neighbours: Piece[], end: 0 | -1): boolean => {
    for (const piece of neighbours) {
      if (isValue(piece) || piece.text.split('\n').at(end)?.trim()) return true;
      if (piece.text.includes('\n')) break;
    }
    return false;
  };
  return hasText(pieces.slice(0, index).reverse(), -1) || hasText(pieces.slice(index + 1), 0);
}

function openQuoteAfter(text: string, open: string, isSingle: boolean): string {
  if (!open && !/['"]/.test(text)) return open;
  let quote = open;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '\n' && !isSingle) quote = '';
    else if (char === '\\' && quote !== "'" && text[at + 1] !== '\n') at++;
    else if (char === quote) quote = '';
    else if (!quote && (char === "'" || char === '"')) quote = char;
  }
  return quote;
}
