import { indentOf, isCommentText, type Line } from '../../../ini/lines';
import { Lexer } from '../../../python-syntax/lexer';
import { spellComment } from '../../../toml/spell';
import { safeMultiline, safeString } from '../../../toml/library-bugs/safe-spelling';
import { looksLikePython, type OptionDraft, sourceOf, type Spelling, tripleQuoted } from './option-draft';
import { disguiseLiteralPlaceholders } from './placeholders';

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

interface Cut extends Omit<Body, 'lines'> {
  pieces: string[];
  movedLines: number[];
}

const STARTS_WITH_CLOSER = /^[\])}]/;
/** A comment, a literal placeholder or an empty string. */
const MAY_NEED_CHANGE = /#|%%\(|''|""/;
const BODY_INDENT = 2;

/**
 * A dict, a list of dicts or an expression, laid out as in the INI. `tight` puts the closing quotes on the
 * last line, for a value that is spliced into another and so cannot end in a line break.
 */
export function spellPython(draft: OptionDraft, tight: boolean): Spelling | undefined {
  const { option, key, translate, isOperand } = draft;
  const isOneLine = option.lines.length === 1;
  if (!looksLikePython(option)) return undefined;
  // A one-line value needs no tight form. A multi-line value that starts a sum can only have the tight form.
  if (isOneLine ? tight : isOperand && !tight) return undefined;
  const body = readableBody(sourceOf(option), isOneLine);
  const indents = indentsOf(option.lines);
  const lines: string[] = [];
  const origins: number[] = [];
  const add = (line: string, index: number): void => {
    lines.push(line && ' '.repeat(indents[index] ?? 0) + line);
    origins.push((option.lines[index] as Line).number);
  };
  for (let index = 0; index < body.lines.length; index++) {
    const text = body.lines[index];
    if (text === undefined) continue;
    // A comment line is not part of the INI value, so a % in it is no escape.
    const translated = text[0] === '#' ? text : translate(text);
    if (translated.includes('\n')) for (const line of translated.split('\n')) add(line, index);
    else add(translated, index);
  }

  if (isOneLine) {
    const string = safeString(lines.join('\n'));
    return string ? [{ text: `${key} = ${string}${body.beside}`, from: origins[0] }] : undefined;
  }
  if (!tight) lines.push('');
  const multiline = safeMultiline(lines);
  return multiline && tripleQuoted(draft, body.moved, multiline, origins);
}

/**
 * Where a value has both kinds of quote, each `"` would need a backslash in TOML, so its strings are requoted to
 * one kind.
 */
function readableBody(source: string, isOneLine: boolean): Body {
  const isMixed = source.includes("'") && /["\\]/.test(source);
  if (!isMixed && !MAY_NEED_CHANGE.test(source)) return { lines: source.split('\n'), moved: [], beside: '' };
  const { pieces, moved, movedLines, beside } = cutAtStrings(source, isOneLine);
  const single = quoted(pieces, isMixed ? "'" : undefined);
  const double = isMixed && /["\\]/.test(single) ? quoted(pieces, '"') : undefined;
  const text = double?.includes("'") === false ? double : single;
  const lines: Body['lines'] = text.split('\n');
  for (const line of movedLines) lines[line] = undefined;
  return { lines, moved, beside };
}

/** Splits Python source at its one-line strings, which are at the odd indexes of `pieces`. */
function cutAtStrings(source: string, isOneLine: boolean): Cut {
  const cut: Cut = { pieces: [], moved: [], movedLines: [], beside: '' };
  let code = '';
  let copied = 0;
  let line = 0;
  for (let token = new Lexer(source), previousEnd = 0; token.kind !== 'end'; token.next()) {
    const { kind, text, start, end } = token;
    if (kind === 'newline') {
      line++;
    } else if (kind === 'string' && text.includes('\n')) {
      line += text.split('\n').length - 1;
    } else if (kind === 'string') {
      cut.pieces.push(code + source.slice(copied, start), disguiseLiteralPlaceholders(text));
      // Pants misreads a line that ends in two quotes.
      code = text.length === 2 && /^\n[\]}]/.test(source.slice(end, end + 2)) ? ',' : '';
      copied = end;
    } else if (kind === 'comment' && (isOneLine || /%\(|(''|""|\\)$/.test(text))) {
      if (isOneLine) cut.beside = `  ${spellComment(text)}`;
      else cut.moved.push(text);
      if (source[start - 1] === '\n') cut.movedLines.push(line);
      code += source.slice(copied, previousEnd);
      copied = end;
    }
    previousEnd = end;
  }
  cut.pieces.push(code + source.slice(copied));
  return cut;
}

function quoted(pieces: string[], quote?: Quote): string {
  return (quote ? pieces.map((piece, at) => (at % 2 === 1 ? requote(piece, quote) : piece)) : pieces).join(
    '',
  );
}

function requote(token: string, quote: Quote): string {
  const other = quote === '"' ? "'" : '"';
  const opening = token.indexOf(other);
  if (token.includes(quote) || token.indexOf(other, opening + 1) < token.length - 1) return token;
  return token.slice(0, opening) + quote + token.slice(opening + 1, -1) + quote;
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
