import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** A migrated file's name in some text. */
export interface Mention {
  offset: number;
  name: string;
  /** The folders written before the name, with their last slash. */
  folders: string;
}

const LONGEST_PATH = 300;

export function mentionFinder(names: Iterable<string>): (text: string) => Mention[] {
  const choices = [...new Set(names)].sort((a, b) => b.length - a.length);
  const escaped = choices.map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  const pattern = new RegExp(escaped.join('|'), 'g');
  return (text) =>
    [...text.matchAll(pattern)]
      .filter(({ 0: name, index }) => isWholeName(text, index, index + name.length))
      .map(({ 0: name, index: offset }) => {
        const before = text.slice(Math.max(offset - LONGEST_PATH, 0), offset);
        const word = before.slice(before.search(/(?:\w+:\/\/)?[^\s"'`=,;:<>|([]*$/));
        return { offset, name, folders: /[\\/]$/.test(word) ? word.replaceAll('\\', '/') : '' };
      });
}

function isWholeName(text: string, start: number, end: number): boolean {
  return (
    !/(?:[\p{L}\d_.]|(?<!:)-)$/u.test(text.slice(Math.max(start - 2, 0), start)) &&
    !/^(?:[\p{L}\d_~*/-]|\.[\p{L}\d_*{$])/u.test(text.slice(end, end + 3))
  );
}

/** What is known of the files in one repository. Paths are absolute. */
export interface Repository {
  root: string;
  migrated: Set<string>;
  /** The names of migrated files that some file which was not migrated has too. */
  sharedNames: Set<string>;
}

/** Whether a mention in `file` means a migrated file, another file of that name, or one that is not known. */
export function targetOf(
  { name, folders }: Mention,
  file: string,
  repository: Repository,
): 'migrated' | 'other' | 'unknown' {
  if (/^\w+:\/\//.test(folders)) return 'other';
  const parts = `${folders}${name}`.split('/');
  // Under a variable, or under a root such as a container's, only the end of the path says anything.
  const lastUnknown = parts.findLastIndex(
    (part, index) => /[$%{})~*]/.test(part) || (index === 0 && part === ''),
  );
  const tails = lastUnknown < 0 ? [parts] : parts.slice(lastUnknown + 1).map((_, at, rest) => rest.slice(at));
  const absolute = folders.startsWith('/') ? resolve(folders, name) : '';
  if (absolute && existsSync(absolute)) return repository.migrated.has(absolute) ? 'migrated' : 'other';
  for (const tail of tails) {
    for (let folder = dirname(file); ; folder = dirname(folder)) {
      const candidate = join(folder, ...tail);
      if (repository.migrated.has(candidate)) return 'migrated';
      if (existsSync(candidate)) return 'other';
      if (folder === repository.root || folder === dirname(folder)) break;
    }
  }
  const isOnlyAName = lastUnknown >= 0 || folders === '' || folders === './';
  const isHere = (path: string): boolean => basename(path) === name && path.startsWith(repository.root);
  if (![...repository.migrated].some(isHere)) return 'other';
  return isOnlyAName && !repository.sharedNames.has(name) ? 'migrated' : 'unknown';
}
