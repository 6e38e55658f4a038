// Reports the keys that stay or become comments, and anything that would stop the project building with the new file.
import { error, note, type Place, warning } from '../../../../../diagnostics/diagnostic';
import { groupBy } from '../../../../../groups';
import type { Diagnostic } from '../../../../../types';
import { isBefore } from '../../../../../versions';
import { someOf } from '../../../../../words';
import { PYPROJECT } from '../../../file-names';
import type { Project, Findings, Need } from '../../writer';
import { neededFeature } from '../model/build-needs';
import { IS_EMPTY, oldestPythonOf, type Plan } from '../model/key-decisions';
import type { Package } from '../model/package';
import { type Declaration, isUnrecognisedBoolean } from '../model/setup-cfg';
import { PROJECT_TABLE, PYTHON_FOR_PROJECT_TABLE } from '../releases';

const MAX_KEYS_SHOWN = 4;
const DUPLICATED_KEYS = /^(url|download_url|author|maintainer)$/;
const NEEDS_PYTHON = `setuptools ${PROJECT_TABLE.version} needs Python ${PYTHON_FOR_PROJECT_TABLE}`;

/** `after` is the package with its new pyproject.toml. */
export function findingsOf(plan: Plan, project: Project, after: Package = plan): Findings {
  const { use, ...release } = neededFeature(plan);
  const needs: Need[] = plan.isPartial ? [] : [{ release, fault: `cannot read ${use}` }];
  const isNew = plan.table === undefined;
  const inCi: Need = {
    release: { ...PROJECT_TABLE, needsPython: PYTHON_FOR_PROJECT_TABLE },
    fault: 'builds a package without its metadata',
    isImmediate: true,
    runsOn: {
      pythons: isNew ? project.ciPythons() : [],
      remedy: 'Take that Python out, or have it install a wheel that a newer one has built.',
      ignoresPins: true,
    },
  };
  const buildsInCi = project.meets([inCi]);
  const warnings = [
    ...decisionNotes(plan),
    ...booleanWarnings(plan),
    ...(isNew && buildsInCi ? oldPythonWarning(plan) : []),
    ...(project.keepsIni ? duplicateFieldWarnings(plan, after) : []),
  ];
  const harm = buildsInCi && project.keepsIni ? entryPointsTextError(plan) : undefined;
  return { needsOf: () => [...needs, inCi], warnings, obstacles: [], harm };
}

function nameOf({ section, entries, key }: Declaration): string {
  return section && key?.kind !== 'packages' ? `[${section.name}]` : (entries[0]?.option.name ?? '');
}

function placeOf({ section, entries, key }: Declaration, { tree }: Package): Place {
  return tree.source.placeAt(
    (section && key?.kind !== 'packages' ? section.header : entries[0]?.option.lines[0])?.offset ?? 0,
  );
}

/** Returns one note for each reason, naming all the keys that stay or become comments for that reason. */
function decisionNotes(plan: Plan): Diagnostic[] {
  const others = [...plan.decisions].flatMap(([declaration, decision]) =>
    decision.kind === 'moves' || decision.why === IS_EMPTY ? [] : { declaration, ...decision },
  );
  return [...groupBy(others, ({ why }) => why).values()].flatMap(([first, ...rest]) => {
    if (!first) return [];
    const { declaration, kind, why, edit } = first;
    const names = rest.map((it) => nameOf(it.declaration));
    const more = names.length > 0 ? `; the same goes for ${someOf(names, MAX_KEYS_SHOWN)}` : '';
    const place = placeOf(declaration, plan);
    const [code, what, usualEdit] =
      kind === 'stays'
        ? (['key-stays', 'stays in setup.cfg', 'setuptools still reads it there.'] as const)
        : (['key-left-out', 'becomes a comment', 'The package stays the same.'] as const);
    return note(code, `${nameOf(declaration)} ${what}, because ${why}${more}`, edit ?? usualEdit, place);
  });
}

function booleanWarnings(plan: Plan): Diagnostic[] {
  return [...plan.moving.values()]
    .filter(isUnrecognisedBoolean)
    .map((it) =>
      warning(
        'surprising-value',
        `${nameOf(it)} is false, since setuptools takes only true, yes or 1 for true, with nothing after it`,
        `It stays false. If it was meant to be true, change it in ${PYPROJECT}.`,
        placeOf(it, plan),
      ),
    );
}

function oldPythonWarning(plan: Plan): Diagnostic[] {
  const python = oldestPythonOf(plan);
  const declaration = plan.declarations.find(({ key }) => key?.name === 'python_requires');
  if (python === undefined || !isBefore(python, PYTHON_FOR_PROJECT_TABLE)) return [];
  const message = `Python ${python} can no longer build this package from its source, since ${NEEDS_PYTHON}`;
  return [
    warning('old-tool', message, 'It can still install a wheel.', declaration && placeOf(declaration, plan)),
  ];
}

/** Warns about keys such as `url` that appear twice in the metadata until they are deleted from setup.cfg. */
function duplicateFieldWarnings(plan: Plan, after: Package): Diagnostic[] {
  const twice = [...plan.moving].flatMap(([name, it]) =>
    DUPLICATED_KEYS.test(name) && !after.table?.settings.has(name) ? it : [],
  );
  if (!twice[0]) return [];
  const lines = twice.map((it) => `${nameOf(it)} (line ${it.line})`).join(', ');
  const message = `while setup.cfg keeps its keys, the package's metadata has these twice: ${lines}`;
  const hint = 'Finish with --delete-ini before you publish.';
  return [warning('meaning-shift', message, hint, placeOf(twice[0], plan))];
}

function entryPointsTextError(plan: Plan): Diagnostic | undefined {
  const text = plan.moving.get('entry_points');
  if (!text || text.section || !Array.isArray(text.value) || text.value.length === 0) return undefined;
  const message = 'beside a [project] table, setuptools fails on entry points that are given as one text';
  return error('meaning-shift', message, 'Add --delete-ini, which takes this key out.', placeOf(text, plan));
}
