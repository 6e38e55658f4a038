/** What Python's `str.strip` strips, as a character class. Unlike JavaScript's, it has U+001C-1F and U+0085. */
export const SPACE =
  '[\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000]';

const ONE_SPACE = new RegExp(SPACE);

export function isSpace(code: number): boolean {
  if (code < 0x80) return code <= 0x20 && (code >= 0x1c || (code >= 0x09 && code <= 0x0d));
  return ONE_SPACE.test(String.fromCharCode(code));
}

export function stripStart(text: string): string {
  let start = 0;
  while (start < text.length && isSpace(text.charCodeAt(start))) start++;
  return text.slice(start);
}

export function stripEnd(text: string): string {
  let end = text.length;
  while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

export function strip(text: string): string {
  return stripEnd(stripStart(text));
}
