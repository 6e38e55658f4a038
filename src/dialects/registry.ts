import { basename } from 'node:path';
import { refuse } from '../diagnostics/diagnostic';
import type { DialectName } from '../types';
import { type Dialect, isConfigOrItsToml } from './dialect';
import { dialect as pants } from './pants';

const LOADERS: Record<DialectName, () => Dialect> = {
  pants: () => pants,
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- lazy, and the API is synchronous
  node: () => (require('./node') as typeof import('./node')).dialect,
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- as above
  python: () => (require('./python') as typeof import('./python')).dialect,
};

export const DEFAULT_DIALECT: DialectName = 'pants';
export const DIALECT_NAMES = Object.keys(LOADERS) as DialectName[];

/** Where the command names no dialect. Only files that Python's tools look for by name tell theirs. */
export function dialectForPaths(paths: string[]): DialectName {
  // The usual paths of a Pants run are told at once, which spares loading another dialect.
  const isOfPython = (path: string): boolean => {
    const name = basename(path);
    return (
      /\w\.|\.\w/.test(name) &&
      !isConfigOrItsToml(name, pants) &&
      isConfigOrItsToml(name, loadDialect('python'))
    );
  };
  return paths.length > 0 && paths.every(isOfPython) ? 'python' : DEFAULT_DIALECT;
}

/** Choosing tools implies their dialect, and goes with no other. */
export function dialectFor(name: DialectName | undefined, tools: string[] | undefined): Dialect {
  if (tools === undefined) return loadDialect(name);
  if (name !== undefined && name !== 'python')
    refuse(
      'usage',
      `tools are chosen only in the python dialect, and not in the ${name} dialect`,
      'Leave the dialect out.',
    );
  return loadDialect('python');
}

export function loadDialect(name: DialectName = DEFAULT_DIALECT): Dialect {
  if (!DIALECT_NAMES.includes(name))
    throw new TypeError(`dialect must be one of: ${DIALECT_NAMES.join(', ')}`);
  return LOADERS[name]();
}

/** The program of another dialect whose config a text is. */
export function otherOwnerOf(text: string): string | undefined {
  return text.includes('[GLOBAL]') ? undefined : loadDialect('python').ownerOfText?.(text);
}
