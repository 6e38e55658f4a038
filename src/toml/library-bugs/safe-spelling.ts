import { strip } from '../../python-syntax/whitespace';
import { escapeBasic, hasControl, isBareKey, spellString } from '../spell';
import { hasEscapedName } from './early-releases';
import { misreadHeader, misreadKey } from './keys';
import { misreadString } from './strings';
import { misreadMember } from './values';

const NOT_BARE_PART = /(?<=^|\.)(?![\w-]+(?:\.|$))[^.]*/g;

function quotings(value: string): string[] {
  const canBeLiteral = !value.includes("'") && !hasControl(value);
  return [spellString(value), `"${escapeBasic(value)}"`, ...(canBeLiteral ? [`'${value}'`] : [])];
}

/** A one-line spelling that the library reads as `value`, if there is one. */
export function safeString(value: string): string | undefined {
  const spelling = spellString(value);
  if (!misreadString({ spelling, value })) return spelling;
  const escaped = escapeBasic(value);
  const longEscapes = escaped.replace(/\\(u?)./g, (escape, u) => (u ? `\\U0000${escape.slice(2)}` : escape));
  // Triple quotes shield a value that starts with escaped quotes.
  const candidates = [...quotings(value), `"${longEscapes}"`, `"""${escaped}"""`, `"""${longEscapes}"""`];
  return candidates.find((candidate) => !misreadString({ spelling: candidate, value }));
}

/** A spelling that the library reads as `value` inside an array, if there is one. */
export function safeArrayString(value: string): string | undefined {
  const withoutCommas = `"${escapeBasic(value).replaceAll(',', '\\u002c')}"`;
  return [...quotings(value), withoutCommas].find(
    (spelling) => !misreadMember(spelling) && !misreadString({ spelling, value }),
  );
}

export interface MultilineSpelling {
  quotes: string;
  lines: string[];
}

/** The body of a triple-quoted string, within the rules that hold for every release of the library. */
export function safeMultiline(lines: string[]): MultilineSpelling | undefined {
  const first = lines[0] ?? '';
  const body = lines.join('');
  if (first === '' || strip(first) !== first || hasControl(body)) return undefined;
  if (/(?:""|''|\\)\n/.test(`${lines.join('\n')}\n`)) return undefined;
  if (lines.at(-1)?.endsWith('"')) return undefined;
  if (!/["\\]/.test(body)) return { quotes: '"""', lines };
  if (!body.includes("'")) return { quotes: "'''", lines };
  return { quotes: '"""', lines: lines.map((line) => line.replace(/["\\]/g, '\\$&')) };
}

/** The key for an option, or with a suffix such as `.add`, for an edit of it. */
export function safeKey(name: string, suffix = ''): string | undefined {
  if (isBareKey(name)) return name + suffix;
  return quotings(name)
    .map((key) => key + suffix)
    .find((key) => !misreadKey(key) && !hasEscapedName(key));
}

export function safeHeader(scope: string): string | undefined {
  const quote = (part: string): string =>
    quotings(part).find((key) => !misreadHeader(key)) ?? spellString(part);
  const spelling = scope.replace(NOT_BARE_PART, quote);
  return misreadHeader(spelling) ? undefined : `[${spelling}]`;
}
