import yargs from 'yargs/yargs';
import { loadDialect } from '../dialects/registry';
import { SWITCHES, VALUED } from './flags';

const USAGE = `ini2toml [options] [PATH...]

Migrates pants.ini to pants.toml, keeps every comment, and proves every option identical before it writes.

PATH is a file, a folder to search, or - for standard input. The default is pants.ini.`;

export function helpText(): Promise<string> {
  const described = (options: object, type: string): [string, object][] =>
    Object.entries(options).map(([name, describe]) => [name, { type, describe }]);
  const { all = [], defaults = [] } = loadDialect('python').toolNames ?? {};
  const valued = {
    ...VALUED,
    tools: `${VALUED.tools}: ${all.join(', ')}; the default is ${defaults.join()}`,
  };
  return yargs()
    .scriptName('ini2toml')
    .locale('en')
    .usage(USAGE)
    .options(Object.fromEntries([...described(SWITCHES, 'boolean'), ...described(valued, 'string')]))
    .example('ini2toml', 'Write pants.toml beside pants.ini')
    .example(
      'ini2toml . --upgrade --update-references --delete-ini',
      'Take an old repository to TOML, and to a Pants that reads it',
    )
    .example(
      'ini2toml --dialect python . --update-references --delete-ini',
      "Move the settings of Python's tools into pyproject.toml",
    )
    .example(`ini2toml --tools ${defaults.slice(0, 2).join()} .`, 'Move the settings of those two tools only')
    .example('ini2toml --tools all .', 'Move the settings of every Python tool that ini2toml knows')
    .example('ini2toml . --dry-run', 'Review the migration of a repository')
    .example('ini2toml --check', 'Fail if the two files differ')
    .epilogue('Exit codes: 0 done or passed, 1 the check failed, 2 an error.')
    .help()
    .alias('help', 'h')
    .version('')
    .wrap(Math.min(process.stdout.columns || 100, 100))
    .getHelp();
}
