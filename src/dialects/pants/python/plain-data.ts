// Most lists and dicts are simple strings, whole numbers and brackets. One match shows such a text to be valid.

const GAP = String.raw`[ \n]*(?:#[^\n\r\0]*\n[ \n]*)*`;
const STRING = String.raw`'[^'"\\\n\r\0]*'|"[^'"\\\n\r\0]*"`;
const ATOM = String.raw`${STRING}|[1-9]\d{0,15}|0|True|False|None`;
/** Keeps the stack of the regular expression small. A longer text is simply not plain. */
const LONGEST = 20_000;

const TUPLE = String.raw`\((?:(?:${STRING})(?:, *|(?=\))))*\)`;
const listOf = (item: string): string => String.raw`\[${GAP}(?:(?:${item})${GAP}(?:,${GAP}|(?=\])))*\]`;
const dictOf = (key: string, item: string): string =>
  String.raw`\{${GAP}(?:(?:${key}) *: *(?:${item})${GAP}(?:,${GAP}|(?=\})))*\}`;
const INNER = `${ATOM}|${listOf(STRING)}`;
const MEMBER = `${INNER}|${TUPLE}|${dictOf(STRING, INNER)}`;

// No group repeats with +, for which V8 would compile it twice.
const PATTERNS = {
  list: new RegExp(String.raw`^[+-]?(?=\[)(?:${listOf(MEMBER)}(?: \+ (?=\[)|\n?$))*$`),
  dict: new RegExp(String.raw`^\+?${dictOf(`${STRING}|${TUPLE}`, MEMBER)}\n?$`),
};
const LAYOUT_STARTS = ' ,\n#';
const LAYOUT = new RegExp(String.raw`${GAP}(?:,${GAP}(?=[\]}]))?`, 'y');

/** Whether a text is surely a dict, a list or a sum of lists, after an optional mark. If not, it takes the parser to tell. */
export function isPlainData(text: string, type: keyof typeof PATTERNS): boolean {
  return text.length <= LONGEST && PATTERNS[type].test(text);
}

/** Whether two texts of plain data differ only in comments, spaces, trailing commas and kinds of quote. */
export function isSameButLayout(a: string, b: string): boolean {
  let inA = 0;
  let inB = 0;
  while (inA < a.length && inB < b.length) {
    const char = a[inA++] as string;
    const other = b[inB++] as string;
    if ((char === "'" || char === '"') && (other === "'" || other === '"')) {
      const text = a.slice(inA, a.indexOf(char, inA));
      if (text !== b.slice(inB, inB + text.length) || b[inB + text.length] !== other) return false;
      inA += text.length + 1;
      inB += text.length + 1;
    } else if (char !== other) {
      return false;
    }
    if (LAYOUT_STARTS.includes(a.charAt(inA))) inA = afterLayout(a, inA);
    if (LAYOUT_STARTS.includes(b.charAt(inB))) inB = afterLayout(b, inB);
  }
  return inA === a.length && inB === b.length;
}

function afterLayout(text: string, from: number): number {
  LAYOUT.lastIndex = from;
  LAYOUT.test(text);
  return LAYOUT.lastIndex;
}
