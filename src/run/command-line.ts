import { dialectForPaths } from '../dialects/registry';
import { ownCommand } from '../shell-words';
import type { Task } from './task';

/** The command that asks for a task, to paste into a shell. */
export function commandFor(task: Task): string {
  const { mode, dialect, tools } = task;
  const paths = task.paths.map((path) => (/^-./.test(path) ? `./${path}` : path));
  const writes = mode === 'migrate' || mode === 'dry-run';
  // Naming the dialect also vouches for a file that has another program's name.
  const needsDialect = !tools && (dialect !== dialectForPaths(paths) || task.isDialectGiven);
  const valued = (flag: string, value: string | undefined): string[] => (value ? [flag, value] : []);
  const switches = {
    '--upgrade': task.upgrade && mode !== 'check',
    '--exact': task.exact,
    '--update-references': writes && task.updateReferences,
    '--delete-ini': writes && task.deleteIni,
    '--force': writes && task.force,
    [`--${mode}`]: mode !== 'migrate',
  };
  return ownCommand([
    ...paths,
    ...valued('--dialect', needsDialect ? dialect : undefined),
    ...valued('--tools', tools?.join(',')),
    ...valued('--pants-version', task.pantsVersion),
    ...valued('--known-options', task.knownOptions),
    ...valued('--encoding', task.encoding),
    ...task.exclude.flatMap((glob) => (glob.startsWith('-') ? [`--exclude=${glob}`] : ['--exclude', glob])),
    ...Object.entries(switches).flatMap(([flag, isOn]) => (isOn ? flag : [])),
  ]);
}
