export interface PythonText {
  type: 'str' | 'bytes';
  text: string;
}

export interface PythonAtom {
  type: 'int' | 'float' | 'bool' | 'NoneType';
  /** The value as Python's `repr` writes it. */
  text: string;
}

export interface PythonSequence {
  type: 'list' | 'tuple' | 'set';
  items: PythonValue[];
}

export interface PythonDict {
  type: 'dict';
  entries: [PythonValue, PythonValue][];
}

export type PythonValue = PythonText | PythonAtom | PythonSequence | PythonDict;

/** Why a text has no value: Python rejects it too (`invalid`), or it is beyond this parser (`unsupported`). */
export class NoValue {
  constructor(
    readonly kind: 'invalid' | 'unsupported',
    readonly reason: string,
  ) {}
}

export function invalid(reason: string): never {
  throw new NoValue('invalid', reason);
}

export function unsupported(what: string): never {
  throw new NoValue('unsupported', what);
}

/** Runs a reader of Python, and returns its failure in place of throwing it. */
export function attempt<T>(read: () => T): T | NoValue {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof NoValue) return thrown;
    throw thrown;
  }
}

/** The same, where the cause of a failure does not matter. */
export function unlessNoValue<T>(read: () => T): T | undefined {
  const result = attempt(read);
  return result instanceof NoValue ? undefined : result;
}

export function isInvalid(result: unknown): result is NoValue & { kind: 'invalid' } {
  return result instanceof NoValue && result.kind === 'invalid';
}
