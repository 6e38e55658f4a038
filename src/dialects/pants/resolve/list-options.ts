import { refuse } from '../../../diagnostics/diagnostic';
import { LIMITS } from '../../../limits';
import type { ResolvedOption } from '../../../types';
import { showBuiltIns } from './built-ins';
import { DEFAULT } from './config';
import { optionOf, type Resolution } from './resolver';
import type { Resolved } from './scope';

/** Every option of every section, the inherited ones too. */
export function listOptions({ config, defaults, sections }: Resolution): ResolvedOption[] {
  if (config.inherits && config.defaults.size * sections.size > LIMITS.resolvedOptions) {
    const message = `the sections inherit more than the limit of ${LIMITS.resolvedOptions} options`;
    refuse('limit-exceeded', message, 'Use verify, which does not list them.', {
      format: config.source.format,
    });
  }
  const shown = new Map<Resolved, string>();
  const listed: ResolvedOption[] = [];
  for (const [section, resolvedSection] of [[DEFAULT, defaults] as const, ...sections]) {
    for (const option of new Set([
      ...resolvedSection.options.keys(),
      ...(config.inherits ? config.defaults.keys() : []),
    ])) {
      const resolved = optionOf(resolvedSection, option);
      if (!resolved) continue;
      const { text, inherited, problem } = resolved;
      const value = shown.get(resolved) ?? showBuiltIns(text);
      shown.set(resolved, value);
      listed.push({ section, option, value, inherited, ...(problem && { problem }) });
    }
  }
  return listed;
}
