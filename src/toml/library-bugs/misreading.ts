/** A valid spelling that Python's `toml` library gets wrong. */
export interface Misreading {
  /** Completes "The library misreads or rejects …". */
  what: string;
  /** Advice for a fault that no other spelling of the same value avoids. */
  remedy?: string;
  /** How far into the value's spelling the trouble is. */
  at?: number;
}

export function endsInEscape(text: string): boolean {
  let start = text.length;
  while (text[start - 1] === '\\') start--;
  return (text.length - start) % 2 === 1;
}

/** The releases of Python's `toml` library that Pants and Python's tools have used. */
export const TOML_LIBRARIES = ['0.10.0', '0.10.1', '0.10.2'] as const;

export type TomlLibrary = (typeof TOML_LIBRARIES)[number];
