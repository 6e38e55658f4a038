/** A valid spelling that the `toml` library in Pants gets wrong. */
export interface Misreading {
  /** Completes "Pants misreads or rejects …". */
  what: string;
  /** What to write instead, where a fresh spelling of the same value is not the answer. */
  remedy?: string;
  /** How far into the value's spelling the trouble is. */
  at?: number;
}

export function endsInEscape(text: string): boolean {
  let start = text.length;
  while (text[start - 1] === '\\') start--;
  return (text.length - start) % 2 === 1;
}
