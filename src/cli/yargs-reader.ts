import yargs from 'yargs/yargs';
import { version } from '../../package.json';
import { refuse } from '../diagnostics/diagnostic';
import { DEFAULT_DIALECT, DIALECT_NAMES } from '../dialects/registry';
import { SWITCHES, type Flags, type Switch } from './flags';

const USAGE = `ini2toml [options] [PATH...]

Migrates pants.ini to pants.toml, keeps every comment, and proves every option identical before it writes.

PATH is a file, a folder to search, or - for standard input. The default is pants.ini.`;

export function readWithYargs(args: string[]): Flags {
  let answer = '';
  const switches = Object.entries(SWITCHES).map(([name, describe]) => [name, { type: 'boolean', describe }]);
  const parsed = yargs()
    .scriptName('ini2toml')
    .locale('en')
    .usage(USAGE)
    .parserConfiguration({
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'duplicate-arguments-array': false,
      'parse-positional-numbers': false,
    })
    .options(Object.fromEntries(switches) as Record<Switch, { type: 'boolean' }>)
    .option('dialect', {
      type: 'string',
      requiresArg: true,
      choices: DIALECT_NAMES,
      defaultDescription: DEFAULT_DIALECT,
      describe: "Who reads the INI: Pants, or Node's ini package",
    })
    .option('encoding', {
      type: 'string',
      requiresArg: true,
      describe: 'The encoding of INI files that are not UTF-8 or UTF-16, such as windows-1252',
    })
    .example('ini2toml', 'Write pants.toml beside pants.ini')
    .example('ini2toml . --dry-run', 'Review the migration of a repository')
    .example('ini2toml --check', 'Fail if the two files differ')
    .epilogue('Exit codes: 0 done or passed, 1 the check failed, 2 an error.')
    .help()
    .alias('help', 'h')
    .version(version)
    .strictOptions()
    .wrap(Math.min(process.stdout.columns || 100, 100))
    .fail((message) => refuse('usage', message.replace(/\s*\n\s*/g, ' '), 'See ini2toml --help.'))
    .parseSync(args, {}, (_failure, _parsed, output) => {
      answer = output;
    });
  return {
    paths: parsed._.map(String),
    switches: new Set((Object.keys(SWITCHES) as Switch[]).filter((name) => parsed[name])),
    dialect: parsed.dialect,
    encoding: parsed.encoding,
    answer: answer || undefined,
  };
}
