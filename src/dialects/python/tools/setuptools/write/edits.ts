// Turns the new tables into edits of pyproject.toml. The tables are placed before any `[tool.*]` table.
import type { TomlEdit } from '../../../../../toml/edit';
import { spellKey, spellString } from '../../../../../toml/spell';
import { backendFor, neededFeature } from '../model/build-needs';
import { hasMinimum, isOnSetuptools, withoutImplied } from '../model/build-system';
import { keptLinesOf } from '../model/division';
import { type KeyDecisions, declarationsThat } from '../model/key-decisions';
import type { Package } from '../model/package';
import { arrayLines, type Row } from './rows';
import { BUILD_SYSTEM, type Table, TableWriter } from './tables';

const REQUIRES = [BUILD_SYSTEM, 'requires'];

export function editsFor(pack: Package, decisions: KeyDecisions, preamble: string[]): TomlEdit[] {
  const writer = new TableWriter(
    pack,
    decisions,
    keptLinesOf(pack.tree, declarationsThat('stays', decisions)),
  );
  const minimum = neededFeature(pack, decisions).version;
  const headers = new Map(pack.toml.document.headers.map(({ path }) => [path.map(spellKey).join('.'), path]));
  const asTable = (lines: string[]): TomlEdit => ({ kind: 'add table', lines, place: 'before tools' });
  const edits = [...writer.write()].flatMap(([name, table]): TomlEdit | TomlEdit[] => {
    const { above, lines } =
      name === BUILD_SYSTEM ? withBuildSystem(table, writer.buildRows, minimum, pack) : table;
    if (name === BUILD_SYSTEM && pack.buildSystem.requiresNode)
      return editsOfRequires([...above, ...lines], writer.buildRows, minimum, pack);
    const at = headers.get(name);
    if (at) return { kind: 'add key', at, lines: [...above, ...lines] };
    return asTable([...above, ...(lines.some((it) => /^[^#]/.test(it)) ? [`[${name}]`] : []), ...lines]);
  });
  return [asTable(preamble), ...edits];
}

function withBuildSystem(table: Table, rows: Row[], minimum: string, pack: Package): Table {
  if (pack.buildSystem.table || (pack.table && rows.length === 0)) return table;
  const own = rows.flatMap(({ member }) => member ?? []);
  const all = raiseMinimum(own, minimum);
  let index = 0;
  const raised = rows.map((row) => (row.member === undefined ? row : { ...row, member: all[index++] }));
  const added = all.slice(own.length).map((member) => ({ member, comment: '' }));
  const requires = arrayLines('requires', [...added, ...raised], true);
  return {
    ...table,
    lines: [...table.lines, ...requires, `build-backend = ${spellString(backendFor(pack))}`],
  };
}

/** Raises the minimum setuptools in an existing `requires`, and appends the `rows` of `setup_requires`. */
function editsOfRequires(
  comments: string[],
  rows: Row[],
  minimum: string,
  { buildSystem, table }: Package,
): TomlEdit[] {
  const { requires } = buildSystem;
  const raised = table ? requires : raiseMinimum(requires, minimum);
  const added = withoutImplied(
    rows.flatMap(({ member }) => member ?? []),
    raised,
  );
  return [
    {
      kind: 'add key',
      at: REQUIRES,
      lines: [...comments, ...rows.map(({ comment }) => comment).filter(Boolean)],
    },
    ...requires.flatMap((old, index): TomlEdit[] =>
      raised[index] === old
        ? []
        : [{ kind: 'replace string', path: [...REQUIRES, index], value: raised[index] ?? '' }],
    ),
    { kind: 'extend array', path: REQUIRES, members: [...raised.slice(requires.length), ...added] },
  ];
}

/** Raises the first requirement on setuptools to `>=version`, or appends one. */
function raiseMinimum(requirements: string[], version: string): string[] {
  if (hasMinimum(requirements, version)) return requirements;
  const index = requirements.findIndex(isOnSetuptools);
  const old = requirements[index];
  if (old === undefined) return [...requirements, `setuptools>=${version}`];
  const raised = old.replace(/>=?(\s*)[\w.*]+/, `>=$1${version}`);
  const added = /[<>=~]/.test(old)
    ? old.trimEnd().replace(/\)?$/, `,>=${version}$&`)
    : `${old.trimEnd()}>=${version}`;
  return requirements.with(index, raised === old ? added : raised);
}
