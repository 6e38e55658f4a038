import type { DialectName } from '../types';
import type { Dialect } from './dialect';
import { dialect as pants } from './pants';

const LOADERS: Record<DialectName, () => Dialect> = {
  pants: () => pants,
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- lazy, and the API is synchronous
  node: () => (require('./node') as typeof import('./node')).dialect,
};

export const DEFAULT_DIALECT: DialectName = 'pants';
export const DIALECT_NAMES = Object.keys(LOADERS) as DialectName[];

export function loadDialect(name: DialectName = DEFAULT_DIALECT): Dialect {
  if (!DIALECT_NAMES.includes(name))
    throw new TypeError(`dialect must be one of: ${DIALECT_NAMES.join(', ')}`);
  return LOADERS[name]();
}
