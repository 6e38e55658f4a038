import { basename, dirname, join } from 'node:path';
import { Source } from '../diagnostics/source';
import { unlessThrown } from '../unless-thrown';
import { Checkout } from './checkout';
import { treeMatcher } from './exclusion';
import { nameFrom } from './paths';
import { namesIn, parseJson, statIfAny } from './read';
import { textFileOf, type TextFile } from './text-file';

/** An entry of a list that keeps files out of a package or an image. */
export interface ListEntry {
  file: TextFile;
  line: number;
  /** The pattern as it is written, with its `!`. */
  pattern: string;
  /** The offset just past the entry, where a new entry would go. */
  end: number;
  leavesOut: boolean;
  matches(path: string): boolean;
}

/** Of the entries that match a path, the last decides. */
export interface FileList {
  /** The program that reads the list, as a message names it. */
  tool: string;
  /** The folder that the patterns are relative to. */
  folder: string;
  /** `files` in package.json names what is kept. An ignore file names what is left out. */
  syntax: 'files' | 'ignore';
  entries: ListEntry[];
}

const LARGEST_LIST = 4 * 1024 * 1024;
const DOCKER_IGNORE = /\.(docker|container)ignore$/;
const TOOLS: [RegExp, string][] = [
  [/^\.(npm|yarn)ignore$/, 'npm'],
  [DOCKER_IGNORE, 'Docker'],
  [
    /^\.(gcloud|vercel|now|helm|slug|eb|cf|vscode|func|forge|pub|artifact|assets|terraform)ignore$/,
    'the upload',
  ],
];
const FILES_FIELD = /("files"\s*:\s*\[)((?:\s*"(?:[^"\\]|\\.)*"\s*,?)*)\s*\]/g;

export function isPackageIgnoreFile(name: string): boolean {
  return TOOLS.some(([pattern]) => pattern.test(name));
}

/**
 * The lists of included or ignored files in one folder. Git's own lists are not among them, because git is asked
 * about those.
 */
export function fileListsIn(folder: string, checkout: Checkout): FileList[] {
  return namesIn(folder).flatMap((name): FileList | [] => {
    const tool = name === 'package.json' ? 'npm' : TOOLS.find(([pattern]) => pattern.test(name))?.[1];
    const file = tool && readList(join(folder, name), checkout);
    if (!file) return [];
    return name === 'package.json'
      ? { tool, folder, syntax: 'files', entries: filesEntriesOf(file) }
      : { tool, folder, syntax: 'ignore', entries: ignoreEntriesOf(file) };
  });
}

function readList(path: string, checkout: Checkout): TextFile | undefined {
  // The survey reports a file that cannot be read.
  const bytes =
    statIfAny(path)?.isFile() && unlessThrown(() => checkout.options.readAtMost(path, LARGEST_LIST));
  return bytes ? textFileOf(path, bytes) : undefined;
}

function ignoreEntriesOf(file: TextFile): ListEntry[] {
  const source = new Source(file.text, 'ini');
  return [...file.text.matchAll(/^.+/gm)].flatMap(({ 0: text, index }) => {
    const pattern = text.trim();
    if (pattern === '' || pattern[0] === '#') return [];
    // Docker matches every pattern from the top folder. The other programs do so only if the pattern has a slash.
    const matches = matcherOf(pattern, file, DOCKER_IGNORE.test(basename(file.path)));
    return {
      file,
      line: source.lineAt(index),
      pattern,
      end: index + text.length,
      leavesOut: pattern[0] !== '!',
      matches,
    };
  });
}

/** `JSON.parse` says what the field holds, and the pattern finds where each entry stands. */
function filesEntriesOf(file: TextFile): ListEntry[] {
  const files = unlessThrown(() => (parseJson(file.text) as { files?: unknown }).files);
  const source = new Source(file.text, 'ini');
  for (const { 1: opener = '', 2: body = '', index } of Array.isArray(files)
    ? file.text.matchAll(FILES_FIELD)
    : []) {
    if (JSON.stringify(JSON.parse(`[${body}]`)) !== JSON.stringify(files)) continue;
    const start = index + opener.length;
    const entries = [...body.matchAll(/"(?:[^"\\]|\\.)*"/g)].map(({ 0: text, index: at }): ListEntry => {
      const pattern = JSON.parse(text) as string;
      const isExclusion = pattern[0] === '!';
      const place = { line: source.lineAt(start + at), end: start + at + text.length };
      return {
        file,
        ...place,
        pattern,
        leavesOut: isExclusion,
        matches: matcherOf(pattern, file, !isExclusion),
      };
    });
    const allElse = {
      file,
      line: source.lineAt(start),
      pattern: '"files"',
      end: start,
      leavesOut: true,
      matches: () => true,
    };
    return [allElse, ...entries];
  }
  return [];
}

/** A pattern for a folder stands for all that is in it. */
function matcherOf(pattern: string, file: TextFile, isAnchored: boolean): ListEntry['matches'] {
  const bare = pattern.replace(/^!/, '').replace(/(?<=.)\/+$/, '');
  const glob = isAnchored || bare.includes('/') ? bare.replace(/^\.?\/|^\.$/, '') || '**' : `**/${bare}`;
  return (path) => treeMatcher([glob])(nameFrom(dirname(file.path), path));
}
