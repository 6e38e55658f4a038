import { type FileDiagnostic, warning } from '../diagnostics/diagnostic';
import type { Mention } from '../survey/mention';
import type { Classification } from '../survey/rule';
import type { Migration, PlanContext } from './plan';

const SHARED: Classification = {
  rule: 'shared',
  class: 'obstacle',
  reason: 'it also means an INI that must stay',
  remedy: 'Clear the way for that one too.',
};

/** What keeps INI files from being renamed or deleted. Each INI is known by its absolute path. */
export interface Holds {
  /**
   * The mentions as they were found, except that a mention which means both a held INI and another INI has become an
   * obstacle.
   */
  mentions: Mention[];
  obstacles: Map<string, FileDiagnostic[]>;
  /** The roots for which `--delete-ini` is refused. */
  untouchedRoots: Set<string>;
  /** The INI files whose mentions are not renamed. */
  held: Set<string>;
}

export function findHolds(migrations: Migration[], found: Mention[], context: PlanContext): Holds {
  const { deleteIni, force, updateReferences } = context;
  const byPath = new Map(migrations.map((migration) => [migration.path, migration]));
  const holds: Holds = {
    mentions: [...found],
    obstacles: new Map(migrations.map(({ path, obstacles }) => [path, [...obstacles]])),
    untouchedRoots: new Set(),
    held: new Set(),
  };
  const hasObstacle = (path: string): boolean => holds.obstacles.get(path)?.length !== 0;
  const addObstacle = (mention: Mention): void => {
    const { reason, remedy = '', line, column, sourceLine } = mention;
    const place = { line, column, sourceLine };
    const obstacle = { file: context.show(mention.file.path), ...warning('obstacle', reason, remedy, place) };
    // An old launcher is one obstacle, however often it names the INI.
    const isKnown = (it: FileDiagnostic): boolean =>
      it.file === obstacle.file && (it.line === line || it.code === 'old-launcher');
    for (const ini of mention.inis) {
      if (!byPath.get(ini)?.obstacles.some(isKnown)) holds.obstacles.get(ini)?.push(obstacle);
    }
  };
  found.filter((mention) => mention.class === 'obstacle').forEach(addObstacle);
  const stillNamed = new Set(
    updateReferences ? [] : found.flatMap((it) => (it.class === 'rename' ? it.inis : [])),
  );

  // Holding one INI back can turn a mention that it shares into an obstacle for another, so this runs until stable.
  for (let isSettled = false; !isSettled;) {
    for (const { path, root, refusal } of deleteIni && !force ? migrations : []) {
      if (hasObstacle(path) || (stillNamed.has(path) && !refusal)) holds.untouchedRoots.add(root);
    }
    for (const { path, root, refusal } of migrations) {
      const isBlocked = hasObstacle(path) || (updateReferences && holds.untouchedRoots.has(root));
      if (refusal || (isBlocked && !(deleteIni && force))) holds.held.add(path);
    }
    isSettled = true;
    for (const [index, mention] of holds.mentions.entries()) {
      if (mention.class !== 'rename' || mention.isProse) continue;
      const held = mention.inis.filter((ini) => holds.held.has(ini));
      if (held.length === 0 || held.length === mention.inis.length) continue;
      addObstacle((holds.mentions[index] = { ...mention, ...SHARED }));
      isSettled = false;
    }
  }
  return holds;
}
