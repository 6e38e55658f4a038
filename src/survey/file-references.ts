import { escapeRegExp } from '../words';

const NAME_STARTS_EARLIER = /(?:[\p{L}\d_.]|(?<!:)-)$/u;

const NAME_GOES_ON = /^(?:[\p{L}\d_~/-]|\*(?!\*)|\.[\p{L}\d_*{$%])/u;

/** A file's name, or a pattern for it, in some text. */
export interface FileReference {
  offset: number;
  name: string;
  /** The folders written before the name, with their last slash. */
  folders: string;
}

const LONGEST_PATH = 300;
/** A part of a path that is filled in at run time, and may hold spaces or quotes. */
export const INSERTION = String.raw`\$?\{\{[^{}\n]{0,80}\}\}|\$\([^()\n]{0,80}\)|\$\{[^{}\n]{0,80}\}`;
const INSERTIONS = new RegExp(INSERTION, 'g');
const LAST_WORD = /(?:\w+:\/\/)?[^\s"'`=,;:<>|([!]*$/;

/** Finds where any of `names` stands as a whole file name. */
export function nameFinder(names: Iterable<string>): (text: string) => FileReference[] {
  const choices = [...new Set(names)].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(choices.map(escapeRegExp).join('|') || '(?!)', 'g');
  return (text) =>
    [...text.matchAll(pattern)]
      .filter(({ 0: name, index }) => isWholeName(text, index, index + name.length))
      .map(({ 0: name, index }) => ({ offset: index, name, folders: foldersBefore(text, index) }));
}

/**
 * The index of a reference, and those of its neighbours with the same name in the same command, such as the two
 * ends of a copy.
 */
export function sameNameOnLine(references: FileReference[], index: number, text: string): number[] {
  const { name, offset } = references[index] as FileReference;
  return [index - 2, index - 1, index, index + 1, index + 2].filter((at) => {
    const other = references[at];
    return other?.name === name && !/[^\\\r]\r?\n/.test(text.substring(offset, other.offset));
  });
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
  // An escape such as `\n` is no part of a name, nor is the folder of a batch file.
  const before = text.slice(Math.max(start - 5, 0), start).replace(/(\\[nrt]|%~dp0)$/, ' ');
  return !NAME_STARTS_EARLIER.test(before) && !NAME_GOES_ON.test(text.slice(end, end + 3));
}
