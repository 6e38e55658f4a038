import { dialectForPaths } from '../dialects/registry';
import { quoteWord } from '../words';
import type { Task } from './task';

/** A command to paste into a shell, which reads the file as this run did. */
export function commandFor(
  ini: string,
  { dialect, tools, exact, encoding, pantsVersion, knownOptions, upgrade }: Task,
  ...flags: string[]
): string {
  const words = ['ini2toml', ...flags];
  if (tools) words.push('--tools', tools.join(','));
  else if (dialect !== dialectForPaths([ini])) words.push('--dialect', dialect);
  if (upgrade && !flags.includes('--check')) words.push('--upgrade');
  if (exact) words.push('--exact');
  if (pantsVersion) words.push('--pants-version', pantsVersion);
  if (knownOptions) words.push('--known-options', knownOptions);
  if (encoding) words.push('--encoding', encoding);
  words.push(ini.startsWith('-') ? `./${ini}` : ini);
  return words.map(quoteWord).join(' ');
}
