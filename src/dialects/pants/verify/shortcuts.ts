import { isPlainList, plainMembers } from '../python/plain-list';

// Two ways to see that texts are the same without parsing both. Where they do not apply, the texts are parsed.

/** Whether the TOML text is a plain INI list in the one spelling that Pants gives an array. */
export function isSamePlainList(ini: string, toml: string): boolean {
  return isPlainList(ini) && toml === `${ini.slice(0, ini.indexOf('['))}[${plainMembers(ini)}]`;
}

/**
 * Whether the TOML text only adds indentation, comment lines and a last line break to a valid INI dict. In
 * such a dict, unless a string spans lines, Python skips all of those.
 */
export function isSameDictButIndented(ini: string, toml: string): boolean {
  return (
    !/"""|'''|\\\n/.test(ini) &&
    toml.replace(/\n *#[^\n\r\0]*(?=\n)/g, '').replace(/\n +(?=[^ \n])/g, '\n') === `${ini}\n`
  );
}
