import { refuse } from '../../../diagnostics/diagnostic';
import type { IniTree } from '../../../ini/tree';
import { printOutput } from '../../../toml/output';
import type { Draft } from '../../dialect';
import { ComparisonRules } from '../verify/comparison-rules';
import { verify } from '../verify/verify';
import { definitionsFor } from './built-ins';
import { renderDocument } from './document';
import { DraftDocument } from './draft-document';
import { assertScopesFit } from './keys-and-headers';
import { refuseDifference } from './refusal';
import { Stepper } from './step-down';
import { valueWarnings } from './warnings';

/** Starts every option on its top rung, and steps down until the verifier proves the text. */
export function migrate(tree: IniTree, rules: ComparisonRules): Draft {
  const { ini, target } = rules;
  assertScopesFit(ini.config, target);
  const document = new DraftDocument(tree, rules);
  const definitions = definitionsFor(ini, target);

  let previous: string | undefined;
  for (;;) {
    const lines = renderDocument(document, definitions.lines);
    const toml = printOutput(lines);
    const { proof, diagnostics: findings } = verify(toml, rules);
    if (!proof) {
      const line = lines[(findings[0]?.line ?? 1) - 1]?.from;
      refuse('unproved', findings[0]?.message ?? '', 'Simplify this value.', { format: 'ini', line });
    }
    const [first] = proof.differences;
    if (!first) {
      const diagnostics = [
        ...valueWarnings(document, target),
        ...definitions.warnings,
        ...findings.filter(({ format }) => format === 'ini'),
      ];
      return { toml, lines, proof, diagnostics: diagnostics.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)) };
    }
    // The loop ends, because options only move down their ladders. A round that changes nothing means that none
    // will do.
    if (toml === previous) refuseDifference(first, ini, target);
    previous = toml;

    const stepper = new Stepper(document, toml, rules);
    for (const difference of proof.differences) {
      if (!stepper.stepDownFor(difference)) refuseDifference(difference, ini, target);
    }
  }
}
