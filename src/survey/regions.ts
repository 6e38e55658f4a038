import { firstIndexWhere } from '../binary-search';
import type { FileKind } from './file-kinds';

const END_OF_DEFINITION = /(\)|\bclass \w+|-> ?[^\n:]+):[ \t\r]*\n\s*[ru]?$/;

const SCRIPT_ELEMENT = /^[ \t]*<script\b[^]*?(?:<\/script>|$(?![^]))/gm;

/** A stretch of a file. `prose` is a comment, a docstring, or all of a page. */
export interface Region {
  kind: 'prose' | 'string' | 'code';
  start: number;
  end: number;
}

const QUOTED = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'`;
const TRIPLE = String.raw`"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)`;
const HASH = String.raw`(?<!\S)#.*`;
const SLASHES = String.raw`(?<!:)//.*|/\*[^]*?(?:\*/|$)`;

/** For each kind of file: its comments, and its strings. */
const SYNTAX: Partial<Record<FileKind, [string, string]>> = {
  python: ['#.*', `${TRIPLE}|${QUOTED}`],
  build: ['#.*', `${TRIPLE}|${QUOTED}`],
  curly: [SLASHES, `${TRIPLE}|${QUOTED}|\`[^\`]*\``],
  json: [SLASHES, QUOTED],
  markup: ['<!--[^]*?(?:-->|$)', QUOTED],
  settings: [String.raw`${HASH}|(?<=(?:^|\n)[ \t]{0,80});.*`, QUOTED],
  batch: [String.raw`(?<=(?:^|\n)[ \t@]{0,80})(?:[Rr][Ee][Mm]\s|::).*`, QUOTED],
  // In a file of no known kind, only a whole line is taken for a comment.
  unknown: [String.raw`(?<=(?:^|\n)[ \t]{0,80})#[ #].*`, QUOTED],
};

/** The comments and strings of a file, in order. This is no parser: in doubt, text counts as code. */
export function regionsOf(text: string, kind: FileKind): Region[] {
  if (kind === 'prose' || kind === 'history') return outsideScripts(text);
  const [comment, string] = SYNTAX[kind] ?? [HASH, QUOTED];
  const regions: Region[] = [];
  for (const match of text.matchAll(new RegExp(String.raw`(${comment})|(${string})|\\.`, 'g'))) {
    const [start, end] = [match.index, match.index + match[0].length];
    const last = regions.at(-1);
    if (match[1] === undefined) {
      const isDoc = (kind === 'python' || kind === 'build') && isDocstring(text, start, last);
      if (match[2]) regions.push({ kind: isDoc ? 'prose' : 'string', start, end });
    } else if (last?.kind === 'prose' && /^\r?\n[ \t]*$/.test(text.slice(last.end, start))) {
      last.end = end;
    } else {
      regions.push({ kind: 'prose', start, end });
    }
  }
  return regions;
}

/** All of a document is prose, except for `<script>` elements that start a line. */
function outsideScripts(text: string): Region[] {
  const regions: Region[] = [];
  let start = 0;
  for (const { 0: script, index } of text.includes('<script') ? text.matchAll(SCRIPT_ELEMENT) : []) {
    regions.push({ kind: 'prose', start, end: index });
    start = index + script.length;
  }
  return [...regions, { kind: 'prose', start, end: text.length }];
}

/** A triple-quoted string that opens a module, a class or a function. */
function isDocstring(text: string, start: number, last: Region | undefined): boolean {
  if (!text.startsWith('"""', start) && !text.startsWith("'''", start)) return false;
  const before = text.slice(last?.end ?? 0, start);
  const opensModule = before.trim() === '' && (!last || (last.kind === 'prose' && last.start === 0));
  return opensModule || END_OF_DEFINITION.test(before.slice(-300));
}

export function regionAt(regions: Region[], offset: number): Region {
  const index = firstIndexWhere(regions, ({ end }) => end > offset);
  const next = regions[index];
  if (next && next.start <= offset) return next;
  return { kind: 'code', start: regions[index - 1]?.end ?? 0, end: next?.start ?? Infinity };
}
