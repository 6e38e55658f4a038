import { basename, dirname, resolve } from 'node:path';
import { error, warning } from '../diagnostics/diagnostic';
import type { Dialect } from '../dialects/dialect';
import { listFiles } from '../files/list';
import { iniCandidatesOf, iniPathOf, isTomlPath, tomlPathOf } from '../files/names';
import { STDIN, statIfAny } from '../files/read';
import type { FileDiagnostic } from './report';
import type { Task } from './task';

export interface Input {
  /** `null` for a TOML to check whose INI is gone. */
  ini: string | null;
  toml: string;
  /** The folder that was named, or else the one that the file is in. */
  folder: string;
}

/** The pairs that the paths stand for, each once. What goes wrong is added to `diagnostics`. */
export function findInputs(task: Task, dialect: Dialect, diagnostics: FileDiagnostic[]): Input[] {
  const inputs = new Map<string, Input>();
  for (const path of task.paths.length > 0 ? task.paths : [dialect.defaultPath]) {
    const isFolder = path !== STDIN && statIfAny(path)?.isDirectory();
    const found = isFolder
      ? searchFolder(path, task, dialect, diagnostics)
      : [pairOf(path, dirname(path), task)];
    for (const input of found) {
      const key = resolve(input.ini ?? input.toml);
      if (!inputs.has(key)) inputs.set(key, input);
    }
  }
  return [...inputs.values()];
}

/** A hook passes whichever file of a pair changed, so a check takes either. */
function pairOf(path: string, folder: string, { mode }: Task): Input {
  if (mode !== 'check') return { ini: path, toml: tomlPathOf(path), folder };
  if (isTomlPath(path)) return { ini: iniPathOf(path) ?? null, toml: path, folder };
  const toml = tomlPathOf(path);
  return { ini: !statIfAny(path) && statIfAny(toml) ? null : path, toml, folder };
}

function searchFolder(folder: string, task: Task, dialect: Dialect, diagnostics: FileDiagnostic[]): Input[] {
  const onTrouble = (file: string, cause: string): void => {
    diagnostics.push({
      file,
      ...warning('search-incomplete', cause, 'Mend that, or name the files outright.'),
    });
  };
  const inis: string[] = [];
  const tomls: string[] = [];
  for (const path of listFiles(folder, { nested: true, onTrouble })) {
    const name = basename(path);
    if (dialect.isConfigName(name)) inis.push(path);
    else if (isTomlPath(name) && iniCandidatesOf(name).some(dialect.isConfigName)) tomls.push(path);
  }
  // Git goes on listing a deleted file until that is staged.
  const present = inis.filter((path) => statIfAny(path)?.isFile());
  if (present.length + tomls.length === 0) {
    const message = `this is a folder, with no ${dialect.configNames} in it`;
    diagnostics.push({ file: folder, ...error('no-input', message, 'Name the file to migrate.') });
  }
  return present.sort().map((path) => pairOf(path, folder, task));
}
