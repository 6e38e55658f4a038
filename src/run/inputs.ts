import { basename, dirname, join, parse, relative } from 'node:path';
import { error, note } from '../diagnostics/diagnostic';
import { type Group, isConfigOrItsToml } from '../dialects/dialect';
import { dialectForPaths } from '../dialects/registry';
import { listIgnored } from '../files/git';
import { isTomlPath } from '../files/paired-paths';
import { foldersUpTo, isWithin } from '../files/paths';
import { namesIn, statIfAny, STDIN } from '../files/read';
import type { Run } from './run';

export interface Input {
  /** `null` for a TOML to check whose INI is gone. */
  ini: string | null;
  toml: string;
  /** The absolute path that the INI has, or would have. */
  path: string;
  /** True if the command names the INI, and false if a search found it. */
  isNamed: boolean;
}

/** The INI files that the command's paths stand for, each once and with its TOML. */
export function findInputs(run: Run): Input[] {
  const inputs: Input[] = [];
  const seen = new Set<string>();
  for (const named of run.paths) {
    for (const path of run.folders.has(named) ? searchFolder(named, run) : [named]) {
      for (const input of inputsOf(path, path === named, run)) {
        if (seen.has(input.path) || run.checkouts.isExcluded(input.path)) continue;
        seen.add(input.path);
        if (!isLeftAsTemplate(input, run)) inputs.push(input);
      }
    }
  }
  return inputs;
}

/** Has the dialect sort the inputs into groups. Those that have nothing to migrate or to check are left out. */
export function groupInputs(all: Input[], run: Run): { inputs: Input[]; groups: Group[] } {
  const { groups, skipped } = run.repository.findGroups(
    all.map(({ path, isNamed, ini }) => ({ path, isNamed, isGone: ini === null })),
  );
  for (const group of groups) for (const ini of group.inis) run.groups.set(ini, group);
  for (const { path, isNamed } of all) {
    // A search meets many files that have nothing to do with us, and those need no note.
    for (const reason of skipped.get(path) ?? []) if (reason.severity !== 'note' || isNamed) run.tell(reason);
  }
  return { inputs: all.filter(({ path }) => !skipped.has(path)), groups };
}

/**
 * A template's configs are read only once the template is rendered. So a file in a template is taken only if it is
 * named and forced.
 */
function isLeftAsTemplate({ path, isNamed }: Input, run: Run): boolean {
  const { mode, force } = run.task;
  const template =
    path === STDIN || (isNamed && (force || mode === 'stdout')) ? undefined : run.checkouts.templateOf(path);
  if (template === undefined) return false;
  const message = 'this is a project template, and no project, so its configs are left as they are';
  const hint = 'To migrate it, render a project, migrate that, and copy the result back.';
  if (mode !== 'check') run.tellOnce({ file: template, ...note('template', message, hint) });
  return true;
}

function inputsOf(path: string, isNamed: boolean, run: Run): Input[] {
  const { repository } = run;
  const { mode } = run.task;
  const { layout } = run.dialect;
  const pair = (ini: string | null, toml: string): Input => ({
    ini,
    toml,
    isNamed: isNamed && ini === path,
    path: ini === STDIN ? ini : run.checkouts.absolute(ini ?? layout.candidatesOf(toml)[0] ?? toml),
  });
  // A hook passes whichever file changed, so a check takes the TOML too.
  if (mode === 'check' && isTomlPath(path)) {
    const inis = [...layout.inputsOf(path), ...[repository.tomlWithIniBeside?.(path) ?? []].flat()];
    return inis.length > 0
      ? inis.map((ini) => pair(ini, repository.outputOf?.(ini) ?? path))
      : [pair(null, path)];
  }
  const toml = run.outputOf(path);
  // A shared TOML may exist without this INI ever having gone into it.
  if (mode === 'stdout' || layout.sharesOutput || statIfAny(path) || !statIfAny(toml))
    return [pair(path, toml)];
  if (mode === 'check') return [pair(null, toml)];
  run.tomlsWithoutIni.push(run.checkouts.absolute(toml));
  const message = `this is migrated already: ${basename(toml)} is there, and the INI is gone`;
  run.findings.diagnostics.push({
    file: path,
    ...note('already-migrated', message, 'There is nothing to do.'),
  });
  return [];
}

