import { groupBy } from '../../../../../groups';
import type { Listing } from '../model/env';
import { isPythonFactor } from '../model/factors';
import { freeFactorsOf } from '../model/group-environments';
import { DOTTED_NAME, ENV_BASE, type Feature } from './features';
import { listOf, member } from './nodes';
import { printAssignment, printHeader } from './print';

/**
 * Writes tables for the environments that only a condition names. In INI, the line `lint: ruff` is enough to make `tox
 * -e lint` work, but in TOML it is not. Adds the features that the tables need to `features`.
 */
export function writeImpliedTables(listing: Listing, features: Feature[]): string[][] {
  // `[env.a-b]` lets `-e` accept only the whole name a-b, while `[env_base.a]` lets it accept each factor.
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
    ...plain.map((name) => printHeader(['env', name])),
    ...[...bases].flatMap(([base, names]) => [
      printHeader(['env_base', base]),
      ...printAssignment('factors', member(listOf(names.map((name) => name.slice(base.length + 1))))),
    ]),
  ];
  return tables.length > 0
    ? [['# Only conditions name these environments. Their tables let -e accept the factors.', ...tables]]
    : [];
}
