import type { Rule, Spot } from '../rule';

/** Where a file uses a variable of the shell or of make. */
export function usesOf(variable: string, { page }: Spot): [number, number][] {
  const uses = page.inCode(new RegExp(`\\$(?:${variable}\\b|[{(]${variable}\\b[^})\\n]*[})])`, 'g'));
  return uses.map(({ 0: use, index }) => [index, index + use.length]);
}

function isOnlyUsedSafely(spot: Spot): boolean {
  const { page, head, tail } = spot;
  if ((page.kind !== 'shell' && page.kind !== 'make') || !/^[}"']*\s*(#.*)?$/.test(tail)) return false;
  // What is exported reaches programs that cannot be seen.
  const variable = /^\s*(?:(?:local|readonly) )?(\w+) ?[:?]?= ?[^\s=]*$/.exec(head)?.[1];
  if (variable === undefined || new RegExp(`\\bexport\\b.*\\b${variable}\\b|\\bset -\\w*a`).test(page.text))
    return false;
  const uses = usesOf(variable, spot).filter(
    ([start]) => start < spot.offset - head.length || start > spot.end,
  );
  const isSourced = (): boolean => spot.filesWith(variable).some((text) => text.includes(page.name));
  const isSafe = ([start, end]: [number, number]): boolean =>
    !/[%#/]/.test(page.text.slice(start, end)) && spot.rulingAt(start, end).class === 'rename';
  return uses.length > 0 && uses.every(isSafe) && !isSourced();
}

export const followedVariable: Rule = {
  rule: 'followed-variable',
  class: 'rename',
  reason: 'it is held in a variable, and each use of that is safe',
  applies: isOnlyUsedSafely,
};
