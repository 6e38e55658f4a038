export const MAIN_INI = 'pants.ini';
export const MAIN_TOML = 'pants.toml';
export const LAUNCHER = 'pants';
export const RC_FILE = '.pants.rc';

/** `pants.ini.*` would also match our own output, and what editors and merges leave behind. */
const LEFTOVER = /(\.(toml|bak|backup|old|orig|rej|tmp|sw[a-p])|~)$/;

export function isConfigName(name: string): boolean {
  return /^pants([.-].+)?\.ini$/.test(name) || (name.startsWith(`${MAIN_INI}.`) && !LEFTOVER.test(name));
}
