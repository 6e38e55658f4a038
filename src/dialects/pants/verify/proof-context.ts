import type { Reader } from '../readers/reader';
import type { ComparisonRules } from './comparison-rules';
import type { Neighbours } from './neighbours';

/** What a proof needs besides the two files. */
export interface ProofContext {
  rules: ComparisonRules;
  readers: Reader[];
  neighbours: Neighbours;
}
