import { basename } from 'node:path';
import type { DialectName } from '../types';
import type { Dialect } from './dialect';
import { dialect as pants } from './pants';
import { INI_FILES, PYPROJECT } from './python/file-names';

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
  const isOfPython = (path: string): boolean => [PYPROJECT, ...INI_FILES].includes(basename(path));
  return paths.length > 0 && paths.every(isOfPython) ? 'python' : DEFAULT_DIALECT;
}

export function loadDialect(name: DialectName = DEFAULT_DIALECT): Dialect {
  if (!DIALECT_NAMES.includes(name))
    throw new TypeError(`dialect must be one of: ${DIALECT_NAMES.join(', ')}`);
  return LOADERS[name]();
}

/** The Python tool whose config a text is. Few texts have such headers, so the dialect seldom has to be loaded. */
export function pythonOwnerOf(text: string): string | undefined {
  const mayBe =
    !text.includes('[GLOBAL]') &&
    /^\[(run|report|html|settings|isort|pytest|mypy|coverage:.*|tool:.*)\]/m.test(text);
  return mayBe ? loadDialect('python').ownerOfText?.(text) : undefined;
}
