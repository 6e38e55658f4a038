import { readFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { error, warning } from '../diagnostics/diagnostic';
import type { Area } from '../files/area';
import { ignoreRulesOf, type IgnoreRule } from '../files/git';
import { tomlPathOf } from '../files/names';
import { isWithin } from '../files/terrain';
import { textFileOf } from '../files/text-file';
import type { Run } from '../run/context';
import type { Migration } from './plan';

/** Git must treat each TOML as it does its INI. Notes on each migration where it would not. */
export function consultGit(area: Area, migrations: Migration[], run: Run): void {
  const nameOf = (path: string): string => relative(area.folder, path).replaceAll(sep, '/');
  const names = migrations.flatMap(({ path }) => [nameOf(path), nameOf(tomlPathOf(path))]);
  const rules = ignoreRulesOf(area.folder, names);
  for (const migration of migrations) {
    const [ofIni, ofToml] = [migration.path, tomlPathOf(migration.path)].map((path) =>
      rules?.get(nameOf(path)),
    );
    if (!rules) {
      const message = 'git cannot say whether it ignores this INI, or would ignore its TOML';
      migration.obstacles.push({
        file: migration.ini,
        ...warning('git-ignore', message, 'Check that git works here.'),
      });
    } else if (ignores(ofToml) && !ignores(ofIni)) {
      const line = `!${lineFor(tomlPathOf(migration.path), ofToml, area)}`;
      const message = `git would ignore ${migration.toml}, so no commit would hold it`;
      migration.obstacles.push(
        run.shown({ ...placeOf(ofToml), ...warning('git-ignore', message, `Add this line below: ${line}`) }),
      );
    } else if (ignores(ofIni) && !ignores(ofToml)) {
      keepSecret(migration, ofIni, ofToml, area, run);
    }
  }
}

function keepSecret(
  migration: Migration,
  rule: IgnoreRule,
  negation: IgnoreRule | undefined,
  area: Area,
  run: Run,
): void {
  const line = lineFor(tomlPathOf(migration.path), rule, area);
  const canAdd = isInTree(rule, area) && !negation;
  const file =
    canAdd && run.task.updateReferences ? textFileOf(rule.file, readFileSync(rule.file)) : undefined;
  if (file) {
    const offset = file.text.split('\n', rule.line).join('\n').replace(/\r$/, '').length;
    migration.ignoreLine = {
      file,
      offset,
      length: 0,
      text: (file.text.includes('\r\n') ? '\r\n' : '\n') + line,
    };
    return;
  }
  const message = `git ignores ${migration.ini}, which may hold secrets, and would not ignore ${migration.toml}`;
  const where = negation ?? rule;
  const hint = `Add this line below${canAdd ? ', or let --update-references do so' : ''}: ${lineFor(tomlPathOf(migration.path), where, area)}`;
  const isThere = migration.existing === migration.text;
  const diagnostic = run.shown({
    ...placeOf(where),
    ...(isThere ? warning : error)('git-ignore', message, hint),
  });
  if (isThere) migration.obstacles.push(diagnostic);
  else migration.refusal = diagnostic;
}

function ignores(rule: IgnoreRule | undefined): rule is IgnoreRule {
  return rule !== undefined && !rule.pattern.startsWith('!');
}

function isInTree({ file }: IgnoreRule, area: Area): boolean {
  return (
    basename(file) === '.gitignore' &&
    isWithin(file, area.folder) &&
    !isWithin(file, join(area.folder, '.git'))
  );
}

function placeOf({ file, line, pattern }: IgnoreRule): { file: string; line: number; sourceLine: string } {
  return { file, line, sourceLine: pattern };
}

/** A line that matches the TOML, to stand beside `rule`. It takes the rule's form where that is the INI's name. */
function lineFor(toml: string, rule: IgnoreRule, area: Area): string {
  const pattern = rule.pattern.trimEnd();
  if (basename(tomlPathOf(pattern)) === basename(toml) && pattern[0] !== '!') return tomlPathOf(pattern);
  const path = relative(isInTree(rule, area) ? dirname(rule.file) : area.folder, toml).replaceAll(sep, '/');
  return `/${path.replace(/[\\*?[]/g, '\\$&').replace(/[\r\n]/g, '?')}`;
}
