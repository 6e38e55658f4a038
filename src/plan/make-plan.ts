import { applyChanges } from '../files/edits';
import { groupBy } from '../groups';
import { type Mention, renameOf } from '../survey/mention';
import { findHolds, type Holds } from './holds';
import type { Edit, IgnoreLine, Migration, OutputFile, Plan, PlanContext, PlannedMention } from './plan';
import { refuseTogether, stepsOfRoot } from './refusals';

/** Decides all that a run will do. It writes nothing. */
export function makePlan(drafted: Migration[], found: Mention[], context: PlanContext): Plan {
  const migrations = refuseTogether(drafted);
  const holds = findHolds(migrations, found, context);
  const steps = [...groupBy(migrations, ({ root }) => root).values()].flatMap((root) =>
    stepsOfRoot(root, holds, context),
  );
  const active = steps.filter(({ refusals }) => refusals.length === 0).map(({ migration }) => migration);
  const wanted = holds.mentions.map((mention) => planMention(mention, holds, context));

  // A rename in one of the run's own TOML files goes into the text that is written, and only if that is still proved.
  const ownOutputs = new Set(migrations.map(({ output }) => output));
  const edits = renameEditsOf(wanted);
  const renamed = new Set<string>();
  const outputs = [...groupBy(active, ({ output }) => output)].map(([path, group]): OutputFile => {
    const { text: draft, existing } = group.at(-1) as Migration;
    const edit = edits.get(path);
    const edited = edit && applyChanges(edit.file.text, edit.changes);
    const isProved = edited !== undefined && group.every((it) => context.isProved(it.path, edited));
    if (isProved) renamed.add(path);
    const text = isProved ? edited : draft;
    return { migrations: group, text: text === existing ? undefined : text };
  });
  const isLost = ({ action, mention: { file } }: PlannedMention): boolean =>
    action === 'rename' && ownOutputs.has(file.path) && !renamed.has(file.path);

  return {
    steps,
    ignoreEdits: ignoreEditsOf(active),
    outputs,
    rewrites: [...new Map(active.flatMap(({ rewrites }) => rewrites).map((it) => [it.path, it])).values()],
    renames: [...edits.values()].filter(({ file }) => !ownOutputs.has(file.path)),
    removals: context.deleteIni ? active : [],
    mentions: wanted.map((it) =>
      isLost(it) ? { ...it, action: 'keep', heldBy: 'its own file is not migrated' } : it,
    ),
  };
}

function planMention(
  mention: Mention,
  { held, obstacles }: Holds,
  { updateReferences }: PlanContext,
): PlannedMention {
  if (mention.class !== 'rename') return { mention, action: 'keep' };
  const ini = mention.inis.find((it) => held.has(it));
  if (ini === undefined) return { mention, action: updateReferences ? 'rename' : 'offer' };
  return {
    mention,
    action: 'keep',
    heldBy: `its INI ${obstacles.get(ini)?.length ? 'has an obstacle' : 'is not migrated'}`,
  };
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

function ignoreEditsOf(migrations: Migration[]): Edit[] {
  const lines = migrations.flatMap(({ ignoreLines, path }) =>
    ignoreLines.map((line) => ({ ...line, inis: [path] })),
  );
  return [...groupBy(lines, ({ file }) => file.path).values()].map((group) => ({
    file: (group[0] as IgnoreLine).file,
    // Files of one name in several folders may need the same line.
    changes: [...groupBy(group, ({ text }) => text).values()].map((same) => ({
      ...(same[0] as IgnoreLine),
      inis: same.flatMap(({ inis }) => inis),
    })),
  }));
}
