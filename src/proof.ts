import type { Proof, Sameness } from './types';

export function emptyCounts(): Record<Sameness, number> {
  return { text: 0, list: 0, dict: 0, boolean: 0, unreadable: 0, value: 0 };
}

export function emptyProof(): Proof {
  return { options: [], counts: emptyCounts(), inherited: 0, assumed: 0, differences: [] };
}

export function recordSame(
  proof: Proof,
  section: string,
  option: string,
  same: Sameness,
  isAssumed = false,
): void {
  proof.options.push(isAssumed ? { section, option, same, assumed: true } : { section, option, same });
  if (isAssumed) proof.assumed++;
  proof.counts[same]++;
}

/**
 * The items that each list has and the other lacks. If both have the same items in another order, it gives the
 * range in which the order differs.
 */
export function differingItems(left: string[], right: string[]): [string[], string[]] {
  const onlyLeft = surplus(left, right);
  const onlyRight = surplus(right, left);
  if (onlyLeft.length > 0 || onlyRight.length > 0) return [onlyLeft, onlyRight];
  const start = left.findIndex((item, index) => item !== right[index]);
  const end = left.findLastIndex((item, index) => item !== right[index]) + 1;
  return [left.slice(start, end), right.slice(start, end)];
}

function surplus(items: string[], others: string[]): string[] {
  const unmatched = new Map<string, number>();
  for (const other of others) unmatched.set(other, (unmatched.get(other) ?? 0) + 1);
  return items.filter((item) => {
    const count = unmatched.get(item) ?? 0;
    unmatched.set(item, count - 1);
    return count <= 0;
  });
}

/** Adds all that one proof says to another, and gives that other. */
export function addProof(proof: Proof, { options, differences, equivalences, limits }: Proof): Proof {
  for (const { section, option, same } of options) recordSame(proof, section, option, same);
  for (const difference of differences) proof.differences.push(difference);
  if (equivalences) proof.equivalences = [...new Set([...(proof.equivalences ?? []), ...equivalences])];
  if (limits) proof.limits = [...(proof.limits ?? []), ...limits];
  return proof;
}
