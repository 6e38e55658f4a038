import { applyChanges } from '../changes';
import type { Preparation, Rewrite } from '../files/edits';
import { groupBy } from '../groups';
import { type Mention, renameOf } from '../survey/mention';
import { findHolds, type Holds } from './holds';
import {
  type Edit,
  isUnchanged,
  type Migration,
  type OutputFile,
  type Plan,
  type PlanContext,
  type PlannedMention,
} from './plan';
import { refuseTogether, stepsOfRoot } from './refusals';

/** Decides all that a run will do. It writes nothing. */
export function makePlan(drafted: Migration[], found: Mention[], context: PlanContext): Plan {
  const migrations = refuseTogether(drafted);
  const holds = findHolds(migrations, found, context);
  const safeMentions = countSafeMentions(migrations, holds.mentions);
  const steps = [...groupBy(migrations, ({ root }) => root)].flatMap(([root, members]) =>
    stepsOfRoot(members, safeMentions.get(root) ?? 0, holds, context),
  );
  const active = steps.filter(({ refusals }) => refusals.length === 0).map(({ migration }) => migration);
  const wanted = holds.mentions.map((mention) => planMention(mention, holds, context));

  // A rename in one of the run's own TOML files goes into the text that is written.
  const ownOutputs = new Set(migrations.flatMap(({ outputs }) => outputs.map(({ path }) => path)));
  const edits = renameEditsOf(wanted);
  const written = active.flatMap((migration) => migration.outputs.map((output) => ({ migration, output })));
  const outputs = [...groupBy(written, ({ output }) => output.path)].map(([path, group]): OutputFile => {
    const { output } = group[0] as (typeof written)[number];
    const sources = group.map(({ migration }) => migration);
    const edit = edits.get(path);
    const text = edit ? applyChanges(edit.file.text, edit.changes) : output.text;
    return { output, migrations: sources, text: isUnchanged({ ...output, text }) ? undefined : text };
  });
  const writtenPaths = new Set(outputs.map(({ output }) => output.path));
  const isLost = ({ action, mention: { file } }: PlannedMention): boolean =>
    action === 'rename' && ownOutputs.has(file.path) && !writtenPaths.has(file.path);

  return {
    steps,
    preparations: preparationsOf(active),
    outputs,
    rewrites: rewritesOf(active, context),
    renames: [...edits.values()].filter(({ file }) => !ownOutputs.has(file.path)),
    removals: context.deleteIni
      ? active.toSorted((a, b) => (a.removal.rank ?? 0) - (b.removal.rank ?? 0))
      : [],
    linksToReplace: new Set(active.flatMap(({ linksToReplace }) => linksToReplace)),
    isAllOrNothing: active.some(({ rewrites }) => rewrites.length > 0),
    mentions: wanted.map((it) =>
      isLost(it) ? { ...it, action: 'keep', heldBy: 'its own file is not migrated' } : it,
    ),
  };
}

function planMention(mention: Mention, { held, obstacles }: Holds, context: PlanContext): PlannedMention {
  if (mention.class !== 'rename') return { mention, action: 'keep' };
  const ini = mention.inis.find((it) => held.has(it));
  if (ini === undefined) return { mention, action: context.updateReferences ? 'rename' : 'offer' };
  const cause = obstacles.get(ini)?.length ? 'has an obstacle' : 'is not migrated';
  return { mention, action: 'keep', heldBy: `the INI ${cause}` };
}

/** By the path of the file. */
function renameEditsOf(mentions: PlannedMention[]): Map<string, Edit> {
  const toRename = mentions.flatMap(({ action, mention }) => (action === 'rename' ? mention : []));
  return new Map(
    [...groupBy(toRename, ({ file }) => file.path)].map(([path, group]) => [
      path,
      { file: (group[0] as Mention).file, changes: group.map((it) => ({ ...renameOf(it), inis: it.inis })) },
    ]),
  );
}

/** How many mentions of each root's INI files could be renamed. */
function countSafeMentions(migrations: Migration[], mentions: Mention[]): Map<string | undefined, number> {
  const rootOf = new Map(migrations.map(({ path, root }) => [path, root]));
  const counts = new Map<string | undefined, number>();
  for (const { inis } of mentions.filter((it) => it.class === 'rename'))
    for (const root of new Set(inis.map((ini) => rootOf.get(ini))))
      counts.set(root, (counts.get(root) ?? 0) + 1);
  return counts;
}

/** An INI that is about to be deleted is not rewritten first. */
function rewritesOf(migrations: Migration[], { deleteIni }: PlanContext): Plan['rewrites'] {
  const deleted = new Set(
    migrations.flatMap(({ path, removal }) => (deleteIni && removal.deletesFile ? path : [])),
  );
  const all = migrations.flatMap(({ rewrites, path }) => rewrites.map((rewrite) => ({ rewrite, path })));
  return [...groupBy(all, ({ rewrite }) => rewrite.file.path)]
    .filter(([path]) => !deleted.has(path))
    .map(([, group]) => ({
      // A script that two roots change has the changes of both in its later text.
      ...(group.at(-1)?.rewrite as Rewrite),
      inis: group.map(({ path }) => path),
    }));
}

function preparationsOf(migrations: Migration[]): Edit[] {
  // A change to the TOML itself is in the text that is written.
  const all = migrations.flatMap(({ preparations, path, outputs }) =>
    preparations
      .filter(({ file }) => !outputs.some((it) => it.path === file.path))
      .map((it) => ({ ...it, inis: [path] })),
  );
  return [...groupBy(all, ({ file }) => file.path).values()].map((group) => ({
    file: (group[0] as Preparation).file,
    // Several folders may need the same change.
    changes: [...groupBy(group, ({ offset, text }) => `${offset} ${text}`).values()].map((same) => ({
      ...(same[0] as Preparation),
      inis: same.flatMap(({ inis }) => inis),
    })),
  }));
}
