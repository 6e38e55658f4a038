import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { groupBy } from '../groups';
import { unlessThrown } from '../unless-thrown';
import type { Checkout } from './checkout';

/** Where a path leads, through every link. A path that leads nowhere is returned as it is. */
export function realPathOf(path: string): string {
  return unlessThrown(() => realpathSync.native(path)) ?? path;
}

/** The links of a checkout, by the real path of the file that each leads to. */
export function linksByRealPath(checkout: Checkout): Map<string, string[]> {
  const links = checkout.links.map((name) => join(checkout.folder, name));
  return groupBy(links, (link) => {
    const real = realPathOf(link);
    // A link that is broken, or outside a sparse checkout, may lead to a file that the run is about to make.
    const target = real === link ? checkout.targetOf(checkout.nameOf(link)) : undefined;
    return target === undefined ? real : realPathOf(join(dirname(link), target));
  });
}
