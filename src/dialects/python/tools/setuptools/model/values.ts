// The types of setuptools' values, shared by both formats, and the functions that parse them from setup.cfg.
import { strip } from '../../../../../python-syntax/whitespace';

/** A Python dict, as a list of pairs that keeps its order. */
export type Pairs<Item = Value> = [string, Item][];

export interface Files {
  file: string[];
  /** The classifiers in the files. They are stored because the two formats split such a file differently. */
  members?: string[];
}

export interface Search {
  where: string[];
  include: string[];
  exclude: string[];
  namespaces: boolean;
}

/** The unknown value that setup.py passes for a keyword. If it is empty at run time, `otherwise` is used. */
export interface FromScript {
  script: string;
  otherwise?: Value;
}

export type Value =
  string | boolean | string[] | Files | { attr: string } | Search | FromScript | [string, Value][];

/** A value, with the number of the line that sets it. */
export interface Given {
  value: Value;
  line?: number;
}

/** A package's settings, by the name that each key has in setup.cfg. */
export type Settings = Map<string, Given>;

const LINE_END = /\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]/;

export function splitLines(text: string): string[] {
  return text === '' ? [] : text.replace(/(\r\n|[\n\r])$/, '').split(LINE_END);
}

export function isFiles(value: Value | undefined): value is Files {
  return typeof value === 'object' && 'file' in value;
}

export function isSearch(value: Value | undefined): value is Search {
  return typeof value === 'object' && 'where' in value;
}

export function isFromScript(value: Value | undefined): value is FromScript {
  return typeof value === 'object' && 'script' in value;
}

export function isAttribute(value: Value | undefined): value is { attr: string } {
  return typeof value === 'object' && 'attr' in value;
}

/** Whether Python treats a value as true. Only such a value keeps a later source from setting the same key. */
export function isFilled(value: Value | undefined): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** Splits a text into its lines if it has several, and otherwise at the separator. */
export function parseList(text: string, separator = ','): string[] {
  return (text.includes('\n') ? splitLines(text) : text.split(separator)).map(strip).filter(Boolean);
}

/** Parses `a = b` pairs, or returns undefined if an `=` is missing. A repeated key takes its last value. */
export function parseDict(text: string): Pairs<string> | undefined {
  const pairs = parseList(text).map(parsePair);
  return pairs.every((it) => it !== undefined) ? [...new Map(pairs)] : undefined;
}

export function parsePair(member: string): [string, string] | undefined {
  const at = member.indexOf('=');
  return at < 0 ? undefined : [strip(member.slice(0, at)), strip(member.slice(at + 1))];
}

export function parseFiles(text: string): Files | undefined {
  return text.startsWith('file:') ? { file: text.slice(5).split(',').map(strip).filter(Boolean) } : undefined;
}

/** Splits a line into its requirement and the comment after it. */
export function splitComment(line: string): [code: string, comment: string] {
  const at = line.indexOf(' #');
  return at < 0 ? [line, ''] : [strip(line.slice(0, at)), line.slice(at + 1)];
}

export function parseRequirements(text: string): string[] {
  const requirements: string[] = [];
  for (const line of parseList(text, ';').filter((it) => !it.startsWith('#'))) {
    const [code] = splitComment(line);
    // A final backslash joins the next line. setuptools also drops the character before the backslash.
    const open = requirements.at(-1)?.endsWith('\\')
      ? strip((requirements.pop() as string).slice(0, -2))
      : '';
    requirements.push(open + code);
  }
  return requirements.filter((it) => !it.endsWith('\\'));
}

/** Normalises the spaces and quotes of a requirement, so that `a >= 1` and `a>=1` compare equal. */
export function plainRequirement(text: string): string {
  if (text.includes('@')) return text.trim();
  return text
    .trim()
    .replace(
      /"[^"]*"|'[^']*'|(?<!\s)\s*([<>=!~]=*|[,;[\]])\s*/g,
      (whole, mark?: string) => mark ?? `"${whole.slice(1, -1)}"`,
    );
}

/** Parses entry points that are given as INI text. A line before the first `[group]` gets the group name ''. */
export function parseEntryPoints(text: string): Pairs<string[]> {
  const groups: Pairs<string[]> = [];
  for (const line of splitLines(text).map(strip)) {
    if (line === '' || line.startsWith('#')) continue;
    if (/^\[.*\]$/.test(line)) groups.push([line.slice(1, -1), []]);
    else if (groups.length > 0) groups.at(-1)?.[1].push(line);
    else groups.push(['', [line]]);
  }
  return groups;
}

export function normalisePath(path: string): string {
  const parts = path.split('/').filter((part) => part !== '' && part !== '.');
  return (path.startsWith('/') ? '/' : '') + parts.join('/') || '.';
}
