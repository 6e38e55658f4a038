import { stripEnd, stripStart } from '../../python-syntax/whitespace';
import type { TomlString } from '../nodes';
import { endsInEscape, type Misreading } from './misreading';

type Spelled = Pick<TomlString, 'spelling' | 'value'>;

export function isTripleQuoted(spelling: string): boolean {
  return spelling.startsWith('"""') || spelling.startsWith("'''");
}

/** Where the body starts. The library joins the first body line to the opening quotes. */
function bodyStart(spelling: string): number {
  return spelling[3] === '\n' ? 4 : 3;
}

/** Whether the library has to search later lines for the closing quotes. */
export function spansLines(spelling: string): boolean {
  return isTripleQuoted(spelling) && spelling.includes('\n', bodyStart(spelling));
}

export function misreadString({ spelling, value }: Spelled): Misreading | undefined {
  const escapeTrouble = spelling[0] === '"' && spelling.includes('\\') ? misreadEscapes(spelling) : undefined;
  if (escapeTrouble) return escapeTrouble;
  if (isTripleQuoted(spelling)) return misreadLines(spelling) ?? misreadInnerQuotes(spelling);
  const losesQuotes = spelling[0] === '"' && (value === '"' || value.startsWith('""'));
  return losesQuotes ? { what: 'a string that is one \\" or starts with two' } : undefined;
}

function misreadEscapes(spelling: string): Misreading | undefined {
  const codeLetters = new Set<string>();
  const afterBackslash = new Set<string>();
  for (const { 0: escape, index: at } of spelling.matchAll(/\\(?:u\w{4}|U\w{8}|[ \t]|.)/gs)) {
    if (/^\\[uU]0*(22|5c)$/i.test(escape)) return { what: `the escape ${escape}`, at };
    if (/^\\[ \t]/.test(escape)) return { what: 'a space after a line-ending backslash', at };
    if (escape.length > 2) codeLetters.add(escape.charAt(1));
    if (escape === '\\\\') afterBackslash.add(spelling.charAt(at + 2));
  }
  const letter = [...codeLetters].find((it) => afterBackslash.has(it));
  return letter ? { what: `a \\${letter} escape in one string with \\\\${letter}` } : undefined;
}

function misreadLines(spelling: string): Misreading | undefined {
  if (spelling.includes('\r')) {
    return { what: 'CRLF inside a multi-line string', remedy: 'Save the file with LF line ends.' };
  }
  let at = bodyStart(spelling);
  const lines = spelling.slice(at).split('\n');
  lines.pop();
  let isJoined = false;
  for (const [index, line] of lines.entries()) {
    if (index === 0 && line === '') return { what: 'a multi-line string that starts with an empty line', at };
    // After a line-ending backslash, the library strips both ends of the next line.
    const isStripped = index === 0 || (isJoined && /[^ \t]/.test(line));
    if (isStripped && stripEnd(line) !== line) return { what: 'the space at the end of this line', at };
    if (/""$|''$/.test(line)) return { what: 'a line of a multi-line string that ends in two quotes', at };
    const continues = endsInEscape(line);
    if (continues && spelling[0] === "'")
      return { what: "a line of a ''' string that ends in a backslash", at };
    at += line.length + 1;
    isJoined = continues || (isJoined && !/[^ \t]/.test(line));
    if (isJoined && startsWithOddSpace(lines[index + 1] ?? spelling.slice(at))) {
      return { what: 'an unusual space after a line-ending backslash', at };
    }
  }
  return undefined;
}

function startsWithOddSpace(line: string): boolean {
  return stripStart(line) !== line.replace(/^[ \t]+/, '');
}

/**
 * The library takes each bare quote inside triple quotes to end or restart the string. That does harm only if the
 * library, while it believes itself outside the string, meets a comment, an unmatched bracket or an unmatched quote.
 */
function misreadInnerQuotes(spelling: string): Misreading | undefined {
  const quote = spelling[0] as string;
  const start = bodyStart(spelling);
  const body = spelling.slice(start, -3);
  if (!body.includes(quote)) return undefined;
  const trouble = (what: string, at: number): Misreading => ({
    what: `${what} in a ${quote.repeat(3)} string that holds a bare ${quote}`,
    at: start + at,
  });
  // The library looks for the string's ends after it has joined lines at their backslashes.
  const joined = body.replace(/\\\\|\\\n\s*/g, (escape) => (escape === '\\\\' ? escape : ''));
  if (joined[0] === quote) return trouble('a quote at the start', body.indexOf(quote));
  if (joined.endsWith(quote) && (quote === "'" || !endsInEscape(joined.slice(0, -1)))) {
    return trouble('a quote at the end', body.lastIndexOf(quote));
  }
  if (body.includes(`\\${quote}`) && joined.includes(quote + quote)) {
    return trouble('a backslash before a quote', body.indexOf(`\\${quote}`));
  }
  if (joined.includes(quote.repeat(3))) return trouble('three quotes in a row', body.indexOf(quote));

  let believedIn: string | undefined = quote;
  let openBrackets = 0;
  for (const { 0: token, index: at } of body.matchAll(/\\\\|\\"(?!"")|"""|'''|["'#[\]]/g)) {
    const char = token[0] as string;
    if (token.length === 3) {
      if (believedIn === undefined || believedIn === char) return trouble('three quotes in a row', at);
    } else if (believedIn !== undefined) {
      if (char === believedIn) believedIn = undefined;
    } else if (char === '"' || char === "'") {
      believedIn = char;
    } else if (char === '#') {
      return trouble('a #', at);
    } else if (char !== '\\') {
      openBrackets += char === '[' ? 1 : -1;
    }
  }
  if (openBrackets !== 0) return trouble('an unmatched bracket', body.indexOf(quote));
  return believedIn === undefined || believedIn === quote
    ? undefined
    : trouble('an unmatched quote', body.indexOf(quote));
}
