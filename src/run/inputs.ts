import { basename, dirname, join, parse, relative } from 'node:path';
import { error, note } from '../diagnostics/diagnostic';
import { iniCandidatesOf, iniPathOf, isTomlPath, tomlPathOf } from '../files/names';
import { listIgnored } from '../files/git';
import { namesIn, STDIN, statIfAny } from '../files/read';
import { foldersUpTo, isWithin } from '../files/terrain';
import type { Run } from './context';

export interface Input {
  /** `null` for a TOML to check whose INI is gone. */
  ini: string | null;
  toml: string;
  /** The absolute path that the INI has, or would have. */
  path: string;
}

/** The pairs that the paths stand for, each once. */
export function findInputs(run: Run): Input[] {
  const inputs = new Map<string, Input>();
  for (const named of run.paths) {
    for (const path of run.folders.has(named) ? searchFolder(named, run) : [named]) {
      const input = inputOf(path, run);
      if (input && !inputs.has(input.path) && !run.terrain.isExcluded(input.path))
        inputs.set(input.path, input);
    }
  }
  return [...inputs.values()];
}

function inputOf(path: string, run: Run): Input | undefined {
  const { mode } = run.task;
  const pair = (ini: string | null, toml: string): Input => ({
    ini,
    toml,
    path: ini === STDIN ? ini : run.terrain.absolute(ini ?? (iniCandidatesOf(toml)[0] as string)),
  });
  // A hook passes whichever file of a pair changed, so a check takes either.
  if (mode === 'check' && isTomlPath(path)) return pair(iniPathOf(path) ?? null, path);
  const toml = tomlPathOf(path);
  if (mode === 'stdout' || statIfAny(path) || !statIfAny(toml)) return pair(path, toml);
  if (mode === 'check') return pair(null, toml);
  const message = `this is migrated already: ${basename(toml)} is there, and the INI is gone`;
  run.findings.diagnostics.push({
    file: path,
    ...note('already-migrated', message, 'There is nothing to do.'),
  });
  return undefined;
}

function searchFolder(folder: string, run: Run): string[] {
  const { dialect, terrain, project, task } = run;
  const real = terrain.realFolder(folder);
  const inis = new Set<string>();
  let hasOthers = false;
  for (const area of terrain.areasBelow(real)) {
    for (const file of area.files) {
      const name = file.slice(file.lastIndexOf('/') + 1);
      const isConfig = dialect.isConfigName(name);
      if (!isConfig && !(isTomlPath(name) && iniCandidatesOf(name).some(dialect.isConfigName))) continue;
      const path = join(area.folder, file);
      // Git goes on listing a deleted file until that is staged.
      if (!isWithin(path, real) || !statIfAny(path)?.isFile()) continue;
      if (isConfig) inis.add(path);
      else hasOthers = true;
    }
    for (const path of project.configsUsedIn(area)) {
      // A check asks for no TOML of a file that its name does not show to be a config.
      if (isWithin(path, real) && (task.mode !== 'check' || statIfAny(tomlPathOf(path)))) inis.add(path);
    }
  }
  const area = terrain.areaOf(real);
  const nested = area.isCheckout
    ? terrain.checkoutsBelow(real).filter((it) => namesIn(it).some(dialect.isConfigName))
    : [];
  for (const file of task.mode === 'check' ? [] : nested) {
    const message = 'this is a submodule or another checkout, so its configs are left as they are';
    run.tell({ file, ...note('nested-checkout', message, 'To migrate them, name this folder.') });
  }
  if (inis.size === 0 && !hasOthers && task.exclude.length === 0) {
    const ignored = (area.isCheckout ? listIgnored(area.folder) : [])
      .map((name) => join(area.folder, name))
      .find((path) => isWithin(path, real) && dialect.isConfigName(basename(path)));
    const message = ignored
      ? `git ignores ${run.show(ignored)}, and the folder has no other ${dialect.configNames}`
      : `this is a folder, with no ${dialect.configNames} in it`;
    const hint = ignored
      ? 'To migrate a file that git ignores, name it.'
      : (configAbove(real, run) ?? 'Name the file to migrate.');
    run.findings.diagnostics.push({ file: folder, ...error('no-input', message, hint) });
  }
  return [...inis].sort().map((path) => join(folder, relative(real, path)));
}

/** Where to go, for a user who is in a subfolder of the build. */
export function configAbove(folder: string, run: Run): string | undefined {
  const name = run.dialect.defaultPath;
  const found = foldersUpTo(dirname(folder), parse(folder).root)
    .flatMap((above) => [join(above, name), join(above, tomlPathOf(name))])
    .find((path) => statIfAny(path)?.isFile());
  return found && `The build root has ${run.show(found)}: run the command there, or name its folder.`;
}
