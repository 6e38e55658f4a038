export const MAIN_INI = 'pants.ini';
export const MAIN_TOML = 'pants.toml';
/** Where a forced upgrade keeps the launcher that it replaces. */
export const LAUNCHER_COPY = 'pants.orig';
export const LAUNCHER = 'pants';
export const RC_FILE = '.pants.rc';

/** `pants.ini.*` would also match our own output, and what editors and merges leave behind. */
const LEFTOVER = /(\.(toml|bak|backup|old|orig|rej|tmp|sw[a-p])|~)$/;

export function isConfigName(name: string): boolean {
  return /^pants([.-].+)?\.ini$/.test(name) || (name.startsWith(`${MAIN_INI}.`) && !LEFTOVER.test(name));
}

/** Pants looks for these by their names, so no file of another name can take their place. */
export function isRcName(name: string): boolean {
  return name === RC_FILE || name === 'pantsrc';
}
