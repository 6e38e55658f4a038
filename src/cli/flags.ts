/** The options that take no value, with their lines in the help. */
export const SWITCHES = {
  check: 'Write nothing; pass if each TOML resolves as its INI does',
  'dry-run': 'Write nothing; print a diff of all that would change',
  stdout: 'Write nothing; print the TOML',
  force: 'Replace an existing TOML, and let --delete-ini remove an INI that the build still needs',
  'update-references': 'Rename the INI in the other files that mention it',
  'delete-ini': 'Remove each INI once its TOML is proved and on disk',
  exact: 'Demand the same text for every option, not just the same list, dict or boolean',
  json: 'Print the report as one JSON document',
} as const;

export type Switch = keyof typeof SWITCHES;

/** The command line, read but not yet checked for sense. */
export interface Flags {
  paths: string[];
  switches: Set<Switch>;
  dialect?: string;
  encoding?: string;
  /** The help or the version, where one was asked for. */
  answer?: string;
}

export function isSwitch(name: string): name is Switch {
  return Object.hasOwn(SWITCHES, name);
}
