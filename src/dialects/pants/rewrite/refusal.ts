import { refuse } from '../../../diagnostics/diagnostic';
import type { Difference } from '../../../types';
import { DEFAULT } from '../resolve/config';
import { isTomlName, TOML_PLACEHOLDER } from '../resolve/from-toml';
import { isListEdit } from '../resolve/meaning';
import { optionOf, type Resolution } from '../resolve/resolver';

/** Names the line and the reason, for an option that no spelling gets right. */
export function refuseDifference({ section, option, reason }: Difference, ini: Resolution): never {
  const { source, offsets, sections } = ini.config;
  const resolvedSection = ini.sections.get(section) ?? ini.defaults;
  const resolved = optionOf(resolvedSection, option);
  const place = source.placeAt(resolved?.setting.offset ?? offsets.get(section) ?? 0);

  const literal = resolved?.text.match(TOML_PLACEHOLDER)?.[0];
  if (literal && (!resolved?.problem || resolved.setting.spliced().includes(`%${literal}`))) {
    refuse(
      'literal-placeholder',
      `${option} holds a literal ${literal}, which Pants would expand in TOML: there is no %% there`,
      'Set it by a flag or an environment variable, or put the value in a file and write @path.',
      place,
    );
  }
  if (resolved?.inherited && isListEdit(resolved.text)) {
    const isEmpty = sections.get(section)?.size === 0;
    refuse(
      'scope-conflict',
      `in TOML, child scopes keep [${section}] from inheriting the edit of ${option}, which Pants now applies twice there`,
      isEmpty ? 'Remove this empty section.' : `Move the edit from [${DEFAULT}] to the sections that use it.`,
      source.placeAt(offsets.get(section) ?? 0),
    );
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
