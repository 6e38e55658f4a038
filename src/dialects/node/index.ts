import { refuse } from '../../diagnostics/diagnostic';
import { PAIRED } from '../../files/paired-paths';
import type { ResolvedOption, Value } from '../../types';
import type { Dialect } from '../dialect';
import type { Settings } from '../settings';
import { readLines, sourceOf } from './lines';
import { readToml } from './read-toml';
import { isConfigName, nodeRepository } from './repository';
import { migrate } from './rewrite';
import { isTable, parseIni, type Table } from './values';
import { checkWritten, verify } from './verify';

export const dialect: Dialect = {
  defaultPath: '.',
  configNames: '*.ini file',
  groupNoun: 'file',
  isConfigName,
  layout: PAIRED,
  resolve(text, format) {
    if (format === 'toml') return { options: listOptions(readToml(text).values, []), diagnostics: [] };
    const source = sourceOf(text);
    return { options: listOptions(parseIni(source, readLines(source)), []), diagnostics: [] };
  },
  converter(settings) {
    refusePantsSettings(settings);
    return { migrate, verify, checkWritten };
  },
  open(settings, checkouts) {
    refusePantsSettings(settings);
    return nodeRepository(settings, checkouts);
  },
};

function refusePantsSettings({ pantsVersion, knownOptions }: Settings): void {
  if (pantsVersion === undefined && knownOptions === undefined) return;
  refuse('usage', 'the node dialect takes no Pants version and no known options', 'Leave that out.');
}

function listOptions(table: Table, path: string[]): ResolvedOption[] {
  return Object.entries(table).flatMap(([option, value]) =>
    isTable(value)
      ? listOptions(value, [...path, option])
      : [{ section: path.join('.'), option, value: plainValue(value), inherited: false }],
  );
}

/** TOML has dates and big integers, which JSON lacks. */
function plainValue(value: unknown): Value {
  if (Array.isArray(value)) return value.map(plainValue);
  if (isTable(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plainValue(item)]));
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'bigint' ? String(value) : (value as Value);
}
