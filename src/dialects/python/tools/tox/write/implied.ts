import { groupBy } from '../../../../../groups';
import { spellKey } from '../../../../../toml/spell';
import type { Listing } from '../model/env';
import { isPythonFactor } from '../model/factors';
import { freeFactorsOf } from '../model/worlds';
import { DOTTED_NAME, ENV_BASE, type Feature } from './features';
import { listOf, member } from './nodes';
import { printAssignment } from './print';

/**
 * In INI a condition can bring an environment into being, and lets `-e` take its factors. A condition in TOML declares
 * nothing, so those environments get tables. This adds what the tables need to `features`.
 */
export function impliedTables(listing: Listing, features: Feature[]): string[][] {
  const header = (...path: string[]): string => `[${path.map(spellKey).join('.')}]`;
  // A table under `env` frees only its whole name. One under `env_base` frees each factor.
  const free = freeFactorsOf({
    ...listing,
    declared: [...listing.declared, ...listing.implied],
    implied: [],
  });
  const needsBase = (name: string): boolean =>
    name.split('-').some((factor) => !free.has(factor) && !isPythonFactor(factor));
  const plain = listing.implied.filter((name) => !needsBase(name));
  const bases = groupBy(listing.implied.filter(needsBase), (name) => name.split('-')[0] as string);
  if (bases.size > 0) features.push(ENV_BASE);
  if (plain.some((name) => name.includes('.'))) features.push(DOTTED_NAME);
  const tables = [
    ...plain.map((name) => header('env', name)),
    ...[...bases].flatMap(([base, names]) => [
      header('env_base', base),
      ...printAssignment('factors', member(listOf(names.map((name) => name.slice(base.length + 1))))),
    ]),
  ];
  return tables.length > 0
    ? [['# Only conditions name these environments. Their tables let -e accept the factors.', ...tables]]
    : [];
}
