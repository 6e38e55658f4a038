import { note } from '../../diagnostics/diagnostic';
import { FOREIGN_CONFIGS } from '../../files/foreign-configs';
import type { ResolvedOption, Value } from '../../types';
import type { Dialect } from '../dialect';
import { isConfigName as isPantsName } from '../pants/names';
import { readLines, sourceOf } from './lines';
import { readToml } from './read-toml';
import { migrate } from './rewrite';
import { isTable, parseIni, type Table } from './values';
import { verify } from './verify';

const CODEMOD = 'the ini-calls codemod';

export const dialect: Dialect = {
  defaultPath: '.',
  configNames: '*.ini file',
  isConfigName: (name) =>
    name.endsWith('.ini') &&
    !FOREIGN_CONFIGS.has(name) &&
    !isPantsName(name) &&
    !/^(desktop|php)\.ini$/i.test(name),
  migrate,
  verify,
  resolve(text, format) {
    if (format === 'toml') return { options: listOptions(readToml(text).values, []), diagnostics: [] };
    const source = sourceOf(text);
    return { options: listOptions(parseIni(source, readLines(source)), []), diagnostics: [] };
  },
  advise: () => [],
  keptIniNote: () =>
    note(
      'ini-kept',
      'the INI is kept, and your program reads it until its code is changed',
      `Run ${CODEMOD} (transforms/ini-calls.ts) on the code, and then add --delete-ini.`,
    ),
  // Renaming the file in code would hand TOML to the INI parser.
  reasonToKeepMention: (fileName) =>
    /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/.test(fileName)
      ? `code must change its parser too: run ${CODEMOD}`
      : undefined,
};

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
