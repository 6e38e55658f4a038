const PIECE = /([ \t\r\n]+)|'([^']*)'|"([^"\\]*(?:\\[^][^"\\]*)*)"|\\([^])|[^ \t\r\n'"\\]+/y;

/** One word of a command line, and where it stands in the text. */
export interface ShellWord {
  text: string;
  start: number;
  end: number;
}

/** Splits a text as Python's `shlex.split` does. Nothing where a quote is not closed, or a backslash ends it. */
export function shellWords(source: string): ShellWord[] | undefined {
  const words: ShellWord[] = [];
  for (let start = 0; start < source.length;) {
    PIECE.lastIndex = start;
    const match = PIECE.exec(source);
    if (!match) return undefined;
    const [piece, space, single, double, escaped] = match;
    const end = start + piece.length;
    const text = single ?? double?.replace(/\\(["\\])/g, '$1') ?? escaped ?? piece;
    const last = words.at(-1);
    if (!space && last?.end === start) Object.assign(last, { text: last.text + text, end });
    else if (!space) words.push({ text, start, end });
    start = end;
  }
  return words;
}
