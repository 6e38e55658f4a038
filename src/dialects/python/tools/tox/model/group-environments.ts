import { groupBy } from '../../../../../groups';
import { isPackageName, type Config, type Listing, type Section } from './env';
import { EnvGroup } from './env-group';
import { Logic } from './logic';

/** A group of environments, with the sections that the group reads in each config. */
export interface GroupWithChains {
  group: EnvGroup;
  chains: Section[][];
}

/** Lists the factors that `tox -e` accepts in an unlisted name, in addition to Python factors such as `py312`. */
export function freeFactorsOf({ defaults, declared, implied }: Listing): Set<string> {
  return new Set([...declared, ...[...defaults, ...implied].flatMap((name) => name.split('-'))]);
}

/** Whether a section affects any value. A table that is empty or has only `factors` merely declares environments. */
function hasSettings({ keys }: Section): boolean {
  return keys.size > Number(keys.has('factors'));
}

/**
 * Groups the environments of the first config by the sections that they read. Package environments such as
 * `.pkg-cpython312` are always included, and the names that only `-e` accepts are included if `hasUnlisted` is true.
 */
export function groupEnvironments(configs: [Config, ...Config[]], hasUnlisted: boolean): GroupWithChains[] {
  const logic = new Logic(configs[0].budget);
  const { listing } = configs[0];
  const free = freeFactorsOf(listing);
  const candidates = [
    ...[...listing.declared, ...listing.implied].map((name) => ({ name, isPackage: isPackageName(name) })),
    ...(hasUnlisted || listing.defaults.length === 0 ? [{ name: undefined, isPackage: false }] : []),
    { name: undefined, isPackage: true },
  ].map((it) => ({ ...it, chains: configs.map((config) => config.chainOf(it.name, it.isPackage)) }));
  const keyOf = ({ chains, isPackage }: (typeof candidates)[number]): string =>
    JSON.stringify([isPackage, chains.map((chain) => chain.filter(hasSettings).map(({ name }) => name))]);
  return [...groupBy(candidates, keyOf).values()].map((members) => {
    const { chains, isPackage } = members[0] as (typeof candidates)[number];
    const names = members.flatMap(({ name }) => name ?? []);
    const isFree = (factor: string): boolean =>
      isPackage ? factor === '.pkg' : hasUnlisted && (free.has(factor) || /^(py|alpha|beta)$/.test(factor));
    return { chains, group: new EnvGroup(logic, names, names.length < members.length ? isFree : undefined) };
  });
}
