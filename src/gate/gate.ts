// The last check before anything is written or printed. It is given only texts, and imports no code that writes them.
import { explainFailure, refuse } from '../diagnostics/diagnostic';
import type { Proof } from '../types';
import type { AllowedEdits } from './allowed-edits';

/** What a run will do to the files of one group. */
export interface Writes {
  /** The final text of each file that changes, by its path. A file that is deleted has none. */
  texts: Map<string, string | undefined>;
  edits: AllowedEdits;
}

const HINT =
  'Start each header and option at the left edge. If they are, this is a bug: please report it with the files.';

export function refuseWrite(harm: string): never {
  refuse('unproved', `the last check refuses the result: ${harm}`, HINT);
}

/** Runs checks of the gate. A check that cannot be made is refused like one that fails. */
export function atGate(check: () => void): void {
  try {
    check();
  } catch (thrown) {
    const { hint, message } = explainFailure(thrown);
    if (hint === HINT) throw thrown;
    refuseWrite(`it could not be read back (${message})`);
  }
}

export function requireProof(proof: Proof | undefined): void {
  const [difference] = proof?.differences ?? refuseWrite('the TOML would not be read as meant');
  if (difference) refuseWrite(`[${difference.section}] ${difference.option} would differ`);
}
