import { escapeRegExp } from '../words';

/** A file's name, or a pattern for it, in some text. */
export interface Naming {
  offset: number;
  name: string;
  /** The folders written before the name, with their last slash. */
  folders: string;
}

const LONGEST_PATH = 300;
/** A part of a path that is filled in at run time, and may hold spaces or quotes. */
export const INSERTION = String.raw`\$?\{\{[^{}\n]{0,80}\}\}|\$\([^()\n]{0,80}\)|\$\{[^{}\n]{0,80}\}`;
const INSERTIONS = new RegExp(INSERTION, 'g');
const LAST_WORD = /(?:\w+:\/\/)?[^\s"'`=,;:<>|([]*$/;

/** Finds where any of `names` stands as a whole file name. */
export function nameFinder(names: Iterable<string>): (text: string) => Naming[] {
  const choices = [...new Set(names)].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(choices.map(escapeRegExp).join('|'), 'g');
  return (text) =>
    [...text.matchAll(pattern)]
      .filter(({ 0: name, index }) => isWholeName(text, index, index + name.length))
      .map(({ 0: name, index: offset }) => ({ offset, name, folders: foldersBefore(text, offset) }));
}

export function foldersBefore(text: string, offset: number): string {
  if (!/[\\/]/.test(text.charAt(offset - 1))) return '';
  const before = text
    .slice(Math.max(offset - LONGEST_PATH, 0), offset)
    .replace(INSERTIONS, (insertion) => `$${insertion.replace(/\W+/g, '_')}`)
    .replace(/(\$\w+)"(?=\/)/g, '$1');
  return (LAST_WORD.exec(before)?.[0] ?? '').replaceAll('\\', '/');
}

function isWholeName(text: string, start: number, end: number): boolean {
  return (
    !/(?:[\p{L}\d_.]|(?<!:)-)$/u.test(text.slice(Math.max(start - 2, 0), start)) &&
    !/^(?:[\p{L}\d_~/-]|\*(?!\*)|\.[\p{L}\d_*{$%])/u.test(text.slice(end, end + 3))
  );
}
