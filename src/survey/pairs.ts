import { basename } from 'node:path';
import { applyChanges } from '../changes';
import { iniPathOf, isTomlPath } from '../files/paired-paths';
import { type Mention, renameOf } from './mention';
import type { Classification } from './rule';

const IN_AN_INI: Classification = { rule: 'in-an-ini', class: 'leave', reason: 'an INI is never changed' };

const IN_A_VALUE: Classification = {
  rule: 'in-a-value',
  class: 'review',
  reason: 'it is in a value, which must stay as its INI has it',
  remedy: 'Rename it once the INI is gone.',
};

/**
 * For a dialect in which each INI has a TOML of its own. A rename must not make the two differ. So the INI is never
 * changed, and the TOML is changed only if the new text is still proved. `mentions` are all in one file.
 */
export function keepPairsEqual(
  mentions: Mention[],
  inis: Set<string>,
  isProved: (ini: string, toml: string) => boolean,
  isConfigName: (name: string) => boolean,
): Mention[] {
  const { path, text } = (mentions[0] as Mention).file;
  const overrule = (all: Mention[], classification: Classification): Mention[] =>
    all.map((mention) => (mention.class === 'rename' ? { ...mention, ...classification } : mention));

  // The INI and its TOML both hold each mention. It is reported once: from the INI if it is in a value, and otherwise
  // from the TOML.
  const inValues = mentions.filter(({ isProse }) => !isProse);
  if (inis.has(path)) return overrule(inValues, IN_A_VALUE);
  if (isConfigName(basename(path))) return overrule(mentions, IN_AN_INI);
  const ini = isTomlPath(path) ? iniPathOf(path) : undefined;
  if (ini === undefined || !(inis.has(ini) || isConfigName(basename(ini)))) return mentions;

  const own = inis.has(ini) ? mentions.filter(({ isProse }) => isProse) : mentions;
  const renames = own.filter((mention) => mention.class === 'rename').map(renameOf);
  return renames.length === 0 || isProved(ini, applyChanges(text, renames)) ? own : overrule(own, IN_A_VALUE);
}
