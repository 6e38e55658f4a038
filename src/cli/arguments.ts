import parseArguments from 'yargs-parser';
import { refuse } from '../diagnostics/diagnostic';
import { DIALECT_NAMES, dialectForPaths } from '../dialects/registry';
import { STDIN } from '../files/read';
import { isKnownEncoding } from '../ini/decode';
import type { Task } from '../run/task';
import type { DialectName } from '../types';
import { nearestName } from '../words';
import { type Flags, type Switch, SWITCHES, VALUED } from './flags';

const SEE_HELP = 'See ini2toml --help.';
const CHANGES: Switch[] = ['force', 'update-references', 'delete-ini'];
const CONFLICTS: [Switch, Switch[]][] = [
  ['check', ['dry-run', 'stdout', 'upgrade', ...CHANGES]],
  ['stdout', ['dry-run', ...CHANGES]],
];

export function readFlags(args: string[]): Flags {
  const switches = [...Object.keys(SWITCHES), 'help', 'version'];
  const valued = Object.keys(VALUED);
  const { _: paths, ...given } = parseArguments(args, {
    boolean: [...switches, 'h'],
    string: valued,
    configuration: {
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-positional-numbers': false,
    },
  });
  const valuesOf = (name: string): unknown[] => [given[name] ?? []].flat();
  const flags: Flags = {
    paths: paths.map(String),
    switches: new Set(switches.filter((name) => valuesOf(name).at(-1)) as Switch[]),
    values: Object.fromEntries(valued.map((name) => [name, valuesOf(name).map(String)])) as Flags['values'],
  };
  if (given.h || paths.at(-1) === 'help') flags.switches.add('help');
  if (flags.switches.has('help') || flags.switches.has('version')) return flags;

  const names = [...switches, ...valued];
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined)
    refuseUnknown(
      args.find((arg) => /^-\w\w/.test(arg) && arg.includes(unknown))?.slice(1) ?? unknown,
      names,
    );
  const empty = valued.find((name) => valuesOf(name).includes(''));
  if (empty) refuse('usage', `--${empty} needs a value`, SEE_HELP);
  return flags;
}

function refuseUnknown(typed: string, names: string[]): never {
  const stem = typed.toLowerCase().replace(/[-_]/g, '');
  const begun = names.find(
    (name) => stem.length >= 3 && name.replaceAll('-', '').startsWith(stem.slice(0, 9)),
  );
  const meant = nearestName(typed, names) ?? begun;
  refuse(
    'usage',
    `there is no option ${typed.length > 1 ? '--' : '-'}${typed}`,
    meant ? `Did you mean --${meant}?` : SEE_HELP,
  );
}

export function taskOf({ paths, switches, values }: Flags): Task {
  const tools = values.tools.length > 0 ? (values.tools.join(',').match(/[^\s,]+/g) ?? []) : undefined;
  const dialect = values.dialect.at(-1) ?? (tools ? 'python' : dialectForPaths(paths));
  const encoding = values.encoding.at(-1);
  if (!DIALECT_NAMES.includes(dialect as DialectName)) {
    refuse('usage', `there is no dialect "${dialect}"`, `Use one of: ${DIALECT_NAMES.join(', ')}.`);
  }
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
    exclude: values.exclude,
    pantsVersion: values['pants-version'].at(-1),
    knownOptions: values['known-options'].at(-1),
    dialect: dialect as DialectName,
    isDialectGiven: values.dialect.length > 0 || tools !== undefined,
    tools,
    encoding,
    json: has('json'),
    exact: has('exact'),
    force: has('force'),
    deleteIni: has('delete-ini'),
    updateReferences: has('update-references'),
    upgrade: has('upgrade'),
  };
}
