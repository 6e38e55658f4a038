import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { foldersUpTo, isWithin } from '../files/terrain';
import { escapeRegExp } from '../words';
import type { Naming } from './names';
import type { Page } from './page';

/** The files that a naming may mean. Paths are absolute. */
export interface Location {
  paths: string[];
  /** Whether its path leads out of the repository, or to no file in it. */
  isElsewhere: boolean;
  /** The same, or nothing shows where its path starts. */
  mayBeOutside: boolean;
}

const UNKNOWN_PART = /[$%{})~*]/;
/** A variable that stands for the checkout, or for the script's own folder. */
const ROOTED =
  /root|workspace|(build|project|script|source|src|base|repo|cur|top)_?(dir|path)|repo|checkout|pwd|cwd|here|dirname|toplevel|^\W*_?dir_?$/i;
const OUTSIDE =
  /^(~|\$_?(HOME|XDG\w+|TMP\w*|TEMP\w*|\d)_?\/|%\(homedir\)s|\/(etc|home|root|tmp|var|run|mnt|secrets|Users)\/)/;

/** A root or a source folder, but not that of the checkout. */
const OTHER_ROOT =
  /chroot|sysroot|rootfs|doc(ument)?_?root|install|deploy|remote|target|dest|host|server|www|go_?root/i;
const LEAVES_CHECKOUT = /\b(?:cd|pushd) +["']?(?:\/|~|\$\{?HOME\b|\$\(mktemp)/;
const SCRIPT_KINDS = /^(shell|make|yaml)$/;

/** Whether some folders are known to start in the checkout. */
export function isRooted(folders: string, page: Page): boolean {
  const isRoot = (part: string): boolean => {
    const variable = /^\$_?(\w+?)_?$/.exec(part)?.[1];
    const isSetToOutside =
      variable && new RegExp(`\\b${variable} ?[:?]?=[ "']*(/|~|\\$\\{?HOME\\b)`).test(page.text);
    return ROOTED.test(part) && !OTHER_ROOT.test(part) && variable !== 'dir' && !isSetToOutside;
  };
  return (
    !folders.startsWith('/') && folders.split('/').every((part) => !UNKNOWN_PART.test(part) || isRoot(part))
  );
}

/** Whether a path is one of the places where a system keeps its own configs. */
export function isSystemPath(path: string): boolean {
  return OUTSIDE.test(path) || /^\/(usr|opt|srv)\/(local\/)?(etc|lib|share)\//.test(path);
}

/** `namesakes` are all the files of that name in the area, and those that are about to be there. */
export function locate(naming: Naming, page: Page, namesakes: string[]): Location {
  const { paths, isElsewhere } = findFiles(naming, page, namesakes);
  const { folders, offset } = naming;
  if (isElsewhere || page.regionAt(offset).kind === 'prose')
    return { paths, isElsewhere, mayBeOutside: isElsewhere };
  // An absolute path in a Dockerfile is in the image that it builds. In a list such as CODEOWNERS, / is the top.
  const isKnownStart = folders.startsWith('/')
    ? page.isDockerfile ||
      page.kind === 'list' ||
      folders.startsWith('//') ||
      isWithin(resolve(folders), page.top)
    : isRooted(folders, page);
  const hasLeft =
    !UNKNOWN_PART.test(folders) &&
    SCRIPT_KINDS.test(page.kind) &&
    !page.isDockerfile &&
    LEAVES_CHECKOUT.test(page.before(offset));
  return { paths, isElsewhere, mayBeOutside: !isKnownStart || hasLeft };
}

function findFiles(naming: Naming, page: Page, namesakes: string[]): Omit<Location, 'mayBeOutside'> {
  const { name } = naming;
  const folders = naming.folders.replace(/^file:\/\//, '');
  if (/^\w+:\/\//.test(folders)) return { paths: [], isElsewhere: true };
  const absolute = folders.startsWith('/') && !folders.startsWith('//') ? resolve(folders, name) : '';
  if (absolute && existsSync(absolute)) return { paths: [absolute], isElsewhere: false };

  const parts = `${folders}${name}`.split('/');
  // Under a variable, or under a root such as a container's, only the end of the path says anything.
  const lastUnknown = parts.findLastIndex((part, at) => UNKNOWN_PART.test(part) || (at === 0 && part === ''));
  const known = parts.slice(lastUnknown + 1);
  const tails = lastUnknown < 0 ? [parts] : known.map((_, at) => known.slice(at));
  const nearest = nearestFile(tails, page, namesakes);
  const ending = sep + join(...known.filter((part) => part !== '..'));
  const alike = namesakes.filter((path) => path.endsWith(ending));
  const isElsewhere = OUTSIDE.test(folders);
  if (!nearest && alike.length > 0) return { paths: alike, isElsewhere };
  if (!nearest && lastUnknown >= 0) return { paths: namesakes, isElsewhere };
  if (!nearest) return { paths: originalsOf(ending, naming, page, namesakes), isElsewhere: true };

  const mayBeBelow = (path: string): boolean =>
    isWithin(path, nearest.slice(0, -ending.length) || sep) &&
    ((lastUnknown >= 0 && !absolute && !isRooted(folders, page)) ||
      entersFolder(page, naming, path.slice(0, -ending.length)));
  return { paths: [nearest, ...alike.filter((path) => path !== nearest && mayBeBelow(path))], isElsewhere };
}

/** A path to no file may lead to a copy, of the file or of the repository, as in a CI job or a patch. */
function originalsOf(ending: string, { offset }: Naming, page: Page, namesakes: string[]): string[] {
  if (page.regionAt(offset).kind === 'prose') return [];
  const inCopiedTree = namesakes.filter((path) => ending.endsWith(sep + relative(page.top, path)));
  return inCopiedTree.length > 0 ? inCopiedTree : namesakes;
}

function nearestFile(tails: string[][], page: Page, namesakes: string[]): string | undefined {
  const bases = foldersUpTo(dirname(page.file.path), page.top);
  for (const tail of tails) {
    for (const base of bases) {
      const path = join(base, ...tail);
      if (namesakes.includes(path) || existsSync(path)) return path;
    }
  }
  return undefined;
}

/** Whether the file changes to a folder, or joins its name to this one's. */
function entersFolder(page: Page, { offset }: Naming, folder: string): boolean {
  const name = `(?<![\\w.-])${escapeRegExp(basename(folder))}(?![\\w.-])`;
  const entry = `\\b(cd|pushd|chdir|cwd|WORKDIR|working[-_]directory)\\b[^\\n;&]{0,100}(${name}|[ "]\\$\\{?[a-z]\\w*\\}?"?(\\s|;|$))`;
  return new RegExp(`${name}["'], ?["']$`).test(page.head(offset)) || new RegExp(entry).test(page.text);
}

/** Whether the folders before a pattern lead to a file. In a BUILD file they count from that file alone. */
export function mayReach(folders: string, page: Page, path: string): boolean {
  if (/^\w+:\/\//.test(folders) || OUTSIDE.test(folders)) return false;
  const parts = folders.split('/').slice(0, -1);
  const known = parts.slice(parts.findLastIndex((part) => UNKNOWN_PART.test(part) || part === '') + 1);
  const home = dirname(page.file.path);
  if (page.kind === 'build') {
    const isDeep = known.length < parts.length || /\b[rz]globs\(/.test(page.text);
    return isDeep ? isWithin(path, home) : dirname(path) === join(home, ...parts);
  }
  const named = known.filter((part) => part !== '.' && part !== '..');
  return named.length === 0 || folders.startsWith('/') || dirname(path).endsWith(sep + join(...named));
}
