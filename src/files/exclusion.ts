import { resolve, sep } from 'node:path';
import { nameFrom } from './paths';

/**
 * Whether an absolute path is left out by one of `globs`, which count from any of `bases`. As in `.gitignore`,
 * a glob without a slash matches at any depth, and a folder stands for all that is in it.
 */
export function exclusionOf(globs: string[], bases: string[]): (path: string) => boolean {
  if (globs.length === 0) return () => false;

  const patterns = globs
    .map((glob) => glob.replace(/(?<=.)\/+$/, ''))
    .map((glob) => (glob.includes('/') ? glob.replace(/^\.?\//, '') : `**/${glob}`));
  const matches = treeMatcher(patterns);
  const folders = globs.some((glob) => glob.startsWith('/')) ? [...bases, resolve(sep)] : bases;
  return (path) => folders.some((base) => matches(nameFrom(base, path)));
}

/** Whether one of `globs` matches a name, or a folder above it. */
export function treeMatcher(globs: string[]): (name: string) => boolean {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few runs need it
  const picomatch = require('picomatch') as typeof import('picomatch');
  const withContents = globs.flatMap((glob) => [glob, `${glob}/**`]);
  return picomatch(withContents, { dot: true, nonegate: true });
}
