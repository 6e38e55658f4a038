import { error, type FileDiagnostic } from '../diagnostics/diagnostic';
import { plural, someOf } from '../words';
import type { Holds } from './holds';
import { type Migration, type PlanContext, type Step, withWarning } from './plan';

const MOST_NAMES = 5;

/**
 * The steps for one root, each with the reasons why it is refused, if any. `safe` is the number of the root's
 * mentions that could be renamed.
 */
export function stepsOfRoot(root: Migration[], safe: number, holds: Holds, context: PlanContext): Step[] {
  const steps = root.map((migration): Step => ({
    migration,
    obstacles: holds.obstacles.get(migration.path) ?? [],
    refusals: migration.refusal ? [migration.refusal] : [],
  }));
  const isUntouched = root.some((it) => holds.untouchedRoots.has(it.root));
  const staying = isUntouched ? root : root.filter(({ refusal }) => refusal);
  if (!context.deleteIni || context.force || staying.length === 0) return steps;

  const all = steps.flatMap((step) => step.obstacles);
  const obstacles = new Set(all.map(({ file, line, message }) => `${file}:${line} ${message}`)).size;
  const forced = whatForceDoes(staying, obstacles, safe, context);
  if (!isUntouched) {
    const explained = (it: FileDiagnostic): FileDiagnostic =>
      isFinal(it) ? it : { ...it, hint: `${it.hint}\n${forced}` };
    return steps.map((step) => ({ ...step, refusals: step.refusals.map(explained) }));
  }

  const causes = [
    obstacles > 0 && plural(obstacles, 'obstacle'),
    safe > 0 && !context.updateReferences && `${plural(safe, 'mention')} still to rename`,
  ];
  const refusal = error(
    all.some(({ code }) => code === 'old-pants-version') ? 'old-pants-version' : 'obstacle',
    `--delete-ini is refused, and nothing is changed for this ${context.groupNoun}: it has ${causes.filter(Boolean).join(' and ')}`,
    forced,
  );
  return steps.map((step) => ({
    ...step,
    refusals: [...step.refusals, { file: step.migration.ini, ...refusal }],
  }));
}

/**
 * A shared TOML's text holds the settings of all the INI files of its group, so if one file is refused, they all are.
 */
export function refuseTogether(migrations: Migration[]): Migration[] {
  const refusals = new Map(
    migrations.flatMap(({ root, refusal, sections }) => (sections && refusal ? [[root, refusal]] : [])),
  );
  return migrations.map((it) => (it.refusal ? it : { ...it, refusal: refusals.get(it.root) }));
}

/**
 * Refuses a migration in which writing the TOML would itself do harm. `--force` writes it all the same, and makes the
 * error a warning.
 */
export function refusedUnlessForced(
  migration: Migration,
  harm: FileDiagnostic,
  context: PlanContext,
): Migration {
  if (context.force) return withWarning(migration, { ...harm, severity: 'warning' });
  // Under --delete-ini the plan says what --force would do, which is more than this.
  const hint = context.deleteIni ? harm.hint : `${harm.hint}\nOr add --force to write it all the same.`;
  return { ...migration, refusal: migration.refusal ?? { ...harm, hint } };
}

/** Whether even `--force` does not lift a refusal, as where the TOML would lay secrets open. */
export function isFinal({ code }: FileDiagnostic): boolean {
  return code === 'git-ignore' || code === 'package-ignore' || code === 'unproved';
}

function whatForceDoes(staying: Migration[], obstacles: number, safe: number, context: PlanContext): string {
  const migrations = staying.filter(({ refusal }) => !refusal || !isFinal(refusal));
  const list = (names: string[]): string => someOf([...new Set(names)], MOST_NAMES);
  const tomlsOf = (some: Migration[]): string =>
    list(some.flatMap((it) => it.outputs.map(({ name }) => name)));
  const replacing = migrations.filter(({ effect }) => effect === 'replaces');
  const replacedPaths = new Set(replacing.map(({ outputs }) => outputs[0].path));
  const written = tomlsOf(
    migrations.filter(({ effect, outputs }) => effect !== 'none' && !replacedPaths.has(outputs[0].path)),
  );
  const replaced = tomlsOf(replacing.filter(({ sections }) => !sections));
  const rewritten = tomlsOf(replacing.filter(({ sections }) => sections));
  const deleted = list(migrations.flatMap(({ ini, removal }) => (removal.deletesFile ? ini : [])));
  const cut = list(migrations.flatMap(({ ini, removal }) => (removal.deletesFile ? [] : ini)));
  const mentions = plural(safe, 'mention');
  const deeds = [
    written && `write ${written}`,
    replaced && `replace ${replaced}, losing all edits there`,
    rewritten && `replace the differing tables of ${rewritten}`,
    safe > 0 && (context.updateReferences ? `rename ${mentions}` : `leave ${mentions} unrenamed`),
    deleted && `delete ${deleted}`,
    cut && `take the moved sections out of ${cut}`,
    obstacles > 0 && `risk a break at ${plural(obstacles, 'obstacle')}`,
  ];
  return migrations.length > 0 ? `With --force, the run would ${deeds.filter(Boolean).join('; ')}.` : '';
}
