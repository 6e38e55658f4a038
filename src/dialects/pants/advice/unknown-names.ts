import { note, warning } from '../../../diagnostics/diagnostic';
import type { Diagnostic } from '../../../types';
import { nearestName } from '../../../words';
import type { Config } from '../resolve/config';
import type { Catalogue } from '../target/catalogue';
import { loadsPlugins } from '../target/plugins';
import type { Target } from '../target/target';
import { verifiesConfig } from '../verify/refused';

/** Looking for a near name takes time in proportion to the catalogue. */
const MOST_TO_EXPLAIN = 200;

export interface UnknownName {
  section: string;
  option?: string;
  offset: number;
}

/** The sections and options that would stop a target from starting, by its own rule. */
export function unknownNames(
  { sections, offsets, defaults, builtIns }: Config,
  target: Target,
): UnknownName[] {
  const { knowsNames, nests } = target.facts;
  const { catalogue } = target;
  const unknown: UnknownName[] = [];
  for (const [section, settings] of sections) {
    if ((!nests && section.includes('.')) || (knowsNames && !catalogue.hasScope(section))) {
      unknown.push({ section, offset: offsets.get(section) ?? 0 });
      continue;
    }
    for (const [option, { offset }] of knowsNames ? settings : []) {
      // Pants 1 does not check a name that `DEFAULT` has too.
      const isExempt =
        target.configRules.sectionsHoldDefaults && (defaults.has(option) || builtIns.values.has(option));
      if (!isExempt && !catalogue.allows(section, option)) unknown.push({ section, option, offset });
    }
  }
  return unknown;
}

/** `lastWith` gives the last release before the target of which something is true. */
export function unknownNameWarnings(
  config: Config,
  main: Config | undefined,
  target: Target,
  lastWith: (holds: (catalogue: Catalogue) => boolean) => string | undefined,
): Diagnostic[] {
  const { name: pants, nests, knowsNames } = target.facts;
  const { catalogue } = target;
  const unknown = unknownNames(config, target);
  const tell = unknown.length > 0 && verifiesConfig(config, main) ? warning : note;
  const hasPlugins = unknown.length > 0 && [config, main].some((it) => it && loadsPlugins(it));
  let scopes: string[] | undefined;
  return unknown.map(({ section, option, offset }, index) => {
    const isFlat = !nests && section.includes('.');
    const explains = index < MOST_TO_EXPLAIN;
    const last =
      explains &&
      lastWith((it) => it.hasScope(section) && (option === undefined || it.allows(section, option)));
    const names = (): string[] =>
      option === undefined ? (scopes ??= catalogue.scopes()) : catalogue.namesIn(section);
    const near = explains && knowsNames && nearestName(option ?? section, names());
    const hints = [
      near && `Did you mean ${option === undefined ? `[${near}]` : near}?`,
      last && `Pants ${last} was the last known release to have it.`,
      isFlat && 'No scope has a dot in its name any more.',
      hasPlugins && !isFlat && 'A plugin may define it.',
    ];
    const code = option === undefined ? 'unknown-section' : 'unknown-option';
    const message = `${pants} has no ${option === undefined ? 'section' : `option ${option} in`} [${section}]`;
    const hint = hints.filter(Boolean).join(' ') || 'Rename or remove it.';
    return {
      ...tell(code, message, hint, config.source.placeAt(offset)),
      release: pants,
      section,
      ...(option !== undefined && { option }),
      ...(hasPlugins && !isFlat && { mayBeFromPlugin: true }),
    };
  });
}
