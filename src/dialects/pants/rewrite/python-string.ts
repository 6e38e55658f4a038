import { isCommentText, type Line } from '../../../ini/lines';
import { spellComment } from '../../../toml/spell';
import { Lexer } from '../python/lexer';
import { safeMultiline, safeString } from '../toml-reader/safe-spelling';
import { disguiseLiteralPlaceholders } from './placeholders';
import { indentOf, looksLikePython, sourceOf, tripleQuoted, type Spelling, type Subject } from './subject';

type Quote = "'" | '"';

/** The value's lines, ready for a TOML string. */
interface Body {
  /** `undefined` for a comment line that has moved. */
  lines: (string | undefined)[];
  /** Comments that cannot be inside the string. */
  moved: string[];
  /** The comment after a one-line value. */
  beside: string;
}

const STARTS_WITH_CLOSER = /^[\])}]/;
const BODY_INDENT = 2;

/**
 * A dict, a list of dicts or an expression, laid out as in the INI. `tight` puts the closing quotes on the
 * last line, for a value that is spliced into another and so cannot end in a line break.
 */
export function spellPython(subject: Subject, tight: boolean): Spelling | undefined {
  const { option, key, translate, isOperand } = subject;
  const isOneLine = option.lines.length === 1;
  if (!looksLikePython(option)) return undefined;
  // One line has only one spelling, and an operand of several lines only the tight one.
  if (isOneLine ? tight : isOperand && !tight) return undefined;
  const body = readableBody(sourceOf(option), isOneLine);
  const indents = indentsOf(option.lines);
  const lines: string[] = [];
  const origins: number[] = [];
  for (let index = 0; index < body.lines.length; index++) {
    const text = body.lines[index];
    if (text === undefined) continue;
    // A comment line is not part of the INI value, so a % in it is no escape.
    const translated = text[0] === '#' ? text : translate(text);
    for (const line of translated === text ? [text] : translated.split('\n')) {
      lines.push(line && ' '.repeat(indents[index] ?? 0) + line);
      origins.push((option.lines[index] as Line).number);
    }
  }

  if (isOneLine) {
    const string = safeString(lines.join('\n'));
    return string ? [{ text: `${key} = ${string}${body.beside}`, from: origins[0] }] : undefined;
  }
  if (!tight) lines.push('');
  const multiline = safeMultiline(lines);
  return multiline && tripleQuoted(subject, body.moved, multiline, origins);
}

/** With both kinds of quote, each `"` would need a backslash. Python does not mind which kind it gets. */
function readableBody(source: string, isOneLine: boolean): Body {
  if (!source.includes("'") || !/["\\]/.test(source)) return bodyOf(source, isOneLine);
  const single = bodyOf(source, isOneLine, "'");
  if (!single.lines.some((line) => line && /["\\]/.test(line))) return single;
  const double = bodyOf(source, isOneLine, '"');
  return double.lines.some((line) => line?.includes("'")) ? single : double;
}

function bodyOf(source: string, isOneLine: boolean, quote?: Quote): Body {
  const body: Body = { lines: [], moved: [], beside: '' };
  const movedLines = new Set<number>();
  let text = '';
  let copied = 0;
  let line = 0;
  const replace = (start: number, end: number, replacement: string): void => {
    text += source.slice(copied, start) + replacement;
    copied = end;
  };
  for (let token = new Lexer(source), previousEnd = 0; !token.is('end'); token.next()) {
    if (token.is('newline')) {
      line++;
    } else if (token.is('string')) {
      const needsComma = token.text.length === 2 && /^\n[\]}]/.test(source.slice(token.end, token.end + 2));
      const spelled = requote(disguiseLiteralPlaceholders(token.text), quote);
      // Pants misreads a line that ends in two quotes.
      if (!token.text.includes('\n')) replace(token.start, token.end, needsComma ? `${spelled},` : spelled);
      else line += token.text.split('\n').length - 1;
    } else if (token.is('comment') && isOneLine) {
      body.beside = `  ${spellComment(token.text)}`;
      replace(previousEnd, token.end, '');
    } else if (token.is('comment') && /%\(|(''|""|\\)$/.test(token.text)) {
      body.moved.push(token.text);
      if (source[token.start - 1] === '\n') movedLines.add(line);
      replace(previousEnd, token.end, '');
    }
    previousEnd = token.end;
  }
  const lines = (text + source.slice(copied)).split('\n');
  body.lines = lines.map((content, index) => (movedLines.has(index) ? undefined : content));
  return body;
}

function requote(token: string, quote: Quote | undefined): string {
  const match = quote && /^([a-zA-Z]*)["']([^"']*)["']$/.exec(token);
  return match ? `${match[1]}${quote}${match[2]}${quote}` : token;
}

/** Keeps the lines' indentation relative to one another, with the closing bracket at the margin. */
function indentsOf(lines: Line[]): number[] {
  let closer = Infinity;
  let content = Infinity;
  for (const line of lines.slice(1)) {
    if (line.text === '' || isCommentText(line.text)) continue;
    if (STARTS_WITH_CLOSER.test(line.text)) closer = Math.min(closer, indentOf(line));
    else content = Math.min(content, indentOf(line));
  }
  const shift = closer < content ? closer : content - BODY_INDENT;
  const last = lines.length - 1;
  return lines.map((line, index) => {
    if (index === 0) return 0;
    const indent = indentOf(line) - shift;
    if (isCommentText(line.text)) return indent > 0 ? indent : BODY_INDENT;
    return index === last && STARTS_WITH_CLOSER.test(line.text) ? 0 : indent;
  });
}
