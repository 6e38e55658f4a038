// Most lists hold only simple strings. Two matches read one, where the parser takes a step for every token.

/** No quote, escape or control character, and no comma: Pants splits edits at some, and its TOML reader at all. */
const BODY = String.raw`[^'"\\,\0-\x1f\x7f-\x9f]*`;
const STRING = `'${BODY}'|"${BODY}"`;
const STRINGS = /'[^']*'|"[^"]*"/g;
// The bound keeps the stack of the regular expression small. A longer list is simply not plain.
const PLAIN_LIST = new RegExp(
  String.raw`^[+-]?\[[ \n]*(?:(?:${STRING}),[ \n]*){0,500}(?:(?:${STRING})[ \n]*)?\]$`,
);

/** Whether a text is one list, or one edit, of simple strings and no comments. */
export function isPlainList(text: string): boolean {
  return PLAIN_LIST.test(text);
}

/** The strings in a plain list, or in a line of one: in double quotes, with ", " between them. */
export function plainMembers(text: string): string {
  return (text.match(STRINGS) ?? []).join(', ').replaceAll("'", '"');
}
