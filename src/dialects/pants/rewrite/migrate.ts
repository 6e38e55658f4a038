import { refuse } from '../../../diagnostics/diagnostic';
import { printOutput } from '../../../toml/output';
import type { Draft } from '../../dialect';
import { isOption, type IniOption, type IniTree } from '../ini/tree';
import { DEFAULT, type Setting } from '../resolve/config';
import type { IniReading } from '../resolve/read-ini';
import { optionOf, type Resolution } from '../resolve/resolver';
import { verify } from '../verify/verify';
import { renderDocument } from './document';
import { assertScopesFit, keyFor } from './names';
import { Translator } from './placeholders';
import { refuseDifference } from './refusal';
import { Ladder } from './rungs';
import { Stepper } from './step-down';
import { findOddities } from './warnings';

/** Starts every option on its top rung, and steps down until the verifier proves the text. */
export function migrate({ tree, resolution: ini }: IniReading, exact: boolean): Draft {
  assertScopesFit(ini.config);
  const ladders = laddersOf(tree, ini);
  const diagnostics = findOddities(tree, ini, ladders);

  let previous: string | undefined;
  for (;;) {
    const lines = renderDocument(tree, ladders);
    const toml = printOutput(lines);
    const { proof, diagnostics: findings } = verify(ini, toml, exact);
    if (!proof) {
      const line = lines[(findings[0]?.line ?? 1) - 1]?.from;
      refuse('unproved', findings[0]?.message ?? '', 'Simplify this value.', { format: 'ini', line });
    }
    const [first] = proof.differences;
    if (!first) return { toml, lines, proof, diagnostics };
    // Options only ever step down, so this ends.
    if (toml === previous) refuseDifference(first, ini);
    previous = toml;

    const byOffset = new Map([...ladders].map(([option, ladder]) => [option.lines[0].offset, ladder]));
    const stepper = new Stepper(ini, toml, byOffset, exact);
    for (const difference of proof.differences) {
      if (!stepper.mend(difference)) refuseDifference(difference, ini);
    }
  }
}

/** A ladder for each option that counts: of a repeated one, the last. */
function laddersOf(tree: IniTree, ini: Resolution): Map<IniOption, Ladder> {
  const translator = new Translator(ini.config);
  const readByHeirs = defaultsReadByHeirs(ini);
  const operands = leftOperands(ini);
  const ladders = new Map<IniOption, Ladder>();
  for (const { name: section, body } of tree.sections) {
    const resolvedSection = ini.sections.get(section) ?? ini.defaults;
    const translate = translator.forSection(section);
    for (const option of body) {
      if (!isOption(option)) continue;
      const resolved = optionOf(resolvedSection, option.name);
      if (resolved?.setting.offset !== option.lines[0].offset) continue;
      const isUnreadable =
        Boolean(resolved.problem) && !(section === DEFAULT && readByHeirs.has(option.name));
      const key = keyFor(option, tree.source);
      const isOperand = operands.has(resolved.setting);
      ladders.set(
        option,
        new Ladder({ section, option, key, translate, isUnreadable, isOperand }, tree.source),
      );
    }
  }
  return ladders;
}

/** A `DEFAULT` option may use a name that only the sections which need it define. */
function defaultsReadByHeirs(ini: Resolution): Set<string> {
  const names = new Set<string>();
  for (const { options } of ini.sections.values()) {
    for (const [name, resolved] of options) {
      if (resolved?.inherited && !resolved.problem) names.add(name);
    }
  }
  return names;
}

/** The `x` of each `%(x)s + …`. The ladder would find that it cannot end in a line break, but in a second round. */
function leftOperands({ defaults, sections }: Resolution): Set<Setting | undefined> {
  const operands = new Set<Setting | undefined>();
  for (const { scope, options } of [defaults, ...sections.values()]) {
    for (const resolved of options.values()) {
      const name = resolved?.uses[0];
      if (name && resolved.setting.spliced().startsWith(`%(${name})s +`))
        operands.add(scope.reference(name)?.setting);
    }
  }
  return operands;
}
