/** Control characters, and the invisible ones that reorder or hide text. Not tabs and line feeds. */
const UNSAFE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff]/g;

function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Text of many lines, made safe for a terminal. It leaves JSON valid and of the same meaning. */
export function escapeText(text: string): string {
  return text.replace(UNSAFE, unicodeEscape);
}

/** Text that must stay on its line. */
export function escapeLine(text: string): string {
  return escapeText(text).replaceAll('\n', '\\n');
}
