import { parse } from 'ini';
import { refuse } from '../../diagnostics/diagnostic';
import type { Source } from '../../diagnostics/source';
import { byteOrderMarkOf } from '../../ini/lines';
import { LIMITS, refuseNesting } from '../../limits';
import type { IniLine } from './lines';

export type Table = Record<string, unknown>;

export function isTable(value: unknown): value is Table {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function childOf(table: unknown, key: string): unknown {
  return isTable(table) && Object.hasOwn(table, key) ? table[key] : undefined;
}

export function valueAt(root: Table, path: string[]): unknown {
  return path.reduce(childOf, root);
}

/** What the `ini` package makes of a text, without its byte-order mark. */
export function parseIni(source: Source, lines: IniLine[]): Table {
  for (const line of lines) assertShallow(line, source);
  try {
    return parse(source.text.slice(byteOrderMarkOf(source.text).length));
  } catch (thrown) {
    const suspect = lines.find(({ kind, value }) => kind === 'pair' && /^\W*null\b/.test(value ?? ''));
    refuse(
      'ini-syntax',
      `the ini package fails on this file: ${(thrown as Error).message}`,
      'Look for a section that has the name of an option.',
      suspect ? source.placeAt(suspect.offset) : { format: 'ini' },
    );
  }
}

/** Dotted sections nest, and so does the JSON that the package finds between single quotes. */
function assertShallow({ kind, name, value, offset }: IniLine, source: Source): void {
  if (kind === 'header' && name.split('.').length > LIMITS.nesting)
    refuseNesting('sections', source.placeAt(offset));
  for (const part of [name, value ?? '']) {
    if (!part.trimStart().startsWith("'")) continue;
    let depth = 0;
    for (const [bracket] of part.matchAll(/[[\]{}]/g)) {
      depth += bracket === '[' || bracket === '{' ? 1 : -1;
      if (depth > LIMITS.nesting) refuseNesting('brackets', source.placeAt(offset));
    }
  }
}

/** A text that is the same for two values only if they are deeply equal. */
export function canonical(value: unknown): string {
  if (Array.isArray(value)) {
    // A section can set properties on an array of the same name.
    const extras = Object.keys(value).slice(value.length);
    return `[${[...value.map(canonical), ...extras.map((key) => `${JSON.stringify(key)}: …`)].join(', ')}]`;
  }
  if (isTable(value)) {
    const entries = Object.keys(value)
      .sort()
      .map((key) => `${JSON.stringify(key)}: ${canonical(value[key])}`);
    return `{${entries.join(', ')}}`;
  }
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'bigint') return `${value}n`;
  return typeof value === 'string' ? JSON.stringify(value) : Object.is(value, -0) ? '-0' : String(value);
}
