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
import {
  isUnchanged,
  withObstacle,
  withWarning,
  type Migration,
  type Output,
  type PlanContext,
} from './plan';
import { isFinal } from './refusals';
import { looksSecret } from './secrets';

/** The entry of some list that decides about a path. */
interface Decision extends IgnoreRule {
  leavesOut: boolean;
  /** The folder that the entry's pattern is relative to. */
  folder: string;
  /** Where a new entry would go. Nothing where the list is not ours to edit. */
  endOf(): { file: TextFile; offset: number } | undefined;
}

/** How one list treats an INI and its TOML. */
interface Treatment extends Pick<FileList, 'tool' | 'syntax'> {
  output: Output;
  ini: Decision | undefined;
  toml: Decision | undefined;
}

/**
 * Adds to each migration the edits, obstacles or refusal that follow if a list would treat its TOML otherwise than
 * its INI.
 */
export function consultLists(checkout: Checkout, migrations: Migration[], context: PlanContext): Migration[] {
  const paths = migrations.flatMap(({ path, outputs }) => [path, ...outputs.map((output) => output.path)]);
  const rules = checkout.ignoreRulesOf(paths.map((path) => checkout.nameOf(path)));
  const listsIn = memoize((folder: string) => fileListsIn(folder, checkout));
  const treatmentsOf = (ini: string, output: Output): Treatment[] => {
    const ofLists = foldersUpTo(dirname(ini), checkout.folder)
      .flatMap(listsIn)
      .map((list) => ({
        ...list,
        output,
        ini: decisionOfList(list, ini),
        toml: decisionOfList(list, output.path),
      }));
    if (rules instanceof GitFailure) return ofLists;
    const ofGit = (path: string): Decision | undefined =>
      decisionOfGit(rules.get(checkout.nameOf(path)), checkout);
    return [{ tool: 'git', syntax: 'ignore', output, ini: ofGit(ini), toml: ofGit(output.path) }, ...ofLists];
  };
  return migrations.map((migration) =>
    migration.outputs
      .flatMap((output) => treatmentsOf(migration.path, output))
      .reduce(
        (it, treatment) => withTreatment(it, treatment, context),
        rules instanceof GitFailure ? withGitFailure(migration, rules) : migration,
      ),
  );
}

function withGitFailure(migration: Migration, { cause }: GitFailure): Migration {
  const message = `git cannot say whether it ignores this INI, or would ignore its TOML: ${cause}`;
  const hint = 'Mend that, so that "git status" works here, and run the command again.';
  return withObstacle(migration, { file: migration.ini, ...warning('git-ignore', message, hint) });
}

function decisionOfList({ entries, folder }: FileList, path: string): Decision | undefined {
  const entry = entries.findLast(({ matches }) => matches(path));
  if (!entry) return undefined;
  return { ...entry, file: entry.file.path, folder, endOf: () => ({ file: entry.file, offset: entry.end }) };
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
  const { tool, syntax, output, ini, toml } = treatment;
  const code = tool === 'git' ? 'git-ignore' : 'package-ignore';
  const [ignores, ignore] = tool === 'git' ? ['ignores', 'ignore'] : ['leaves out', 'leave out'];
  const add = syntax === 'files' ? 'Add this entry after it' : 'Add this line below';
  const placeOf = ({ file, line, pattern }: Decision): Partial<FileDiagnostic> => ({
    file: context.show(file),
    line,
    sourceLine: pattern,
  });
  if (toml?.leavesOut && !ini?.leavesOut) {
    // An entry that includes the INI by its name is a mention, and is renamed with the other mentions.
    if (tool !== 'git' && basename(ini?.pattern.replace(/^!/, '') ?? '') === basename(migration.path))
      return migration;
    const message = `${tool} would ${ignore} ${output.name}, ${tool === 'git' ? 'so no commit would hold it' : `although it takes ${migration.ini}`}`;
    const hint = `${add}: ${entryFor(migration.path, output, toml, syntax, false)}`;
    return withObstacle(migration, { ...placeOf(toml), ...warning(code, message, hint) });
  }
  if (!ini?.leavesOut || toml?.leavesOut) return migration;

  const hasSecret = looksSecret(migration.origin.bytes.toString().replaceAll('\0', ''));
  const secrets = hasSecret ? ', in which a value looks like a secret' : '';
  const message = `${tool} ${ignores} ${migration.ini}${secrets}, and would not ${ignore} ${output.name}`;
  if (migration.sections) {
    // A shared TOML cannot be left out for the sake of one INI, since the build needs it.
    if (tool === 'git') {
      const hint = 'Keep settings that are yours alone in the INI, or stop ignoring it.';
      return { ...migration, refusal: { ...placeOf(ini), ...error(code, message, hint) } };
    }
    if (!hasSecret) return migration;
    const hint = 'Check that these settings may be published.';
    return withWarning(migration, { ...placeOf(ini), ...warning(code, message, hint) });
  }
  const entry = entryFor(migration.path, output, toml ?? ini, syntax, true);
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
  const hint = `${add}${end ? ', or let --update-references do so' : ''}: ${entry}`;
  const isThere = isUnchanged(output);
  const diagnostic = { ...placeOf(toml ?? ini), ...(isThere ? warning : error)(code, message, hint) };
  if (isThere || (migration.refusal && isFinal(migration.refusal)))
    return withObstacle(migration, diagnostic);
  return { ...migration, refusal: diagnostic };
}

/**
 * An entry that matches the TOML, to stand after `decision`. If `decision` is the INI's name, the new entry has the
 * same form.
 */
function entryFor(
  ini: string,
  { path: output }: Output,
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
