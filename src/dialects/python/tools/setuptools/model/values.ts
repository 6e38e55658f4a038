// The values that setuptools takes from either format, and how it makes them from a text of setup.cfg.
import { strip } from '../../../../../python-syntax/whitespace';

/** A dict, in its order. */
export type Pairs<Item = Value> = [string, Item][];

export interface Files {
  file: string[];
  /** For classifiers, which each format splits in its own way: the members that the files give. */
  members?: string[];
}

export interface Search {
  where: string[];
  include: string[];
  exclude: string[];
  namespaces: boolean;
}

/** Whatever setup.py passes for a keyword. If that turns out to be empty, setup.cfg's value counts. */
export interface FromScript {
  script: string;
  otherwise?: Value;
}

export type Value =
  string | boolean | string[] | Files | { attr: string } | Search | FromScript | [string, Value][];

/** A value with the line that gives it. */
export interface Given {
  value: Value;
  line?: number;
}

/** By the key's name in setup.cfg. */
export type Settings = Map<string, Given>;

const LINE_END = /\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]/;

export function linesIn(text: string): string[] {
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

/** Whether Python takes a value for true. Only such a value keeps a later source from setting its key. */
export function isFilled(value: Value | undefined): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** A text is split at its lines if it has several, and else at the separator. */
export function listOf(text: string, separator = ','): string[] {
  return (text.includes('\n') ? linesIn(text) : text.split(separator)).map(strip).filter(Boolean);
}

/** Absent if a member has no `=`. A repeated key keeps its first place and its last value. */
export function dictOf(text: string): Pairs<string> | undefined {
  const pairs = listOf(text).map(pairOf);
  return pairs.every((it) => it !== undefined) ? [...new Map(pairs)] : undefined;
}

export function pairOf(member: string): [string, string] | undefined {
  const at = member.indexOf('=');
  return at < 0 ? undefined : [strip(member.slice(0, at)), strip(member.slice(at + 1))];
}

export function filesOf(text: string): Files | undefined {
  return text.startsWith('file:') ? { file: text.slice(5).split(',').map(strip).filter(Boolean) } : undefined;
}

/** A requirement, and the comment after it. */
export function withoutComment(line: string): [code: string, comment: string] {
  const at = line.indexOf(' #');
  return at < 0 ? [line, ''] : [strip(line.slice(0, at)), line.slice(at + 1)];
}

export function requirementsOf(text: string): string[] {
  const requirements: string[] = [];
  for (const line of listOf(text, ';').filter((it) => !it.startsWith('#'))) {
    const [code] = withoutComment(line);
    // A backslash joins the next line, and takes the character before it along.
    const open = requirements.at(-1)?.endsWith('\\')
      ? strip((requirements.pop() as string).slice(0, -2))
      : '';
    requirements.push(open + code);
  }
  return requirements.filter((it) => !it.endsWith('\\'));
}

/** One spelling for the requirements that differ only in their spaces and quotes. */
export function plainRequirement(text: string): string {
  if (text.includes('@')) return text.trim();
  return text
    .trim()
    .replace(
      /"[^"]*"|'[^']*'|(?<!\s)\s*([<>=!~]=*|[,;[\]])\s*/g,
      (whole, mark?: string) => mark ?? `"${whole.slice(1, -1)}"`,
    );
}

/** Entry points as the text of an INI, which `[options]` may hold. A line outside a group gives an empty name. */
export function groupsIn(text: string): Pairs<string[]> {
  const groups: Pairs<string[]> = [];
  for (const line of linesIn(text)
    .map(strip)
    .filter((it) => it !== '' && !it.startsWith('#'))) {
    if (/^\[.*\]$/.test(line)) groups.push([line.slice(1, -1), []]);
    else if (groups.length > 0) groups.at(-1)?.[1].push(line);
    else groups.push(['', [line]]);
  }
  return groups;
}

export function plainPath(path: string): string {
  return (
    path
      .split('/')
      .filter((part) => part !== '' && part !== '.')
      .join('/')
      .replace(/^/, path.startsWith('/') ? '/' : '') || '.'
  );
}
