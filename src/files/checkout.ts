import { accessSync, constants, existsSync, lstatSync, readdirSync, readlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { firstIndexWhere } from '../binary-search';
import { addTo } from '../groups';
import { memoize } from '../memoize';
import { unlessThrown } from '../unless-thrown';
import { errorCodeOf } from './disk-errors';
import {
  GitFailure,
  type GitSearch,
  hasGitFolder,
  type IgnoreRule,
  ignoreRulesOf,
  readFromIndex,
} from './git';
import { foldersUpTo, isWithin, nameFrom } from './paths';
import { isTemporaryFile } from './temporary-files';
import { type TextFile, textFileOf } from './text-file';

/**
 * Folders of dependencies and of tools' state. They are skipped by name, because outside git no ignore file is
 * read.
 */
const SKIPPED_FOLDERS = new Set([
  '.git',
  '.hg',
  '.svn',
  'node_modules',
  '.pants.d',
  'site-packages',
  '.tox',
  '.mypy_cache',
]);
const LARGEST_TEXT_FILE = 16 * 1024 * 1024;

export interface CheckoutOptions {
  git: GitSearch;
  isExcluded(path: string): boolean;
  readAtMost(path: string, most: number): Buffer | undefined;
  /** Called for each file or folder that could not be searched as it should be. */
  onSkipped(path: string, cause: string): void;
}

/** A git checkout, or a folder outside all checkouts, listed once. Links to folders are not followed. */
export class Checkout {
  readonly isInGit: boolean;
  /**
   * The files, links and nested checkouts that git does not ignore. Each is relative to `folder`, with `/` between
   * the parts.
   */
  readonly files: string[] = [];
  readonly links: string[] = [];
  readonly nested: string[] = [];
  /** For each tracked file, whether git can search its content on the disk. */
  private readonly tracked = new Map<string, boolean>();
  /** The tracked files that a sparse checkout leaves off the disk. */
  private readonly onlyInIndex = new Set<string>();
  private readonly unreadable = new Set<string>();
  private readonly searches = new Map<string, TextFile[]>();
  private readonly byFolderAbove = memoize((files: TextFile[]) => {
    const groups = new Map<string, TextFile[]>();
    for (const file of files)
      for (const folder of foldersUpTo(dirname(file.path))) addTo(groups, folder, file);
    return groups;
  });
  private sortedFiles: string[] | undefined;

  /** Outside git, the listing stops after `mostFiles` files. */
  constructor(
    /** Absolute. */
    readonly folder: string,
    mostFiles: number,
    readonly options: CheckoutOptions,
  ) {
    this.isInGit = hasGitFolder(folder);
    const records = this.isInGit ? options.git.list(folder) : undefined;
    if (records instanceof GitFailure) {
      options.onSkipped(
        folder,
        `git could not list this folder, so files that it ignores were searched too: ${records.cause}`,
      );
    } else if (records) {
      for (const record of records) this.addRecord(record);
      return;
    }
    this.walk('', mostFiles);
    if (this.files.length >= mostFiles) {
      options.onSkipped(
        folder,
        `this is no git checkout, and only its first ${mostFiles} files were searched`,
      );
    }
  }

  /** The text files that match one of `patterns`, which JavaScript and PCRE must read alike. */
  search(patterns: string[]): TextFile[] {
    const anyPattern = patterns.join('|');
    let found = this.searches.get(anyPattern);
    if (!found) {
      const onDisk = this.grep(patterns, this.tracked.size, 'disk');
      const inIndex = this.grep(patterns, this.onlyInIndex.size, 'index');
      const pattern = new RegExp(anyPattern);
      found = [];
      for (const name of this.files) {
        const isInIndex = this.onlyInIndex.has(name);
        const hits = isInIndex ? inIndex : this.tracked.get(name) ? onDisk : undefined;
        if (hits && !hits.has(name)) continue;
        const file = isInIndex ? this.readFromIndex(name, 'sparse') : this.readListed(name);
        if (file && pattern.test(file.text)) found.push(file);
      }
      this.searches.set(anyPattern, found);
    }
    return found;
  }

  /** Those of them that are in a folder, at any depth. Many folders cost little more than one. */
  searchIn(folder: string, patterns: string[]): TextFile[] {
    return this.byFolderAbove(this.search(patterns)).get(folder) ?? [];
  }

  /** The members of `files` that are in a folder, at any depth. */
  filesIn(folder: string): string[] {
    const name = this.nameOf(folder);
    if (name === '' || isWithin(this.folder, folder)) return this.files;
    const sorted = (this.sortedFiles ??= this.files.toSorted());
    const firstFrom = (start: string): number => firstIndexWhere(sorted, (it) => it >= start);
    // `0` is the character after `/`.
    return sorted.slice(firstFrom(`${name}/`), firstFrom(`${name}0`));
  }

  /** The ignore rule for each of `names` that has one. Git applies none to a tracked file. */
  ignoreRulesOf(names: string[]): Map<string, IgnoreRule> | GitFailure {
    const untracked = names.filter((name) => !this.tracked.has(name));
    return this.isInGit && untracked.length > 0 ? ignoreRulesOf(this.folder, untracked) : new Map();
  }

  /** An absolute path as git spells it: from the top, with `/` between the parts. */
  nameOf(path: string): string {
    return nameFrom(this.folder, path);
  }

  /** Git goes on listing a deleted file until that is staged. */
  has(name: string): boolean {
    return this.onlyInIndex.has(name) || existsSync(join(this.folder, name));
  }

  /** The target of one of `links`, as the link spells it. */
  targetOf(link: string): string | undefined {
    if (this.onlyInIndex.has(link)) return this.readFromIndex(link, 'sparse')?.text;
    return this.has(link) && this.isLink(link) ? readlinkSync(join(this.folder, link)) : undefined;
  }

  /**
   * The names of the files that match. If git cannot search, there is no answer, and the caller reads every
   * file.
   */
  private grep(patterns: string[], candidates: number, where: 'disk' | 'index'): Set<string> | undefined {
    if (candidates === 0) return new Set();
    const hits = this.options.git.grep(this.folder, patterns, where);
    if (hits instanceof GitFailure) return undefined;
    const missed = hits.isComplete ? [] : [...this.tracked.keys()].filter((name) => !this.isReadable(name));
    return new Set([...hits.names, ...missed]);
  }

  private isReadable(name: string): boolean {
    try {
      accessSync(join(this.folder, name), constants.R_OK);
      return true;
    } catch {
      return false;
    }
  }

  /** For a tracked file that cannot be read, git's copy is the best guess at what it holds. */
  private readListed(name: string): TextFile | undefined {
    const path = join(this.folder, name);
    const file = isTemporaryFile(name) ? undefined : this.read(path);
    return this.unreadable.has(path) && this.tracked.has(name)
      ? this.readFromIndex(name, 'unreadable')
      : file;
  }

  private readFromIndex(name: string, fromIndex: TextFile['fromIndex']): TextFile | undefined {
    const path = join(this.folder, name);
    if (this.options.isExcluded(path)) return undefined;
    const bytes = readFromIndex(this.folder, name);
    if (bytes instanceof GitFailure) {
      const cause = `the file is outside the sparse checkout, and was not searched: ${bytes.cause}`;
      if (fromIndex === 'sparse') this.options.onSkipped(path, cause);
      return undefined;
    }
    const file = textFileOf(path, bytes);
    return file && { ...file, fromIndex };
  }

  /** Nothing for a file that is excluded, missing, binary or too large. */
  read(path: string): TextFile | undefined {
    if (this.options.isExcluded(path)) return undefined;
    try {
      const entry = lstatSync(path, { throwIfNoEntry: false });
      const bytes =
        entry?.isFile() &&
        entry.size <= LARGEST_TEXT_FILE &&
        this.options.readAtMost(path, LARGEST_TEXT_FILE);
      return bytes ? textFileOf(path, bytes) : undefined;
    } catch (thrown) {
      const code = errorCodeOf(thrown);
      if (code === undefined) throw thrown;
      if (code !== 'ENOENT' && code !== 'ENOTDIR') {
        this.unreadable.add(path);
        this.options.onSkipped(path, `the file cannot be read (${code}), so it was not searched`);
      }
      return undefined;
    }
  }

  private addRecord(record: string): void {
    const isTracked = record[0] !== '?';
    const name = record.slice(isTracked ? record.indexOf('\t') + 1 : 2);
    // A file with a merge conflict is listed once for each side.
    if (name === this.files.at(-1) || isInNodeModules(name)) return;
    if (record.startsWith('160000', 2) && isTracked) {
      if (hasGitFolder(join(this.folder, name))) this.nested.push(name);
    } else if (name.endsWith('/')) {
      this.nested.push(name.slice(0, -1));
    } else {
      this.files.push(name);
      const isLink = isTracked ? record.startsWith('120000', 2) : this.isLink(name);
      if ((record[0] === 'S' || record[0] === 's') && !existsSync(join(this.folder, name)))
        this.onlyInIndex.add(name);
      if (isLink) this.links.push(name);
      // `git grep` reads the file on disk only where its tag is H. We read any other file ourselves.
      if (isTracked) this.tracked.set(name, record[0] === 'H' && !isLink);
    }
  }

  private isLink(name: string): boolean {
    return unlessThrown(() => lstatSync(join(this.folder, name)))?.isSymbolicLink() ?? false;
  }

  private walk(prefix: string, mostFiles: number): void {
    const folder = join(this.folder, prefix);
    let entries;
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch (thrown) {
      const cause = `the folder cannot be read (${errorCodeOf(thrown)}), so it was not searched`;
      return this.options.onSkipped(folder, cause);
    }
    for (const entry of entries) {
      if (this.files.length >= mostFiles) return;
      if (SKIPPED_FOLDERS.has(entry.name)) continue;
      const name = prefix + entry.name;
      if (entry.isSymbolicLink()) this.links.push(name);
      if (!entry.isDirectory()) this.files.push(name);
      else if (hasGitFolder(join(folder, entry.name))) this.nested.push(name);
      else if (!this.options.isExcluded(join(folder, entry.name))) this.walk(`${name}/`, mostFiles);
    }
  }
}

function isInNodeModules(name: string): boolean {
  return name.startsWith('node_modules/') || name.includes('/node_modules/');
}
