import type { Difference } from '../../../types';
import type { TomlReading } from '../readers/reader';
import type { Config } from '../resolve/config';
import { globalOption } from '../resolve/global-option';
import { nestedScopes } from '../target/catalogue';
import { ComparisonRules } from './comparison-rules';

/** Whether Pants checks the names in its config as it starts. */
export function verifiesConfig(config: Config, main: Config | undefined): boolean {
  const option = globalOption(config, 'verify_config') ?? (main && globalOption(main, 'verify_config'));
  return option?.text.toLowerCase() !== 'false';
}

/** The sections that only the TOML has, and that would stop Pants from starting. */
export function refusedSections(
  { config, unreadTables }: TomlReading,
  { ini, target, neighbours }: ComparisonRules,
): Difference[] {
  const { name } = target.facts;
  let extra = [...config.sections.keys()].filter(
    (section) => !ini.sections.has(section) && !target.hasScope(section),
  );
  if (target.configRules.tablesAreDicts && extra.length > 0) {
    const parents = nestedScopes(ini.sections.keys());
    extra = extra.filter((section) => !parents.has(section));
  }
  if (extra.length + unreadTables.size === 0 || !verifiesConfig(config, neighbours.main?.config)) return [];
  return [
    ...extra.map((section) => [section, config.offsets.get(section) ?? 0] as const),
    ...unreadTables,
  ].map(([section, offset]) => ({
    section,
    option: '',
    reason: `only the TOML has this section, and ${name} does not start with one that it does not know`,
    ini: null,
    toml: { value: `[${section}]`, line: config.source.lineAt(offset) },
  }));
}
