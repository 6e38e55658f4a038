const LINE_FEED = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const HASH = 0x23;
const APOSTROPHE = 0x27;
const COMMA = 0x2c;
const BRACKET = 0x5d;
const BRACE = 0x7d;

/** Whether two texts of plain data differ only in comments, spaces, trailing commas and kinds of quote. */
export function isSameButLayout(a: string, b: string): boolean {
  let isInString = false;
  for (let inA = 0, inB = 0; ; inA++, inB++) {
    if (!isInString) {
      inA = skipLayout(a, inA);
      inB = skipLayout(b, inB);
    }
    if (inA === a.length || inB === b.length) return inA === a.length && inB === b.length;
    const code = a.charCodeAt(inA);
    const other = b.charCodeAt(inB);
    // A plain string holds neither kind of quote.
    if ((code === APOSTROPHE || code === QUOTE) && (other === APOSTROPHE || other === QUOTE))
      isInString = !isInString;
    else if (code !== other) return false;
  }
}

function skipLayout(text: string, from: number): number {
  let comma = -1;
  for (let at = from; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === HASH) at = text.indexOf('\n', at);
    else if (code === COMMA) comma = at;
    else if (code !== SPACE && code !== LINE_FEED)
      return comma < 0 || code === BRACKET || code === BRACE ? at : comma;
  }
  return text.length;
}
