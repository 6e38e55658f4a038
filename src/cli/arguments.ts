import { refuse } from '../diagnostics/diagnostic';
import { DEFAULT_DIALECT } from '../dialects/registry';
import { STDIN } from '../files/read';
import { isKnownEncoding } from '../ini/decode';
import type { Task } from '../run/task';
import type { DialectName } from '../types';
import { isSwitch, type Flags, type Switch } from './flags';

const CHANGES: Switch[] = ['force', 'update-references', 'delete-ini'];
const CONFLICTS: [Switch, Switch[]][] = [
  ['check', ['dry-run', 'stdout', ...CHANGES]],
  ['stdout', ['dry-run', ...CHANGES]],
];

export async function readFlags(args: string[]): Promise<Flags> {
  return readPlainFlags(args) ?? (await import('./yargs-reader')).readWithYargs(args);
}

/** Loading yargs takes longer than a migration, so it is skipped for paths and switches that are spelled out. */
export function readPlainFlags(args: string[]): Flags | undefined {
  const flags: Flags = { paths: [], switches: new Set() };
  for (const arg of args) {
    const name = arg.slice(2);
    if (arg.startsWith('--') && isSwitch(name)) flags.switches.add(name);
    else if (arg === STDIN || !/^(-|(true|false|help)$)/.test(arg)) flags.paths.push(arg);
    else return undefined;
  }
  return flags;
}

export function taskOf({ paths, switches, dialect = DEFAULT_DIALECT, encoding }: Flags): Task {
  const readsStdin = paths.includes(STDIN);
  if (readsStdin && paths.length > 1)
    refuse('usage', '- cannot be combined with other paths', 'Give only one.');
  if (paths.includes('')) refuse('usage', 'a path is empty', 'Name a file or a folder.');
  const has = (name: Switch): boolean => switches.has(name) || (name === 'stdout' && readsStdin);
  const spell = (name: Switch): string => (switches.has(name) ? `--${name}` : '- (standard input)');
  for (const [name, rivals] of CONFLICTS) {
    const rival = has(name) ? rivals.find(has) : undefined;
    if (rival)
      refuse('usage', `${spell(name)} cannot be combined with ${spell(rival)}`, 'Leave one of them out.');
  }
  if (encoding !== undefined && !isKnownEncoding(encoding)) {
    refuse('usage', `"${encoding}" is not a known encoding`, 'Use a name such as windows-1252 or shift_jis.');
  }
  return {
    mode: (['check', 'dry-run', 'stdout'] as const).find(has) ?? 'migrate',
    paths,
    dialect: dialect as DialectName,
    encoding,
    json: has('json'),
    exact: has('exact'),
    force: has('force'),
    deleteIni: has('delete-ini'),
    updateReferences: has('update-references'),
  };
}
