/** The options that take no value, with their lines in the help. */
export const SWITCHES = {
  check: 'Write nothing; pass if each TOML resolves as its INI does',
  'dry-run': 'Write nothing; print a diff of all that would change',
  stdout: 'Write nothing; print the TOML',
  upgrade: 'First take the repository to a Pants that reads TOML: its pin, old names and launcher',
  force: 'Replace an existing TOML, and let --delete-ini and --upgrade go ahead in spite of obstacles',
  'update-references': 'Rename the INI in other files, wherever that is known to be safe',
  'delete-ini': 'Remove each INI, or its moved sections, unless something in its build still needs them',
  exact: 'Demand the same text for every option, not just the same list, dict or boolean',
  verbose: 'List all that the report otherwise only counts',
  json: 'Print the report as one JSON document',
} as const;

/** The options that take a value. */
export const VALUED = {
  'pants-version': "The Pants that the TOML is for, such as 2.17.1; the default is the file's pants_version",
  'known-options': 'A file of what "pants help-all" prints, to take the names and types of options from',
  exclude: 'Leave the paths that match a glob out of the migration, the check and the survey; repeatable',
  dialect:
    "Who reads the INI: pants, the default; python, for Python's tools; or node, for Node's ini package",
  tools: 'The Python tools to move or check, with commas between, or all',
  encoding: 'The encoding of INI files that are not UTF-8 or UTF-16, such as windows-1252',
} as const;

export type Switch = keyof typeof SWITCHES;
export type Valued = keyof typeof VALUED;

/** The command line, read but not yet checked for sense. */
export interface Flags {
  paths: string[];
  switches: Set<Switch | 'help' | 'version'>;
  /** Every value that each was given. */
  values: Record<Valued, string[]>;
}
