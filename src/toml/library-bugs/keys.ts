import { strip } from '../../python-syntax/whitespace';
import type { Misreading } from './misreading';

const PLAIN = /^[\w.-]+$/;
const QUOTED_PART = /"(?:[^"\\]|\\.)*"|'[^']*'/g;
export const QUOTED_NAME: Misreading = {
  what: 'this quoted name',
  remedy: 'Use a name of letters, digits, - and _, without quotes.',
};

/** Checks the text before an `=`. */
export function misreadKey(spelling: string, inInlineTable = false): Misreading | undefined {
  if (PLAIN.test(spelling)) return undefined;
  if (/[ \t]/.test(spelling.replace(QUOTED_PART, ''))) {
    return { what: 'spaces around the dots of a key', remedy: 'Remove them.' };
  }
  const parts = spelling.match(QUOTED_PART) ?? [];
  const names = parts.map((part) => part.slice(1, -1));
  if (names.some((name) => name === '' || name.includes('=') || (inInlineTable && name.includes(',')))) {
    return QUOTED_NAME;
  }
  if (!spelling.includes('.')) {
    const isSafe = (spelling[0] === '"' ? /^(?:[^\\]|\\[\\bfnrt])*$/ : /^[^\\]*$/).test(names[0] ?? '');
    return isSafe ? undefined : QUOTED_NAME;
  }
  // A key with a dot is cut at its quotes and is not unescaped. After the first ", a ' no longer cuts.
  const firstDouble = spelling.indexOf('"');
  const hasSingleAfterDouble = firstDouble >= 0 && spelling.includes("'", firstDouble);
  const isCutWell =
    !hasSingleAfterDouble && names.every((name) => !/["'\\]/.test(name) && strip(name) === name);
  return isCutWell ? undefined : QUOTED_NAME;
}

/** Checks the text between a header's brackets. */
export function misreadHeader(spelling: string): Misreading | undefined {
  if (PLAIN.test(spelling)) return undefined;
  const parts = spelling.match(QUOTED_PART) ?? [];
  const hasQuoteInside = parts.some((part) => /["']/.test(part.slice(1, -1)));
  const isMisread = (part: string): boolean =>
    part.length === 2 ||
    (part[0] === '"' && part.includes('\\')) ||
    (part.includes('.') && !/^.[\w-][\w.-]*.$/.test(part)) ||
    (part.includes(']') && (parts.length > 1 || hasQuoteInside));
  return parts.some(isMisread) || (hasQuoteInside && parts.length > 1) ? QUOTED_NAME : undefined;
}
