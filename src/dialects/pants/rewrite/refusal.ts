import { refuse } from '../../../diagnostics/diagnostic';
import type { Difference } from '../../../types';
import { isTomlName } from '../readers/placeholders';
import { optionOf, type Resolution } from '../resolve/resolver';
import type { Target } from '../target/target';

/** Names the line and the reason, for an option that no spelling gets right. */
export function refuseDifference(
  { section, option, reason }: Difference,
  ini: Resolution,
  target: Target,
): never {
  const { source, offsets } = ini.config;
  const { placeholder, resolvesOnLoad } = target.configRules;
  const resolvedSection = ini.sections.get(section) ?? ini.defaults;
  const resolved = optionOf(resolvedSection, option);
  const place = source.placeAt(resolved?.setting.offset ?? offsets.get(section) ?? 0);

  const literal = resolved?.text.match(placeholder)?.[0];
  if (literal && (!resolved?.problem || resolved.setting.spliced()?.includes(`%${literal}`))) {
    refuse(
      'literal-placeholder',
      `${option} holds a literal ${literal}, which Pants would expand in TOML: there is no %% there`,
      'Set it by a flag or an environment variable, or put the value in a file and write @path.',
      place,
    );
  }
  if (resolvesOnLoad && resolved?.isUndefined) {
    const message = `Pants cannot resolve ${option}, since ${resolved.problem}; from 2.22 that stops it from starting`;
    refuse('undefined-placeholder', message, 'Define the name, or remove the option.', place);
  }
  const names = new Set(resolved?.uses);
  for (const name of names) {
    if (!isTomlName(name)) {
      refuse(
        'unsupported-name',
        `${option} needs %(${name})s as [${section}] has it, and TOML cannot refer to that name`,
        `Rename ${name}, using letters, digits and _.`,
        place,
      );
    }
    for (const used of optionOf(resolvedSection, name)?.uses ?? []) names.add(used);
  }
  refuse(
    'unproved',
    `no TOML spelling gives [${section}] the same ${option}: ${reason}`,
    'Check that no child scope has the name of this option, or of one that it refers to.',
    place,
  );
}
