import { INSERTION, type Naming } from './names';
import type { Page } from './page';

/** A glob, a regular expression or a name that is put together at run time. */
export interface Pattern extends Naming {
  /** What it may match, with `*` for any text and `?` for any character. */
  globs: string[];
  /** A built name stands for one file, so it is no help that it could spell the TOML's name too. */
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
/** The last part of a path is no pattern without one of these characters, or a suffix on its own. */
const SIGN_OF_PATTERN = /[*?{}[\]$%\\|^"')]|(?<!\w)\./;
const PLACEHOLDERS = new RegExp(PLACEHOLDER, 'g');
/** In `$(wildcard *.ini)` the pattern is inside the insertion, which is then no part of a name. */
const OPENER_OF_CALL = /\$(?:\{\{|\()(?=[^)}]*\.ini\b)/g;

/** The patterns in a file that have `ini` in them, or that take their suffix from elsewhere in it. */
export function findPatterns(page: Page): Pattern[] {
  const { text } = page;
  const hasBareSuffix = /(?:=|\bin |["' ]\+ ?)["']?ini\b["']?(?![.(])/.test(text);
  const patterns = new Map<number, Pattern>();
  let searched = 0;
  for (const { index } of text.matchAll(hasBareSuffix ? /\bini\b|\.(?:[$%{]|["'] ?\+)/g : /\bini\b/g)) {
    if (index < searched) continue;
    const start = index - page.head(index).slice(-LONGEST_WORD).length;
    const around = text.slice(start, index) + page.tail(index).slice(0, LONGEST_WORD);
    if (!SIGN_OF_PATTERN.test(around.slice(around.lastIndexOf('/', index - start) + 1))) continue;
    const window = around.replace(OPENER_OF_CALL, (opener) => ' '.repeat(opener.length));
    const word = [...window.matchAll(WORD)].find((it) => it.index + it[0].length > index - start);
    if (!word) continue;
    searched = start + word.index + word[0].length;
    const pattern = patternOf(word[0], start + word.index, page);
    if (pattern) patterns.set(pattern.offset, pattern);
  }
  return [...patterns.values()];
}

function patternOf(word: string, offset: number, page: Page): Pattern | undefined {
  const name = word.replace(/^"|"$|(?<=ini)[.?]+$/g, '');
  const next = page.tail(offset + word.length);
  let glob = name.replace(PLACEHOLDERS, (all) => (all === '"' ? '' : '\0'));
  // A suffix on its own is added to a name, or tested for; outside a string it is a property.
  if (glob.startsWith('.')) {
    if (page.regionAt(offset + word.length - 1).kind !== 'string' && !/^(shell|make)$/.test(page.kind))
      return undefined;
    if (/\s$/.test(page.head(offset)) && page.regionAt(offset).kind === 'string') return undefined;
    glob = `\0${glob}`;
  }
  if (glob.endsWith('.') && /^["'] ?\+/.test(next)) glob += '\0';
  // With nothing but dots spelled out, it could be any file.
  if (!/[a-z]/i.test(glob)) return undefined;
  const isBuilt = glob.includes('\0');
  const isRegExp = /\\[.wdS]|\[\.\]|\||\$$|^\^/.test(glob);
  if (!isBuilt && !isRegExp && !/[*?{[]/.test(glob)) return undefined;
  const globs = expand(isRegExp ? globOfRegExp(glob) : glob.replace(/\[[^\]]*\]/g, '?'));
  const start = offset + word.indexOf(name);
  return { offset: start, name, folders: '', globs: globs.map((it) => it.replaceAll('\0', '*')), isBuilt };
}

/** Errs towards matching more. The expression is never run. */
function globOfRegExp(source: string): string {
  const glob = source
    .replace(/\((?:\?:)?([^()]*)\)(\??)/g, (_, choices: string, optional: string) => {
      return `{${choices.replaceAll('|', ',')}${optional && ','}}`;
    })
    .replace(/(?:(?<!\\)\.|\\[wdS]|\[[^\]]*\])[*+]\??/g, '*')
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

export function matches({ globs }: Pattern, name: string): boolean {
  return globs.some((glob) => matchesGlob(glob, name));
}

/** Goes back only to the last `*`, so no pattern makes it slow. */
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
