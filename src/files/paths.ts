import { dirname, sep } from 'node:path';

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** `folder`, and each folder above it up to `top`. */
export function foldersUpTo(folder: string, top: string): string[] {
  const folders = [folder];
  for (let current = folder; current !== top && dirname(current) !== current;) {
    folders.push((current = dirname(current)));
  }
  return folders;
}
