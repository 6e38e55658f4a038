import type { Diagnostic, DiagnosticCode } from '../types';

export type Place = Pick<Diagnostic, 'format' | 'line' | 'column' | 'sourceLine'>;

export interface FileDiagnostic extends Diagnostic {
  file?: string;
  /** Present in a report if the INI cannot be deleted until this is cleared. */
  isObstacle?: true;
}

type Builder = (code: DiagnosticCode, message: string, hint: string, place?: Place) => Diagnostic;

function builder(severity: Diagnostic['severity']): Builder {
  return (code, message, hint, place) => ({ code, severity, message, hint, ...place });
}

export const error = builder('error');
export const warning = builder('warning');
export const note = builder('note');

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}

/** Ends the work on one file. It is caught before it reaches a caller of the API. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(readonly diagnostic: FileDiagnostic) {
    super(diagnostic.message);
  }
}

export function refuse(code: DiagnosticCode, message: string, hint: string, place?: Place): never {
  throw new Refusal(error(code, message, hint, place));
}

/** Tests the name and not the class, because each bundle has its own copy of the class. */
export function isRefusal(thrown: unknown): thrown is Refusal {
  return (thrown as Error | undefined)?.name === 'Refusal';
}

/** The diagnostic of a refusal. Anything else is a bug, and is thrown on. */
export function diagnosticOf(thrown: unknown): Diagnostic {
  if (isRefusal(thrown)) return thrown.diagnostic;
  throw thrown;
}

/** For the command line, where even a bug in one file must not stop the others or show a stack trace. */
export function explainFailure(thrown: unknown): Diagnostic {
  if (isRefusal(thrown)) return thrown.diagnostic;
  const cause = thrown instanceof Error ? thrown.message : String(thrown);
  return error('internal', `ini2toml failed: ${cause}`, 'This is a bug. Please report it with the input.');
}

/** Runs work whose refusal is not to be reported, and gives nothing in that case. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (thrown) {
    if (isRefusal(thrown)) return undefined;
    throw thrown;
  }
}

/** Runs work that knows no lines, such as parsing a value, and gives its refusal a place. */
export function refusingAt<Result>(place: () => Place, work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    if (isRefusal(thrown) && thrown.diagnostic.line === undefined) Object.assign(thrown.diagnostic, place());
    throw thrown;
  }
}
