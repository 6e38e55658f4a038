import { refuse } from '../../../diagnostics/diagnostic';
import { printOutput } from '../../../toml/output';
import type { Draft } from '../../dialect';
import type { IniTree } from '../ini/tree';
import type { Resolution } from '../resolve/resolver';
import { verify, type Terms } from '../verify/verify';
import { definitionsFor } from './built-ins';
import { renderDocument } from './document';
import { assertScopesFit } from './names';
import { refuseDifference } from './refusal';
import { Sheet } from './sheet';
import { Stepper } from './step-down';
import { findOddities } from './warnings';

/** Starts every option on its top rung, and steps down until the verifier proves the text. */
export function migrate(tree: IniTree, ini: Resolution, terms: Terms, exact: boolean): Draft {
  const { target } = terms.standards;
  assertScopesFit(ini.config, target);
  const sheet = new Sheet(tree, ini, terms.standards, exact);
  const definitions = definitionsFor(ini, target);

  let previous: string | undefined;
  for (;;) {
    const lines = renderDocument(sheet, definitions.lines);
    const toml = printOutput(lines);
    const { proof, diagnostics: findings } = verify(ini, toml, terms);
    if (!proof) {
      const line = lines[(findings[0]?.line ?? 1) - 1]?.from;
      refuse('unproved', findings[0]?.message ?? '', 'Simplify this value.', { format: 'ini', line });
    }
    const [first] = proof.differences;
    if (!first) {
      const diagnostics = [
        ...findOddities(sheet, target),
        ...definitions.warnings,
        ...findings.filter(({ format }) => format === 'ini'),
      ];
      return { toml, lines, proof, diagnostics: diagnostics.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)) };
    }
    // Options only ever step down, so this ends.
    if (toml === previous) refuseDifference(first, ini, target);
    previous = toml;

    const stepper = new Stepper(sheet, toml, terms);
    for (const difference of proof.differences) {
      if (!stepper.mend(difference)) refuseDifference(difference, ini, target);
    }
  }
}
