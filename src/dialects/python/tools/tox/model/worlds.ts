import { groupBy } from '../../../../../groups';
import { isPackageName, type Config, type Listing, type Section } from './env';
import { Logic } from './logic';
import { World } from './world';

/** Environments that take their keys from the same sections, with those sections in each config. */
export interface Family {
  world: World;
  chains: Section[][];
}

/** The factors that `-e` lets a user mix into a new name, besides those that name a Python. */
export function freeFactorsOf({ defaults, declared, implied }: Listing): Set<string> {
  return new Set([...declared, ...[...defaults, ...implied].flatMap((name) => name.split('-'))]);
}

/** A table may be there only to declare environments, and then makes no difference to their values. */
function hasSettings({ keys }: Section): boolean {
  return keys.size > Number(keys.has('factors'));
}

/**
 * Sorts the environments of the first config into families. With `hasUnlisted`, the names that only `-e` accepts are
 * among them. The environments that build the package, such as `.pkg-cpython312`, always are.
 */
export function familiesOf(configs: [Config, ...Config[]], hasUnlisted: boolean): Family[] {
  const logic = new Logic(configs[0].budget);
  const { listing } = configs[0];
  const free = freeFactorsOf(listing);
  const members = [
    ...[...listing.declared, ...listing.implied].map((name) => ({ name, isPackage: isPackageName(name) })),
    ...(hasUnlisted || listing.defaults.length === 0 ? [{ name: undefined, isPackage: false }] : []),
    { name: undefined, isPackage: true },
  ].map((it) => ({ ...it, chains: configs.map((config) => config.chainOf(it.name, it.isPackage)) }));
  const keyOf = ({ chains, isPackage }: (typeof members)[number]): string =>
    JSON.stringify([isPackage, chains.map((chain) => chain.filter(hasSettings).map(({ name }) => name))]);
  return [...groupBy(members, keyOf).values()].map((group) => {
    const { chains, isPackage } = group[0] as (typeof members)[number];
    const names = group.flatMap(({ name }) => name ?? []);
    const isFree = (factor: string): boolean =>
      isPackage ? factor === '.pkg' : hasUnlisted && (free.has(factor) || /^(py|alpha|beta)$/.test(factor));
    return { chains, world: new World(logic, names, names.length < group.length ? isFree : undefined) };
  });
}
