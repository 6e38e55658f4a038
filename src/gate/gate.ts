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

const REFUSED = 'the last check refuses the result: ';
const USUAL_HINT =
  'If a header or an option is indented, move it to the left edge. Otherwise please report this bug.';

export function refuseWrite(harm: string, hint = USUAL_HINT): never {
  refuse('unproved', REFUSED + harm, hint);
}

/** Runs checks of the gate. A check that cannot be made is refused like one that fails. */
export function atGate(check: () => void): void {
  try {
    check();
  } catch (thrown) {
    const { message } = explainFailure(thrown);
    if (message.startsWith(REFUSED)) throw thrown;
    refuseWrite(`it could not be read back (${message})`);
  }
}

export function requireProof(proof: Proof | undefined): void {
  const [difference] = proof?.differences ?? refuseWrite('the TOML would not be read as meant');
  if (difference) refuseWrite(`[${difference.section}] ${difference.option} would differ`);
}
