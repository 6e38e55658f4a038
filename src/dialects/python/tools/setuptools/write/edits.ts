// Turns the new tables into edits of pyproject.toml. The tables are placed before any `[tool.*]` table.
import type { TomlEdit } from '../../../../../toml/edit';
import { spellKey, spellString } from '../../../../../toml/spell';
import { backendFor, neededFeature } from '../model/build-needs';
import { hasMinimum, isOnSetuptools, withoutImplied } from '../model/build-system';
import type { Plan } from '../model/key-decisions';
import { arrayLines, membersIn, plainRow, type Row } from './rows';
import { BUILD_SYSTEM, type Table, TableWriter } from './tables';

const REQUIRES = [BUILD_SYSTEM, 'requires'];

export function editsFor(plan: Plan, preamble: string[]): TomlEdit[] {
  const writer = new TableWriter(plan);
  const minimum = neededFeature(plan).version;
  const headers = new Map(plan.toml.document.headers.map(({ path }) => [path.map(spellKey).join('.'), path]));
  const asTable = (lines: string[]): TomlEdit => ({ kind: 'add table', lines, place: 'before tools' });
  const edits = [...writer.write()].flatMap(([name, table]): TomlEdit | TomlEdit[] => {
    const { above, lines } =
      name === BUILD_SYSTEM ? withBuildSystem(table, writer.buildRows, minimum, plan) : table;
    if (name === BUILD_SYSTEM && plan.buildSystem.requiresNode)
      return editsOfRequires([...above, ...lines], writer.buildRows, minimum, plan);
    const at = headers.get(name);
    if (at) return { kind: 'add key', at, lines: [...above, ...lines] };
    return asTable([...above, ...(lines.some((it) => /^[^#]/.test(it)) ? [`[${name}]`] : []), ...lines]);
  });
  return [asTable(preamble), ...edits];
}

function withBuildSystem(table: Table, rows: Row[], minimum: string, plan: Plan): Table {
  if (plan.buildSystem.table || (plan.table && rows.length === 0)) return table;
  const own = membersIn(rows);
  const all = raiseMinimum(own, minimum);
  let index = 0;
  const raised = rows.map((row) => (row.member === undefined ? row : { ...row, member: all[index++] }));
  const added = all.slice(own.length).map(plainRow);
  const requires = arrayLines('requires', [...added, ...raised], true);
  const backend = `build-backend = ${spellString(backendFor(plan))}`;
  return { ...table, lines: [...table.lines, ...requires, backend] };
}

/** Raises the minimum setuptools in an existing `requires`, and appends the `rows` of `setup_requires`. */
function editsOfRequires(
  comments: string[],
  rows: Row[],
  minimum: string,
  { buildSystem, table }: Plan,
): TomlEdit[] {
  const { requires } = buildSystem;
  const raised = table ? requires : raiseMinimum(requires, minimum);
  const added = withoutImplied(membersIn(rows), raised);
  const lines = [...comments, ...rows.map(({ comment }) => comment).filter(Boolean)];
  return [
    { kind: 'add key', at: REQUIRES, lines },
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
