import { refuse } from '../../../../diagnostics/diagnostic';
import { Source } from '../../../../diagnostics/source';
import { LIMITS } from '../../../../limits';
import type { TomlNode, TomlTable } from '../../../../toml/nodes';
import { pythonRepr } from '../../../../toml/python-text';
import type { TypedTable, ToolConfig, ResolvedValue } from '../../option-tool/spec';
import { stringsOf } from '../common-types';
import type { FoundTable } from '../facts';
import { Unreadable } from '../value-type';
import { optionSetBy } from './types';

export const MYPY = ['tool', 'mypy'];
export const OVERRIDES = [...MYPY, 'overrides'];

const SECTION_PREFIX = `${OVERRIDES.join('.')}: `;

/** mypy lets a pattern be written as a path. */
export function moduleOf(pattern: string): string {
  return pattern.replaceAll('/', '.');
}

/** Whether a pattern is like `a.*.b`. When two such patterns match a module, their order decides which wins. */
export function hasInnerStar(pattern: string): boolean {
  return pattern.slice(0, -1).includes('*');
}

/** Whether a pattern can match any module. It cannot with an empty part, a space, or a form that mypy rejects. */
export function canMatch(pattern: string): boolean {
  const parts = moduleOf(pattern).split('.');
  return /^[^\s?[\]!]+$/.test(pattern) && parts.every((part) => part === '*' || !part.includes('*'));
}

/**
 * Whether a section is an override that matches no module. The TOML may leave such a section out, but a fault in it
 * would still stop mypy.
 */
export function isIdleOverride(section: string): boolean {
  return section.startsWith(SECTION_PREFIX) && !canMatch(section.slice(SECTION_PREFIX.length));
}

/** Gives a table for each module. mypy merges two overrides that name the same module. */
export function overridesOf(node: TomlNode, source: Source): FoundTable[] {
  const reject = (at: TomlNode, cause: string, hint: string): never =>
    refuse('toml-misread', `mypy skips this file, because ${cause}`, hint, source.placeAt(at.offset));
  if (node.kind !== 'array')
    return reject(node, 'its overrides are not an array', 'Write [[tool.mypy.overrides]].');
  const byModule = new Map<string, TomlTable>();
  let copied = 0;
  for (const item of node.items) {
    const module = item.kind === 'table' ? item.entries.get('module') : undefined;
    const modules = module?.kind === 'string' ? [module.value] : module && stringsOf(module);
    if (item.kind !== 'table' || !modules)
      return reject(item, 'this override names no module', 'Add module = "name".');
    assertFewSettings((copied += modules.length * (item.entries.size - 1)));
    for (const name of modules) {
      const merged = byModule.get(name) ?? { ...item, entries: new Map<string, TomlNode>() };
      byModule.set(name, merged);
      for (const [option, value] of item.entries) {
        const earlier = merged.entries.get(option);
        if (earlier && pythonRepr(earlier) !== pythonRepr(value))
          reject(value, `${name} has two values for ${option}`, 'Keep one of them.');
        if (option !== 'module') merged.entries.set(option, value);
      }
    }
  }
  return [...byModule].map(([name, table]) => ({ path: OVERRIDES, selectors: name.split(','), table }));
}

/**
 * Combines mypy's tables. A repeated pattern replaces its earlier settings as a whole, but keeps its first position.
 */
export function combineMypy(tables: TypedTable[]): ToolConfig {
  const config: ToolConfig = new Map();
  const facts = new Map<string, ResolvedValue>();
  const order = new Set<string>();
  for (const { path, selectors: modules, line, settings: written } of tables) {
    const settings = path[1] === 'mypy' ? withPlainNames(written) : written;
    if (!modules) {
      config.set(path.join('.'), settings);
      continue;
    }
    // In a module's section, `strict` acts on all modules, even if a later section replaces that section.
    if (settings.get('strict')?.value === true)
      facts.set('(strict, in an override)', { value: true, line, isDerived: true });
    settings.set('', { value: 'an override', line, isDerived: true });
    for (const module of modules.map(moduleOf)) {
      config.set(SECTION_PREFIX + module, settings);
      if (hasInnerStar(module) && canMatch(module)) order.add(module);
    }
  }
  const line = tables.find(({ selectors }) => selectors?.some(hasInnerStar))?.line ?? 1;
  if (order.size > 1) facts.set('(order of the patterns)', { value: [...order], line, isDerived: true });
  return config.set(OVERRIDES.join('.'), facts);
}

/**
 * Turns each negated name, such as `no_implicit_reexport`, into the plain one. If both are set, the last valid one
 * wins.
 */
function withPlainNames(written: Map<string, ResolvedValue>): Map<string, ResolvedValue> {
  const settings = new Map<string, ResolvedValue>();
  for (const [key, setting] of written) {
    const { name, isInverted } = optionSetBy(key);
    if (!(setting.value instanceof Unreadable))
      settings.set(name, isInverted ? { ...setting, value: !setting.value } : setting);
    else if (!settings.has(name)) settings.set(name, setting);
  }
  return settings;
}

export function assertFewSettings(count: number): void {
  if (count <= LIMITS.resolvedOptions) return;
  const message = `mypy's overrides set more than the limit of ${LIMITS.resolvedOptions} options`;
  refuse('limit-exceeded', message, 'Use patterns such as package.* for long lists of modules.');
}
