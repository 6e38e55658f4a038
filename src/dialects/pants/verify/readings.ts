import type { Source } from '../../../diagnostics/source';
import { DEFAULT, PlainSetting } from '../resolve/config';
import { optionOf, type Resolution } from '../resolve/resolver';
import { type Resolved, type Scope, unexpanded } from '../resolve/scope';

/** An option of a section that the file has, be it the section's own or inherited. */
export function readOption(file: Resolution, section: string, name: string): Reading | undefined {
  const resolvedSection = section === DEFAULT ? file.defaults : file.sections.get(section);
  const resolved = resolvedSection && optionOf(resolvedSection, name);
  return resolved && { resolved, scope: resolvedSection.scope, source: file.config.source };
}

/** A built-in name, which stands in every file as if `DEFAULT` set it. */
export function readBuiltIn(
  { config, sections, base }: Resolution,
  section: string,
  name: string,
): Reading | undefined {
  const text = section === DEFAULT || sections.has(section) ? config.builtIns.values.get(name) : undefined;
  if (text === undefined) return undefined;
  const setting = new PlainSetting(text, config.offsets.get(section) ?? 0);
  return { resolved: unexpanded(setting, text, true), scope: base, source: config.source };
}

/** An option as one file gives it to one section. */
export interface Reading {
  resolved: Resolved;
  scope: Scope;
  source: Source;
}
