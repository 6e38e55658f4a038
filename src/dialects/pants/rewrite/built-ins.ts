import { warning } from '../../../diagnostics/diagnostic';
import type { OutputLine } from '../../../toml/output';
import type { Diagnostic } from '../../../types';
import { RETIRED, showBuiltIns } from '../resolve/built-ins';
import type { Resolution } from '../resolve/resolver';
import type { Resolved } from '../resolve/scope';
import type { Target } from '../target/target';
import { safeString } from '../../../toml/library-bugs/safe-spelling';

const VARIABLES: Record<string, string> = {
  pants_bootstrapdir: 'XDG_CACHE_HOME',
  pants_configdir: 'XDG_CONFIG_HOME',
};

/** Lines for `[DEFAULT]`: each built-in name that the file uses, and that Pants 2 would give another value or none. */
export function definitionsFor(
  ini: Resolution,
  target: Target,
): { lines: OutputLine[]; warnings: Diagnostic[] } {
  const lines: OutputLine[] = [];
  const warnings: Diagnostic[] = [];
  const { builtIns, source } = ini.config;
  for (const [name, { setting }] of builtIns === target.configRules.builtIns ? [] : firstUses(ini)) {
    const value = builtIns.values.get(name) as string;
    if (value === target.configRules.builtIns.values.get(name)) continue;
    const reason = RETIRED.has(name)
      ? 'Pants 1 had this name built in.'
      : `In Pants 1 this name followed [GLOBAL] ${name}.`;
    lines.push({ text: `${name} = ${safeString(showBuiltIns(value)) ?? '""'}  # ${reason}` });
    const variable = VARIABLES[name];
    if (!variable) continue;
    const message = `Pants 2 has no built-in ${name}, so [DEFAULT] defines it, and it no longer follows $${variable}`;
    warnings.push(
      warning(
        'retired-built-in',
        message,
        `If you set that variable, write %(env.${variable})s/pants there.`,
        source.placeAt(setting.offset),
      ),
    );
  }
  return { lines, warnings };
}

function firstUses({ config, defaults, sections }: Resolution): Map<string, Resolved> {
  const uses = new Map<string, Resolved>();
  for (const { scope, options } of [defaults, ...sections.values()]) {
    for (const option of options.values()) {
      for (const name of option?.uses ?? []) {
        const isBuiltIn =
          config.builtIns.values.has(name) && !scope.own.has(name) && !config.defaults.has(name);
        if (option && isBuiltIn && !uses.has(name)) uses.set(name, option);
      }
    }
  }
  return uses;
}
