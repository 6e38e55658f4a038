import { INDENT, WIDEST_LINE } from '../../../../toml/array-layout';
import type { OutputLine } from '../../../../toml/output';
import { spellString } from '../../../../toml/spell';
import type { MayJoin, TableLayout } from '../../option-tool/spec';
import type { IniTable } from '../ini-readers';
import { hasInnerStar, moduleOf, OVERRIDES } from './overrides';

/**
 * Each override starts with its list of modules. An override that has no module left becomes a comment, and
 * neighbours with the same settings become one override.
 */
export function layOutOverrides(tables: IniTable[], mayJoin: MayJoin): Map<IniTable, TableLayout> {
  const patterns = patternsThatCount(tables);
  const first = [...patterns].find(([, kept]) => kept.length > 0)?.[0];
  const joined = new Map<IniTable, string[]>();
  let previous: { table: IniTable; modules: string[] } | undefined;
  for (const [table, kept] of patterns) {
    const joins = previous?.modules.length && kept.length > 0 && mayJoin(previous.table, table);
    const modules = (joins && previous?.modules) || [];
    for (const pattern of kept) modules.push(pattern);
    if (!joins) joined.set(table, modules);
    previous = { table, modules };
  }
  return new Map(
    [...patterns].map(([table, kept]) => [
      table,
      {
        whyLeftOut: kept.length > 0 ? undefined : 'Later sections replaced this one for each of its modules.',
        isJoined: !joined.has(table),
        before: table === first ? overrideForOrder(patterns) : [],
        opening: writeModules(joined.get(table) ?? []),
      },
    ]),
  );
}

/**
 * The patterns to write for each of mypy's overrides. In INI a later section replaces all that an earlier one says of a
 * pattern, while TOML would merge the two, so each pattern is written only where it counts.
 */
export function patternsThatCount(tables: IniTable[]): Map<IniTable, string[]> {
  const lastTables = new Map(
    tables.flatMap((table) => (table.selectors ?? []).map((it) => [moduleOf(it), table] as const)),
  );
  const patternsOf = (table: IniTable): string[] =>
    [...new Set(table.selectors)].filter((it) => lastTables.get(moduleOf(it)) === table);
  return new Map(tables.filter(({ selectors }) => selectors).map((table) => [table, patternsOf(table)]));
}

/**
 * Writes an override without options, whose only job is to give a repeated pattern the position that it had in the INI.
 */
function overrideForOrder(patterns: Map<IniTable, string[]>): OutputLine[] {
  const orderOf = (all: string[]): string[] => [...new Set(all.filter(hasInnerStar).map(moduleOf))];
  const wanted = orderOf([...patterns.keys()].flatMap(({ selectors = [] }) => selectors));
  if (wanted.join() === orderOf([...patterns.values()].flat()).join()) return [];
  const comment =
    '# This only sets the order of these patterns. Where several match a module, the last wins.';
  return [{ text: comment }, { text: `[[${OVERRIDES.join('.')}]]` }, ...writeModules(wanted), { text: '' }];
}

function writeModules(patterns: string[]): OutputLine[] {
  const spelled = patterns.map(spellString);
  const line = `module = ${spelled.length === 1 ? spelled[0] : `[${spelled.join(', ')}]`}`;
  const lines =
    line.length <= WIDEST_LINE || spelled.length === 1
      ? [line]
      : ['module = [', ...spelled.map((it) => `${INDENT}${it},`), ']'];
  return lines.map((text) => ({ text }));
}
