import { dirname, relative, sep } from 'node:path';

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** A path as git and globs spell it: relative to a folder, with `/` between the parts. */
export function nameFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

/** `folder`, and each folder above it up to `top`, or else up to the root. */
export function foldersUpTo(folder: string, top?: string): string[] {
  const folders = [folder];
  for (let current = folder; current !== top && dirname(current) !== current;) {
    folders.push((current = dirname(current)));
  }
  return folders;
}
