/** The numbers of a version, up to the first part that has none: 1, 26 and 0 for `1.26.0rc1`. */
export function numbersOf(version: string): number[] {
  return (/\d+(?:\.\d+)*/.exec(version)?.[0] ?? '0').split('.').map(Number);
}

/** Negative where `a` is the older. Only the numbers count, and one that is missing is 0. */
export function compareVersions(a: string, b: string): number {
  const [first, second] = [numbersOf(a), numbersOf(b)];
  for (let at = 0; at < Math.max(first.length, second.length); at++) {
    const difference = (first[at] ?? 0) - (second[at] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

export function isBefore(version: string, other: string): boolean {
  return compareVersions(version, other) < 0;
}
