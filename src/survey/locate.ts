import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { PathIndex } from '../files/path-index';
import { foldersUpTo, isWithin } from '../files/paths';
import { escapeRegExp } from '../words';
import type { FileReference } from './file-references';
import type { SourceFile } from './source-file';

const SYSTEM_FOLDER = /^\/(usr|opt|srv)\/(local\/)?(etc|lib|share)\//;

/** The files that a reference may mean, as absolute paths. */
export interface Location {
  paths: string[];
  /** Whether the reference's path leads out of the repository, or to no file in the repository. */
  isElsewhere: boolean;
  /** Whether the path leads out of the repository, or starts at a place that we cannot tell. */
  mayBeOutside: boolean;
}

const UNKNOWN_PART = /[$%{})~*]/;
/** A variable that stands for the checkout, or for the script's own folder. */
const ROOTED =
  /root|workspace|(build|project|script|source|src|base|repo|cur|top)_?(dir|path)|repo|checkout|pwd|cwd|here|dirname|toplevel|toxinidir|^\W*_?dir_?$/i;
const OUTSIDE =
  /^(~|\$_?(HOME|XDG\w+|TMP\w*|TEMP\w*|\d)_?\/|%\(homedir\)s|\/(etc|home|root|tmp|var|run|mnt|secrets|Users)\/)/;

/** A variable that also names a root or a source folder, but of something other than the checkout. */
const OTHER_ROOT =
  /chroot|sysroot|rootfs|doc(ument)?_?root|install|deploy|remote|target|dest|host|server|www|go_?root/i;
