// Git, npm and Docker must treat each TOML as they do its INI. One that they leave out may hold secrets.
import { readFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { error, warning } from '../diagnostics/diagnostic';
import type { Area } from '../files/area';
import { fileListsIn, type FileList } from '../files/file-lists';
import { GitFailure, ignoreRulesOf, type IgnoreRule } from '../files/git';
import { tomlPathOf } from '../files/names';
import { foldersUpTo, isWithin } from '../files/terrain';
import { textFileOf, type TextFile } from '../files/text-file';
import { memoize } from '../memoize';
import type { Run } from '../run/context';
import type { Migration } from './plan';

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

/** Notes on each migration where a list would treat the TOML otherwise than the INI. */
export function consultLists(area: Area, migrations: Migration[], run: Run): void {
  const nameOf = (path: string): string => relative(area.folder, path).replaceAll(sep, '/');
  const names = migrations.flatMap(({ path }) => [nameOf(path), nameOf(tomlPathOf(path))]);
  const rules = area.isCheckout ? ignoreRulesOf(area.folder, names) : new Map<string, IgnoreRule>();
  const listsIn = memoize(fileListsIn);
  for (const migration of migrations) {
    const paths = [migration.path, tomlPathOf(migration.path)];
    const treatments = foldersUpTo(dirname(migration.path), area.folder)
      .flatMap(listsIn)
      .map((list): Treatment => {
        const [ini, toml] = paths.map((path) => decisionOfList(list, path));
        return { ...list, ini, toml };
      });
    if (rules instanceof GitFailure) {
      const message = `git cannot say whether it ignores this INI, or would ignore its TOML: ${rules.cause}`;
      const hint = 'Mend that, so that "git status" works here, and run the command again.';
      migration.obstacles.push({ file: migration.ini, ...warning('git-ignore', message, hint) });
    } else {
      const [ini, toml] = paths.map((path) => decisionOfGit(rules.get(nameOf(path)), area));
      treatments.unshift({ tool: 'git', syntax: 'ignore', ini, toml });
    }
    for (const treatment of treatments) compareTreatment(treatment, migration, run);
  }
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

function decisionOfGit(rule: IgnoreRule | undefined, area: Area): Decision | undefined {
  if (!rule) return undefined;
  const isInTree =
    basename(rule.file) === '.gitignore' &&
    isWithin(rule.file, area.folder) &&
    !isWithin(rule.file, join(area.folder, '.git'));
  const endOf: Decision['endOf'] = () => {
    const file = isInTree ? textFileOf(rule.file, readFileSync(rule.file)) : undefined;
    return file && { file, offset: file.text.split('\n', rule.line).join('\n').replace(/\r$/, '').length };
  };
  return {
    ...rule,
    leavesOut: rule.pattern[0] !== '!',
    folder: isInTree ? dirname(rule.file) : area.folder,
    endOf,
  };
}

function compareTreatment(treatment: Treatment, migration: Migration, run: Run): void {
  const { tool, syntax, ini, toml } = treatment;
  const code = tool === 'git' ? 'git-ignore' : 'package-ignore';
  const [ignores, ignore] = tool === 'git' ? ['ignores', 'ignore'] : ['leaves out', 'leave out'];
  const add = syntax === 'files' ? 'Add this entry after it' : 'Add this line below';
  const tomlPath = tomlPathOf(migration.path);
  if (toml?.leavesOut && !ini?.leavesOut) {
    // An entry that lets the INI in by its name is a mention, and is renamed as one.
    if (tool !== 'git' && basename(ini?.pattern.replace(/^!/, '') ?? '') === basename(migration.path)) return;
    const message = `${tool} would ${ignore} ${migration.toml}, ${tool === 'git' ? 'so no commit would hold it' : `although it takes ${migration.ini}`}`;
    const hint = `${add}: ${entryFor(tomlPath, toml, syntax, false)}`;
    migration.obstacles.push(run.shown({ ...placeOf(toml), ...warning(code, message, hint) }));
  } else if (ini?.leavesOut && !toml?.leavesOut) {
    const entry = entryFor(tomlPath, toml ?? ini, syntax, true);
    // Where an entry lets the TOML in on purpose, a person has to decide.
    const end = toml && syntax === 'ignore' ? undefined : (toml ?? ini).endOf();
    if (end && run.task.updateReferences) {
      const separator = syntax === 'files' ? ', ' : end.file.text.includes('\r\n') ? '\r\n' : '\n';
      const reason = `${tool.replace(/^[gt]/, (it) => it.toUpperCase())} ${ignores} ${migration.ini}, so it must ${ignore} the TOML too.`;
      migration.ignoreLines.push({ ...end, length: 0, text: separator + entry, entry, code, reason });
      return;
    }
    const message = `${tool} ${ignores} ${migration.ini}, which may hold secrets, and would not ${ignore} ${migration.toml}`;
    const hint = `${add}${end ? ', or let --update-references do so' : ''}: ${entry}`;
    const isThere = migration.existing === migration.text;
    const diagnostic = run.shown({
      ...placeOf(toml ?? ini),
      ...(isThere ? warning : error)(code, message, hint),
    });
    if (isThere || migration.refusal?.code.endsWith('-ignore')) migration.obstacles.push(diagnostic);
    else migration.refusal = diagnostic;
  }
}

function placeOf({ file, line, pattern }: Decision): { file: string; line: number; sourceLine: string } {
  return { file, line, sourceLine: pattern };
}

/** An entry that matches the TOML, to stand after `decision`. It takes that one's form where that is the INI's name. */
function entryFor(
  toml: string,
  { pattern, folder }: Decision,
  syntax: FileList['syntax'],
  leavesOut: boolean,
): string {
  const path = relative(folder, toml)
    .replaceAll(sep, '/')
    .replace(/[\\*?[]/g, '\\$&')
    .replace(/[\r\n]/g, '?');
  if (syntax === 'files') return JSON.stringify(leavesOut ? `!${path}` : path);
  const alike = tomlPathOf(pattern.trimEnd());
  return (
    (leavesOut ? '' : '!') + (basename(alike) === basename(toml) && alike[0] !== '!' ? alike : `/${path}`)
  );
}
