import { INDENT } from '../../../toml/array-layout';
import type { OutputLine } from '../../../toml/output';
import { spellString } from '../../../toml/spell';
import type { IniTable } from '../tools/ini-readers';
import { hasInnerStar, moduleOf, OVERRIDES } from '../tools/mypy-overrides';

const WIDEST_LINE = 100;

/**
 * The patterns to write for each of mypy's overrides. In INI a later section replaces all that an earlier one says of a
 * pattern, while TOML would merge the two, so each pattern is written only where it counts.
 */
export function patternsThatCount(tables: IniTable[]): Map<IniTable, string[]> {
  const lastTables = new Map(
    tables.flatMap((table) => (table.modules ?? []).map((it) => [moduleOf(it), table] as const)),
  );
  return new Map(
    tables.flatMap((table) =>
      table.modules
        ? [
            [
              table,
              [...new Set(table.modules)].filter((it) => lastTables.get(moduleOf(it)) === table),
            ] as const,
          ]
        : [],
    ),
  );
}

/** A replaced pattern keeps its first place in the order. An override without options can give it that place. */
export function overrideForOrder(patterns: Map<IniTable, string[]>): OutputLine[] {
  const orderOf = (all: string[]): string[] => [...new Set(all.filter(hasInnerStar).map(moduleOf))];
  const wanted = orderOf([...patterns.keys()].flatMap(({ modules = [] }) => modules));
  if (wanted.join() === orderOf([...patterns.values()].flat()).join()) return [];
  const comment =
    '# This only sets the order of these patterns. Where several match a module, the last wins.';
  return [{ text: comment }, { text: `[[${OVERRIDES.join('.')}]]` }, ...writeModules(wanted), { text: '' }];
}

export function writeModules(patterns: string[]): OutputLine[] {
  const spelled = patterns.map(spellString);
  const line = `module = ${spelled.length === 1 ? spelled[0] : `[${spelled.join(', ')}]`}`;
  const lines =
    line.length <= WIDEST_LINE || spelled.length === 1
      ? [line]
      : ['module = [', ...spelled.map((it) => `${INDENT}${it},`), ']'];
  return lines.map((text) => ({ text }));
}
