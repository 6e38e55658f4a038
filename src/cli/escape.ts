/** Control characters other than tabs and line feeds, and the invisible characters that reorder or hide text. */
const UNSAFE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff]/g;

function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Makes text of many lines safe for a terminal. JSON stays valid, and keeps its meaning. */
export function escapeText(text: string): string {
  return text.replace(UNSAFE, unicodeEscape);
}

/** Makes text safe for a terminal, and escapes its line feeds too. */
export function escapeLine(text: string): string {
  return escapeText(text).replaceAll('\n', '\\n');
}
