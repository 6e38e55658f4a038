import { refuse } from '../../../diagnostics/diagnostic';
import { LIMITS } from '../../../limits';
import { DEFAULT, type Config, type SectionSettings } from './config';
import { fullBudget, Scope, type Names, type Resolved } from './scope';

export interface ResolvedSection {
  scope: Scope;
  /**
   * The section's own options, and the inherited options that it changes. A name maps to `undefined` if a child table
   * hides the inherited option.
   */
  options: Map<string, Resolved | undefined>;
}

/** Every option of a file. An inherited option that is the same everywhere is held once. */
export interface Resolution {
  config: Config;
  /** `DEFAULT`, read as a section itself. */
  defaults: ResolvedSection;
  /** `DEFAULT`, as a section that overrides nothing inherits it. */
  base: Scope;
  sections: Map<string, ResolvedSection>;
}

/** Resolves a whole file before anything is compared, so that a file past the limits is refused early. */
export function resolveConfig(config: Config): Resolution {
  const budget = fullBudget();
  const base = new Scope(config, new Map(), budget);
  const users = usersByName(config, base);
  // This resolves `DEFAULT` a second time, so the work is counted against a separate limit.
  const defaults = resolveSection(new Scope(config, config.defaults), config.defaults.keys());

  const sections = new Map<string, ResolvedSection>();
  let reresolved = 0;
  for (const [name, own] of config.sections) {
    const visible = config.lookIn.get(own) ?? own;
    const changed = changedBy(visible, users);
    reresolved += changed.size - visible.size;
    if (reresolved > LIMITS.reresolvedOptions) {
      refuse(
        'limit-exceeded',
        `sections change more than the limit of ${LIMITS.reresolvedOptions} options that they inherit`,
        `Move options that use a name which many sections set out of [${DEFAULT}].`,
        config.source.placeAt(config.offsets.get(name) ?? 0),
      );
    }
    const names = config.inherits && visible === own ? changed : own;
    sections.set(name, resolveSection(new Scope(config, own, budget, { base, changed }), names.keys()));
  }
  return { config, defaults, base, sections };
}

/** For each name, the `DEFAULT` options that refer to it. */
function usersByName(config: Config, base: Scope): Map<string, Set<string>> {
  const users = new Map<string, Set<string>>();
  for (const name of config.defaults.keys()) {
    for (const used of base.reference(name)?.uses ?? [])
      users.set(used, (users.get(used) ?? new Set<string>()).add(name));
  }
  return users;
}

/** The names that a section sets, and the `DEFAULT` options that refer to one of those names, directly or not. */
function changedBy(own: SectionSettings, users: Map<string, Set<string>>): Names {
  let changed: Set<string> | undefined;
  for (const name of own.keys()) {
    if (users.has(name)) changed ??= new Set(own.keys());
  }
  if (!changed) return own;
  for (const used of changed) {
    for (const user of users.get(used) ?? []) changed.add(user);
  }
  return changed;
}

function resolveSection(scope: Scope, names: Iterable<string>): ResolvedSection {
  const options = new Map<string, Resolved | undefined>();
  for (const name of names) options.set(name, scope.option(name));
  return { scope, options };
}

/** An option of a section that the file has. */
export function optionOf({ scope, options }: ResolvedSection, name: string): Resolved | undefined {
  return options.get(name) ?? scope.option(name);
}
