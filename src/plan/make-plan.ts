import { warning, type FileDiagnostic } from '../diagnostics/diagnostic';
import { tomlPathOf } from '../files/names';
import { groupBy } from '../groups';
import type { Run } from '../run/context';
import type { Ruling } from '../survey/rule';
import type { Mention } from '../survey/survey';
import { isProved, renameOf } from './gather';
import { applyChanges, type Edit, type Migration, type Plan, type PlannedMention, type Step } from './plan';
import { refuseRoot } from './refusals';

const SHARED: Ruling = {
  rule: 'shared',
  class: 'obstacle',
  reason: 'it also means an INI that must stay',
  remedy: 'Clear the way for that one too.',
};

/** Decides all that a run will do. It writes nothing. */
export function makePlan(migrations: Migration[], found: Mention[], run: Run): Plan {
  const { deleteIni, force, updateReferences } = run.task;
  const goesAhead = deleteIni && force;
  const steps = new Map(migrations.map((migration) => [migration.path, stepOf(migration)]));
  const stepsOf = ({ inis }: Mention): Step[] => inis.map((ini) => steps.get(ini) as Step);
  const roots = [...groupBy(steps.values(), ({ migration }) => migration.site.root).values()];
  const mentions = [...found];
  const obstruct = (mention: Mention): void => {
    const obstacle = obstacleOf(mention, run);
    // An old launcher is one obstacle, however often it names the INI.
    const isKnown = ({ file, line, code }: FileDiagnostic): boolean =>
      file === obstacle.file && (line === obstacle.line || code === 'old-launcher');
    for (const step of stepsOf(mention))
      if (!step.migration.obstacles.some(isKnown)) step.obstacles.push(obstacle);
  };
  mentions.filter((mention) => mention.class === 'obstacle').forEach(obstruct);

  const safe = (): Mention[] => mentions.filter((mention) => mention.class === 'rename');
  const untouched = new Set<Step>();
  const isHeld = (step: Step): boolean =>
    step.refusals.length > 0 ||
    (!goesAhead && (step.obstacles.length > 0 || (updateReferences && untouched.has(step))));
  const pending = new Set(
    updateReferences
      ? []
      : safe()
          .flatMap(stepsOf)
          .filter((step) => step.refusals.length === 0),
  );
  // An INI that stays can hold back a mention that another shares, and so that one too.
  for (let isSettled = false; !isSettled;) {
    for (const root of deleteIni && !force ? roots : []) {
      if (root.some((step) => step.obstacles.length > 0 || pending.has(step)))
        root.forEach((step) => untouched.add(step));
    }
    isSettled = true;
    for (const [index, mention] of mentions.entries()) {
      const held = mention.class === 'rename' && !mention.isProse ? stepsOf(mention).filter(isHeld) : [];
      if (held.length === 0 || held.length === mention.inis.length) continue;
      obstruct((mentions[index] = { ...mention, ...SHARED }));
      isSettled = false;
    }
  }

  const planned = mentions.map((mention): PlannedMention => {
    if (mention.class !== 'rename') return { mention, action: 'keep' };
    const held = stepsOf(mention).find(isHeld);
    if (!held) return { mention, action: updateReferences ? 'rename' : 'offer' };
    const why = held.obstacles.length > 0 ? 'has an obstacle' : 'is not migrated';
    return { mention, action: 'keep', heldBy: `its INI ${why}` };
  });
  for (const root of roots) {
    const ofRoot = (): Mention[] =>
      safe().filter((mention) => stepsOf(mention).some((step) => root.includes(step)));
    const isUntouched = root.some((step) => untouched.has(step));
    if (deleteIni && !force && (isUntouched || root.some(({ refusals }) => refusals.length > 0))) {
      refuseRoot(root, isUntouched, ofRoot(), run.task);
    }
  }
  const renames = editsOf(planned, steps, run);
  const active = [...steps.values()].filter(({ refusals }) => refusals.length === 0);
  for (const step of active) {
    const { text, existing } = step.migration;
    const final = step.write ?? text;
    Object.assign(step, { write: final === existing ? undefined : final, deletes: deleteIni });
  }
  return { roots, ignoreEdits: ignoreEditsOf(active), renames, mentions: planned };
}

function stepOf(migration: Migration): Step {
  const refusals = migration.refusal ? [migration.refusal] : [];
  return { migration, obstacles: [...migration.obstacles], refusals, deletes: false };
}

function obstacleOf(
  { file, line, column, sourceLine, reason, remedy = '' }: Mention,
  run: Run,
): FileDiagnostic {
  return { file: run.show(file.path), ...warning('obstacle', reason, remedy, { line, column, sourceLine }) };
}

/** The renames in a TOML of the run go into the text that its step writes. */
function editsOf(planned: PlannedMention[], steps: Map<string, Step>, run: Run): Edit[] {
  const stepsByToml = new Map([...steps].map(([path, step]) => [tomlPathOf(path), step]));
  const toRename = planned.filter(({ action }) => action === 'rename');
  return [...groupBy(toRename, ({ mention }) => mention.file.path)].flatMap(([path, group]) => {
    const file = (group[0] as PlannedMention).mention.file;
    const changes = group.map(({ mention }) => ({ ...renameOf(mention), inis: mention.inis }));
    const step = stepsByToml.get(path);
    if (!step) return { file, changes };
    const text = applyChanges(file.text, changes);
    if (step.refusals.length === 0 && isProved(step.migration.path, text, run)) step.write = text;
    else
      for (const one of group) Object.assign(one, { action: 'keep', heldBy: 'its own file is not migrated' });
    return [];
  });
}

function ignoreEditsOf(steps: Step[]): Edit[] {
  const lines = steps.flatMap(({ migration: { ignoreLines, path } }) =>
    ignoreLines.map((line) => ({ ...line, inis: [path] })),
  );
  return [...groupBy(lines, ({ file }) => file.path).values()].map((group) => ({
    file: (group[0] as (typeof lines)[number]).file,
    // Files of one name in several folders may need the same line.
    changes: [...groupBy(group, ({ text }) => text).values()].map((same) => ({
      ...(same[0] as (typeof lines)[number]),
      inis: same.flatMap(({ inis }) => inis),
    })),
  }));
}
