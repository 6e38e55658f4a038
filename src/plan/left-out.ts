// Git, npm and Docker must treat each TOML as they do its INI. One that they leave out may hold secrets.
import { readFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { error, type FileDiagnostic, note, warning } from '../diagnostics/diagnostic';
import type { Checkout } from '../files/checkout';
import { type FileList, fileListsIn } from '../files/file-lists';
import { GitFailure, type IgnoreRule } from '../files/git';
import { foldersUpTo, isWithin } from '../files/paths';
import { type TextFile, textFileOf } from '../files/text-file';
import { memoize } from '../memoize';
import type { Migration, PlanContext } from './plan';
import { isFinal } from './refusals';

/** The entry of some list that decides about a path. */
interface Decision extends IgnoreRule {
  leavesOut: boolean;
  /** What its pattern counts from. */
  folder: string;
  /** Where a new entry would go. Nothing where the list is not ours to edit. */
  endOf(): { file: TextFile; offset: number } | undefined;
}

/** What one list says about an INI and about its TOML. */
interface Treatment extends Pick<FileList, 'tool' | 'syntax'> {
  ini: Decision | undefined;
  toml: Decision | undefined;
}

/** The migrations, each with what follows where a list would treat its TOML otherwise than its INI. */
export function consultLists(checkout: Checkout, migrations: Migration[], context: PlanContext): Migration[] {
  const names = migrations.flatMap(({ path, output }) => [checkout.nameOf(path), checkout.nameOf(output)]);
  const rules = checkout.ignoreRulesOf(names);
  const listsIn = memoize(fileListsIn);
  return migrations.map((migration) => {
    const paths = [migration.path, migration.output];
    const treatments = foldersUpTo(dirname(migration.path), checkout.folder)
      .flatMap(listsIn)
      .map((list): Treatment => {
        const [ini, toml] = paths.map((path) => decisionOfList(list, path));
        return { ...list, ini, toml };
      });
    if (rules instanceof GitFailure) {
      const message = `git cannot say whether it ignores this INI, or would ignore its TOML: ${rules.cause}`;
      const hint = 'Mend that, so that "git status" works here, and run the command again.';
      const blocked = withObstacle(migration, {
        file: migration.ini,
        ...warning('git-ignore', message, hint),
      });
      return treatments.reduce((it, treatment) => withTreatment(it, treatment, context), blocked);
    }
    const [ini, toml] = paths.map((path) => decisionOfGit(rules.get(checkout.nameOf(path)), checkout));
    treatments.unshift({ tool: 'git', syntax: 'ignore', ini, toml });
    return treatments.reduce((it, treatment) => withTreatment(it, treatment, context), migration);
  });
}

function withObstacle(migration: Migration, obstacle: FileDiagnostic): Migration {
  return { ...migration, obstacles: [...migration.obstacles, obstacle] };
}

function decisionOfList({ entries, folder }: FileList, path: string): Decision | undefined {
  const entry = entries.findLast(({ matches }) => matches(path));
  return (
    entry && {
      ...entry,
      file: entry.file.path,
      folder,
      endOf: () => ({ file: entry.file, offset: entry.end }),
    }
  );
}

function decisionOfGit(rule: IgnoreRule | undefined, checkout: Checkout): Decision | undefined {
  if (!rule) return undefined;
  const isInTree =
    basename(rule.file) === '.gitignore' &&
    isWithin(rule.file, checkout.folder) &&
    !isWithin(rule.file, join(checkout.folder, '.git'));
  const endOf: Decision['endOf'] = () => {
    const file = isInTree ? textFileOf(rule.file, readFileSync(rule.file)) : undefined;
    return file && { file, offset: file.text.split('\n', rule.line).join('\n').replace(/\r$/, '').length };
  };
  return {
    ...rule,
    leavesOut: rule.pattern[0] !== '!',
    folder: isInTree ? dirname(rule.file) : checkout.folder,
    endOf,
  };
}

function withTreatment(migration: Migration, treatment: Treatment, context: PlanContext): Migration {
  const { tool, syntax, ini, toml } = treatment;
  const code = tool === 'git' ? 'git-ignore' : 'package-ignore';
  const [ignores, ignore] = tool === 'git' ? ['ignores', 'ignore'] : ['leaves out', 'leave out'];
  const add = syntax === 'files' ? 'Add this entry after it' : 'Add this line below';
  const placeOf = ({ file, line, pattern }: Decision): Partial<FileDiagnostic> => ({
    file: context.show(file),
    line,
    sourceLine: pattern,
  });
  if (toml?.leavesOut && !ini?.leavesOut) {
    // An entry that lets the INI in by its name is a mention, and is renamed as one.
    if (tool !== 'git' && basename(ini?.pattern.replace(/^!/, '') ?? '') === basename(migration.path))
      return migration;
    const message = `${tool} would ${ignore} ${migration.toml}, ${tool === 'git' ? 'so no commit would hold it' : `although it takes ${migration.ini}`}`;
    const hint = `${add}: ${entryFor(migration, toml, syntax, false)}`;
    return withObstacle(migration, { ...placeOf(toml), ...warning(code, message, hint) });
  }
  if (ini?.leavesOut && !toml?.leavesOut && migration.sections) {
    // A shared TOML cannot be left out for the sake of one INI, since the build needs it.
    const message = `${tool} ${ignores} ${migration.ini}, which may hold secrets, and would not ${ignore} ${migration.toml}`;
    if (tool === 'git')
      return {
        ...migration,
        refusal: {
          ...placeOf(ini),
          ...error(code, message, 'Keep settings that are yours alone in the INI, or stop ignoring it.'),
        },
      };
    const hint = 'Check that these settings may be published.';
    return {
      ...migration,
      warnings: [...migration.warnings, { ...placeOf(ini), ...warning(code, message, hint) }],
    };
  }
  if (ini?.leavesOut && !toml?.leavesOut) {
    const entry = entryFor(migration, toml ?? ini, syntax, true);
    // Where an entry lets the TOML in on purpose, a person has to decide.
    const end = toml && syntax === 'ignore' ? undefined : (toml ?? ini).endOf();
    if (end && context.updateReferences) {
      const separator = syntax === 'files' ? ', ' : end.file.text.includes('\r\n') ? '\r\n' : '\n';
      const reason = `${tool.replace(/^[gt]/, (it) => it.toUpperCase())} ${ignores} ${migration.ini}, so it must ${ignore} the TOML too.`;
      const line = {
        ...end,
        length: 0,
        text: separator + entry,
        note: note(code, `the line ${entry}`, reason),
      };
      return { ...migration, preparations: [...migration.preparations, line] };
    }
    const message = `${tool} ${ignores} ${migration.ini}, which may hold secrets, and would not ${ignore} ${migration.toml}`;
    const hint = `${add}${end ? ', or let --update-references do so' : ''}: ${entry}`;
    const isThere = migration.existing?.toString() === migration.text;
    const diagnostic = { ...placeOf(toml ?? ini), ...(isThere ? warning : error)(code, message, hint) };
    if (isThere || (migration.refusal && isFinal(migration.refusal)))
      return withObstacle(migration, diagnostic);
    return { ...migration, refusal: diagnostic };
  }
  return migration;
}

/** An entry that matches the TOML, to stand after `decision`. It takes that one's form where that is the INI's name. */
function entryFor(
  { path: ini, output }: Migration,
  { pattern, folder }: Decision,
  syntax: FileList['syntax'],
  leavesOut: boolean,
): string {
  const path = relative(folder, output)
    .replaceAll(sep, '/')
    .replace(/[\\*?[]/g, '\\$&')
    .replace(/[\r\n]/g, '?');
  if (syntax === 'files') return JSON.stringify(leavesOut ? `!${path}` : path);
  const written = pattern.trimEnd();
  const isAlike = basename(written) === basename(ini) && written[0] !== '!';
  return (
    (leavesOut ? '' : '!') +
    (isAlike ? written.slice(0, -basename(ini).length) + basename(output) : `/${path}`)
  );
}