const LEAVES_CHECKOUT = /\b(?:cd|pushd) +["']?(?:\/|~|\$\{?HOME\b|\$\(mktemp)/;
const SCRIPT_KINDS = /^(shell|make|yaml)$/;

/** Whether some folders are known to start in the checkout. */
export function isRooted(folders: string, source: SourceFile): boolean {
  const isRoot = (part: string): boolean => {
    const variable = /^\$_?(\w+?)_?$/.exec(part)?.[1];
    const isSetToOutside =
      variable && new RegExp(`\\b${variable} ?[:?]?=[ "']*(/|~|\\$\\{?HOME\\b)`).test(source.text);
    return ROOTED.test(part) && !OTHER_ROOT.test(part) && variable !== 'dir' && !isSetToOutside;
  };
  return (
    !folders.startsWith('/') && folders.split('/').every((part) => !UNKNOWN_PART.test(part) || isRoot(part))
  );
}

/** Whether a path is one of the places where a system keeps its own configs. */
export function isSystemPath(path: string): boolean {
  return OUTSIDE.test(path) || SYSTEM_FOLDER.test(path);
}

/**
 * Works out which files a reference may mean. `namesakes` are all files of that name in the checkout, planned
 * ones too.
 */
export function locate(reference: FileReference, source: SourceFile, namesakes: PathIndex): Location {
  const { paths, isElsewhere } = findFiles(reference, source, namesakes);
  const { folders, offset } = reference;
  if (isElsewhere || source.regionAt(offset).kind === 'prose')
    return { paths, isElsewhere, mayBeOutside: isElsewhere };
  // An absolute path in a Dockerfile is in the image that it builds. In a list such as CODEOWNERS, or a
  // package's list of files, / is the top.
  const isKnownStart = folders.startsWith('/')
    ? source.isDockerfile ||
      source.kind === 'list' ||
      (folders === '/' && source.name === 'pyproject.toml') ||
      folders.startsWith('//') ||
      isWithin(resolve(folders), source.top)
    : isRooted(folders, source);
  const hasLeft =
    !UNKNOWN_PART.test(folders) &&
    SCRIPT_KINDS.test(source.kind) &&
    !source.isDockerfile &&
    LEAVES_CHECKOUT.test(source.before(offset));
  return { paths, isElsewhere, mayBeOutside: !isKnownStart || hasLeft };
}

function findFiles(
  reference: FileReference,
  source: SourceFile,
  namesakes: PathIndex,
): Omit<Location, 'mayBeOutside'> {
  const { name } = reference;
  const folders = reference.folders.replace(/^file:\/\//, '');
  if (/^\w+:\/\//.test(folders)) return { paths: [], isElsewhere: true };
  const absolute = folders.startsWith('/') && !folders.startsWith('//') ? resolve(folders, name) : '';
  if (absolute && existsSync(absolute)) return { paths: [absolute], isElsewhere: false };

  const parts = `${folders}${name}`.split('/');
  // After a variable, or after an unknown root such as a container's, only the rest of the path can be matched.
  const lastUnknown = parts.findLastIndex((part, at) => UNKNOWN_PART.test(part) || (at === 0 && part === ''));
  const known = parts.slice(lastUnknown + 1);
  const tails = lastUnknown < 0 ? [parts] : known.map((_, at) => known.slice(at));
  const nearest = nearestFile(tails, source, namesakes);
  const ending = sep + join(...known.filter((part) => part !== '..'));
  const alike = namesakes.endingWith(ending);
  const isElsewhere = OUTSIDE.test(folders);
  if (!nearest && alike.length > 0) return { paths: alike, isElsewhere };
  if (!nearest && lastUnknown >= 0) return { paths: namesakes.all, isElsewhere };
  if (!nearest) return { paths: originalsOf(ending, reference, source, namesakes), isElsewhere: true };

  const base = nearest.slice(0, -ending.length) || sep;
  const inBase = namesakes.inFolder(base);
  const mayBeMeant = (path: string): boolean =>
    path !== nearest &&
    path.endsWith(ending) &&
    isWithin(path, base) &&
    ((lastUnknown >= 0 && !absolute && !isRooted(folders, source)) ||
      entersFolder(source, reference, path.slice(0, -ending.length)));
  return {
    paths: [nearest, ...(inBase.length < alike.length ? inBase : alike).filter(mayBeMeant)],
    isElsewhere,
  };
}

/**
 * A path that matches no file may mean a copy of the file or of the whole repository, as in a CI job or a patch.
 */
function originalsOf(
  ending: string,
  { offset }: FileReference,
  source: SourceFile,
  namesakes: PathIndex,
): string[] {
  if (source.regionAt(offset).kind === 'prose') return [];
  const parts = ending.split(sep).slice(1);
  const inCopiedTree = parts
    .map((_, at) => join(source.top, ...parts.slice(at)))
    .filter((path) => namesakes.has(path));
  return inCopiedTree.length > 0 ? inCopiedTree : namesakes.all;
}

function nearestFile(tails: string[][], source: SourceFile, namesakes: PathIndex): string | undefined {
  for (const tail of tails) {
    const path = source.pathsOf(tail.join('/')).find((it) => namesakes.has(it) || source.exists(it));
    if (path !== undefined) return path;
  }
  return undefined;
}

/** Whether the script changes into a folder, or joins that folder's name to the mentioned file name. */
function entersFolder(source: SourceFile, { offset }: FileReference, folder: string): boolean {
  const name = `(?<![\\w.-])${escapeRegExp(basename(folder))}(?![\\w.-])`;
  const entry = `\\b(cd|pushd|chdir|cwd|WORKDIR|working[-_]directory)\\b[^\\n;&]{0,100}(${name}|[ "]\\$\\{?[a-z]\\w*\\}?"?(\\s|;|$))`;
  return new RegExp(`${name}["'], ?["']$`).test(source.head(offset)) || new RegExp(entry).test(source.text);
}

/**
 * The files of one name that the folders before a pattern lead to. In a BUILD file, the folders are relative to that
 * file alone.
 */
export function reachedBy(folders: string, source: SourceFile, name: string, files: PathIndex): string[] {
  if (/^\w+:\/\//.test(folders) || OUTSIDE.test(folders)) return [];
  const parts = folders.split('/').slice(0, -1);
  const known = parts.slice(parts.findLastIndex((part) => UNKNOWN_PART.test(part) || part === '') + 1);
  const home = dirname(source.file.path);
  if (source.kind === 'build') {
    const isDeep = known.length < parts.length || /\b[rz]globs\(/.test(source.text);
    return isDeep ? files.inFolder(home) : [join(home, ...parts, name)].filter((path) => files.has(path));
  }
  const named = known.filter((part) => part !== '.' && part !== '..');
  return folders.startsWith('/') ? files.all : files.endingWith(sep + join(...named, name));
}

/** The files of one name in the folder of a source, below it, and straight above it. */
export function filesAround({ file, top }: SourceFile, name: string, files: PathIndex): string[] {
  const above = foldersUpTo(dirname(file.path), top).slice(1);
  return [
    ...above.map((folder) => join(folder, name)).filter((path) => files.has(path)),
    ...files.inFolder(dirname(file.path)),
  ];
}
