import { type FileDiagnostic, refuse, warning } from '../../../diagnostics/diagnostic';
import { printOutput } from '../../../toml/output';
import type { Draft } from '../../dialect';
import { ComparisonRules } from '../verify/comparison-rules';
import { verify } from '../verify/verify';

/** A file that Pants reads as TOML already keeps its text. */
export function copy(text: string, rules: ComparisonRules): Draft {
  const lines = text.split(/\r?\n/).map((line, index) => ({ text: line, from: index + 1 }));
  const toml = printOutput(lines);
  const { proof, diagnostics } = verify(toml, rules);
  const [difference] = proof?.differences ?? [];
  if (!proof || difference) {
    const line = difference?.ini?.line ?? diagnostics[0]?.line;
    refuse(
      'unproved',
      `Pants reads this file as TOML already, and ${difference?.reason ?? diagnostics[0]?.message}`,
      'Mend it by hand.',
      { format: 'ini', line },
    );
  }
  const notice: FileDiagnostic = warning(
    'read-as-toml',
    'Pants reads this file as TOML already, so its text is kept',
    'From 1.29, only a name that ends in .ini is sure to be read as INI.',
  );
  return { toml, lines, proof, diagnostics: [notice] };
}
