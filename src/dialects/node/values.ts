import { parse } from 'ini';
import { refuse } from '../../diagnostics/diagnostic';
import type { Source } from '../../diagnostics/source';
import { byteOrderMarkOf } from '../../ini/lines';
import { LIMITS, refuseNesting } from '../../limits';
import { unlessThrown } from '../../unless-thrown';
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

/** Parses a text with the `ini` package, after taking off its byte-order mark. */
export function parseIni(source: Source, lines: IniLine[]): Table {
  for (const line of lines) assertShallow(line, source);
  const values = parseIfSound(source.text);
  if (values) return values;
  // A binary search finds a line at which the package's result goes wrong.
  const contents = lines.map(({ content }) => content);
  let [sound, broken] = [0, lines.length];
  while (broken - sound > 1) {
    const middle = (sound + broken) >> 1;
    if (parseIfSound(contents.slice(0, middle).join('\n'))) sound = middle;
    else broken = middle;
  }
  refuse(
    'scope-conflict',
    'a section has the name of an option here, and the ini package makes nothing sound of the two',
    'Rename one of them.',
    source.placeAt(lines[sound]?.offset ?? 0),
  );
}

/** The path of every table that the `ini` package makes of a text, the top one too. */
export function tablePathsOf(text: string): string[][] {
  const pathsIn = (value: unknown, path: string[]): string[][] =>
    isTable(value)
      ? [path, ...Object.entries(value).flatMap(([key, item]) => pathsIn(item, [...path, key]))]
      : [];
  return pathsIn(parseOrNothing(text) ?? {}, []);
}

function parseOrNothing(text: string): Table | undefined {
  return unlessThrown(() => parse(text.slice(byteOrderMarkOf(text).length)));
}

function parseIfSound(text: string): Table | undefined {
  const values = parseOrNothing(text);
  return hasTamperedArray(values) ? undefined : values;
}

/** A section named like an array sets properties on that array, even its length. */
function hasTamperedArray(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const keys = Object.keys(value);
  const isTampered =
    Array.isArray(value) && (keys.length !== value.length || keys.some((key, at) => key !== String(at)));
  return isTampered || Object.values(value).some(hasTamperedArray);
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
  if (Array.isArray(value)) return `[${value.map(canonical).join(', ')}]`;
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
