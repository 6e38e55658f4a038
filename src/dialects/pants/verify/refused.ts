import type { Difference } from '../../../types';
import type { TomlReading } from '../readers/reader';
import type { Config } from '../resolve/config';
import type { Resolution } from '../resolve/resolver';
import { nestedScopes } from '../target/catalogue';
import { globalOption } from '../target/pin';
import type { Terms } from './verify';

/** Whether Pants checks the names in its config as it starts. */
export function verifiesConfig(config: Config, main: Config | undefined): boolean {
  const option = globalOption(config, 'verify_config') ?? (main && globalOption(main, 'verify_config'));
  return option?.text.toLowerCase() !== 'false';
}

/** The sections that only the TOML has, and that would stop Pants from starting. */
export function refusedSections(
  ini: Resolution,
  { config, strays }: TomlReading,
  { standards: { target }, neighbours }: Terms,
): Difference[] {
  const { name, isPants2 } = target.facts;
  let extra = [...config.sections.keys()].filter(
    (section) => !ini.sections.has(section) && !target.hasScope(section),
  );
  if (isPants2 && extra.length > 0) {
    const parents = nestedScopes(ini.sections.keys());
    extra = extra.filter((section) => !parents.has(section));
  }
  if (extra.length + strays.size === 0 || !verifiesConfig(config, neighbours.main?.config)) return [];
  return [...extra.map((section) => [section, config.offsets.get(section) ?? 0] as const), ...strays].map(
    ([section, offset]) => ({
      section,
      option: '',
      reason: `only the TOML has this section, and ${name} does not start with one that it does not know`,
      ini: null,
      toml: { value: `[${section}]`, line: config.source.lineAt(offset) },
    }),
  );
}