function searchFolder(folder: string, run: Run): string[] {
  const { dialect, checkouts, repository, task } = run;
  const real = checkouts.realFolder(folder);
  const inis = new Set<string>();
  const tomls: string[] = [];
  for (const checkout of checkouts.checkoutsToSearch(real)) {
    for (const file of checkout.filesIn(real)) {
      const name = file.slice(file.lastIndexOf('/') + 1);
      if (!isConfigOrItsToml(name, dialect)) continue;
      const path = join(checkout.folder, file);
      // Git goes on listing a deleted file until that is staged.
      if (!statIfAny(path)?.isFile()) continue;
      if (dialect.isConfigName(name)) inis.add(path);
      else tomls.push(path);
    }
    for (const path of repository.configsUsedIn?.(checkout) ?? []) {
      // A file with an unusual name is checked only if it has a TOML, since nothing shows that it should have one.
      if (isWithin(path, real) && (task.mode !== 'check' || statIfAny(dialect.layout.outputOf(path))))
        inis.add(path);
    }
  }
  for (const toml of tomls) if (dialect.layout.inputsOf(toml).length === 0) run.tomlsWithoutIni.push(toml);
  const checkout = checkouts.checkoutOf(real);
  const nested = checkout.isInGit
    ? checkouts.nestedFolders(real).filter((it) => namesIn(it).some(dialect.isConfigName))
    : [];
  for (const file of task.mode === 'check' ? [] : nested) {
    const message = 'this is a submodule or another checkout, so its configs are left as they are';
    run.tell({ file, ...note('nested-checkout', message, 'To migrate them, name this folder.') });
  }
  if (inis.size === 0 && tomls.length === 0 && task.exclude.length === 0) {
    const ignored = (checkout.isInGit ? listIgnored(checkout.folder) : [])
      .map((name) => join(checkout.folder, name))
      .find((path) => isWithin(path, real) && dialect.isConfigName(basename(path)));
    const message = ignored
      ? `git ignores ${run.show(ignored)}, and the folder has no other ${dialect.configNames}`
      : `this is a folder, with no ${dialect.configNames} in it`;
    const python = pythonHint(checkout.filesIn(real), run);
    const hint = ignored
      ? 'To migrate a file that git ignores, name it.'
      : (configAbove(real, run) ?? python ?? 'Name the file to migrate.');
    run.findings.diagnostics.push({ file: folder, ...error('no-input', message, hint) });
  }
  return [...inis].sort().map((path) => join(folder, relative(real, path)));
}

/** The hint for a user who finds no config of the run's dialect, in a folder that has configs of Python's tools. */
export function pythonHint(names: string[], { task }: Run): string | undefined {
  const hasAny =
    task.dialect !== 'python' &&
    names.some((name) => dialectForPaths([name]) === 'python' && !isTomlPath(name));
  return hasAny
    ? "To move the settings of Python's tools into pyproject.toml, add --dialect python."
    : undefined;
}

/** Where to go, for a user who is in a subfolder of the build. */
export function configAbove(folder: string, run: Run): string | undefined {
  const name = run.dialect.defaultPath;
  if (!run.dialect.isConfigName(name)) return undefined;
  const found = foldersUpTo(dirname(folder), parse(folder).root)
    .flatMap((above) => [join(above, name), join(above, run.dialect.layout.outputOf(name))])
    .find((path) => statIfAny(path)?.isFile());
  return found && `The build root has ${run.show(found)}: run the command there, or name its folder.`;
}
