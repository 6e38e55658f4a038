import { type FileReference, INSERTION } from './file-references';
import type { SourceFile } from './source-file';

const SIGN_OF_REGEXP = /\\[.wdS]|\[\.\]|\||\$$|^\^/;

const REPEATED_CLASS = /(?:(?<!\\)\.|\\[wdS]|\[[^\]]*\])[*+]\??/g;

const INI_OR_BUILT_SUFFIX = /\bini\b|\.(?:[$%{]|["'] ?\+)/g;

/** These two look behind for what comes before `ini`, since a pattern that starts with letters is found faster. */
const INI_WORD = /ini\b(?<!\wini)/g;
const BARE_SUFFIX = /ini\b(?<=(?:=|\bin |["' ]\+ ?)["']?ini)["']?(?![.(])/;

/** A glob, a regular expression or a name that is put together at run time. */
export interface FilePattern extends FileReference {
  /** The names that the pattern may match, as globs with `*` for any text and `?` for any character. */
  globs: string[];
  /**
   * Whether the name is put together at run time. It then means one file, even if it could also spell the TOML's
   * name.
   */
  isBuilt: boolean;
}

const LONGEST_WORD = 200;
const MOST_GLOBS = 64;
const GROUP = String.raw`\{[^{}\s"']{0,80}\}|\((?:\?:)?[\w.*+\\|-]{0,80}\|[\w.*+\\|-]{0,80}\)\??|\[(?![^\]]*ini)[^\]\s"']{1,20}\]`;
const PLACEHOLDER = String.raw`${INSERTION}|\$\w+|#?\{[\w.:!]*\}|%\(\w+\)s|%\w+%|%[sd]|["'] ?(?:\+|\.\.?|<>) ?[^"'\n]{1,60}? ?(?:\+|\.\.?|<>) ?["']|"(?=\$)|(?<=\$\w{1,40}|\})"`;
/** A run of characters that could be the last part of a path. */
const WORD = new RegExp(
  String.raw`(?:${PLACEHOLDER}|${GROUP}|\([.\w\\*+-]{1,20}\)\??|\\[.wdS]|[\w\xc0-\u1fff\u3040-\ud7ff.*?+^$%-])+`,
  'g',
);
/** A file name can be a pattern only if it has one of these characters, or starts with its suffix. */
const SIGN_OF_PATTERN = /[*?{}[\]$%\\|^"')]|(?<!\w)\./;
const PLACEHOLDERS = new RegExp(PLACEHOLDER, 'g');
/** In `$(wildcard *.ini)` the pattern is inside the insertion, which is then no part of a name. */
const OPENER_OF_CALL = /\$(?:\{\{|\()(?=[^)}]*\.ini\b)/g;

/** The patterns in a file that have `ini` in them, or that take their suffix from elsewhere in it. */
export function findPatterns(source: SourceFile): FilePattern[] {
  const { text } = source;
  const hasBareSuffix = BARE_SUFFIX.test(text);
  const patterns = new Map<number, FilePattern>();
  let searched = 0;
  for (const { index } of text.matchAll(hasBareSuffix ? INI_OR_BUILT_SUFFIX : INI_WORD)) {
    if (index < searched) continue;
    const start = index - source.head(index).slice(-LONGEST_WORD).length;
    const around = text.slice(start, index) + source.tail(index).slice(0, LONGEST_WORD);
    if (!SIGN_OF_PATTERN.test(around.slice(around.lastIndexOf('/', index - start) + 1))) continue;
    const window = around.replace(OPENER_OF_CALL, (opener) => ' '.repeat(opener.length));
    const word = [...window.matchAll(WORD)].find((it) => it.index + it[0].length > index - start);
    if (!word) continue;
    searched = start + word.index + word[0].length;
    const pattern = patternOf(word[0], start + word.index, source);
    if (pattern) patterns.set(pattern.offset, pattern);
  }
  return [...patterns.values()];
}

function patternOf(word: string, offset: number, source: SourceFile): FilePattern | undefined {
  const name = word.replace(/^"|"$|(?<=ini)[.?]+$/g, '');
  const next = source.tail(offset + word.length);
  let glob = name.replace(PLACEHOLDERS, (all) => (all === '"' ? '' : '\0'));
  // In a string, a bare `.ini` is added to a name or tested for. In code it is just a property.
  if (glob.startsWith('.')) {
    if (source.regionAt(offset + word.length - 1).kind !== 'string' && !/^(shell|make)$/.test(source.kind))
      return undefined;
    if (/\s$/.test(source.head(offset)) && source.regionAt(offset).kind === 'string') return undefined;
    glob = `\0${glob}`;
  }
  if (glob.endsWith('.') && /^["'] ?\+/.test(next)) glob += '\0';
  // A pattern without letters could match any file, so it says nothing about the INI.
  if (!/[a-z]/i.test(glob)) return undefined;
  const isBuilt = glob.includes('\0');
  const isRegExp = SIGN_OF_REGEXP.test(glob);
  if (!isBuilt && !isRegExp && !/[*?{[]/.test(glob)) return undefined;
  const globs = expand(isRegExp ? globOfRegExp(glob) : glob.replace(/\[[^\]]*\]/g, '?'));
  const start = offset + word.indexOf(name);
  return { offset: start, name, folders: '', globs: globs.map((it) => it.replaceAll('\0', '*')), isBuilt };
}

/** A glob that matches at least what the regular expression does. The user's expression is never run. */
function globOfRegExp(source: string): string {
  const glob = source
    .replace(/\((?:\?:)?([^()]*)\)(\??)/g, (_, choices: string, optional: string) => {
      return `{${choices.replaceAll('|', ',')}${optional && ','}}`;
    })
    .replace(REPEATED_CLASS, '*')
    .replace(/\\\.|\[\.\]/g, '.')
    .replace(/\\[wdS]|\[[^\]]*\]/g, '?');
  return `${source.startsWith('^') ? '' : '*'}${glob.replace(/^\^|\$$/g, '')}`;
}

function expand(glob: string): string[] {
  const globs = [glob];
  for (let at = 0; at < globs.length && globs.length < MOST_GLOBS;) {
    const [, head = '', choices, tail = ''] = /^(.*?)\{([^{}]*)\}(.*)$/s.exec(globs[at] as string) ?? [];
    if (choices === undefined) at++;
    else globs.splice(at, 1, ...choices.split(',').map((choice) => head + choice + tail));
  }
  return globs;
}

export function patternMatches({ globs }: FilePattern, name: string): boolean {
  return globs.some((glob) => matchesGlob(glob, name));
}

/** Matches in linear time for each `*`, so that no pattern from a user's file can make it slow. */
function matchesGlob(glob: string, name: string): boolean {
  let [inGlob, inName, star, resume] = [0, 0, -1, 0];
  while (inName < name.length) {
    if (glob[inGlob] === '*') [star, resume] = [inGlob++, inName];
    else if (glob[inGlob] === '?' || glob[inGlob] === name[inName])
      [inGlob, inName] = [inGlob + 1, inName + 1];
    else if (star >= 0) [inGlob, inName] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(glob.slice(inGlob));
}
