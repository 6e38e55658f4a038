// A constraint says which versions are allowed, as pip, Poetry or conda spell that: `>=5,<7`, `^6.2`, `=5`.
import { compareVersions, isBefore, numbersOf } from '../../../versions';

const CLAUSE = /(?:(===?|~=|<=?|>=?|!=|\^|~|=)\s*)?v?(\d+(?:\.\d+)*)(\.\*)?/g;

interface Clause {
  operator: string;
  version: string;
  hasWildcard: boolean;
}

function clausesOf(constraint: string): Clause[] {
  return [...constraint.matchAll(CLAUSE)].map(([, operator = '==', version = '', wildcard]) => ({
    operator,
    version,
    hasWildcard: wildcard !== undefined,
  }));
}

/** How many leading numbers of a version the clause fixes. The clause allows any value for the numbers after those. */
function fixedNumbers({ operator, version, hasWildcard }: Clause): number {
  const numbers = numbersOf(version);
  if (operator === '~=') return numbers.length - 1;
  if (operator === '^' && numbers[0] !== 0) return 1;
  if (operator === '^' || operator === '~') return Math.min(numbers.length, 2);
  // To conda, `=5` means `==5.*`.
  return operator === '=' || hasWildcard ? numbers.length : Infinity;
}

export function allowsOnlyBefore(constraint: string, release: string): boolean {
  const allowsOnly = (clause: Clause): boolean => {
    if (/^[>!]/.test(clause.operator)) return false;
    if (clause.operator === '<') return compareVersions(clause.version, release) <= 0;
    const cut = (version: string): string => numbersOf(version).slice(0, fixedNumbers(clause)).join('.');
    return isBefore(cut(clause.version), cut(release));
  };
  return constraint.split('||').every((choice) => clausesOf(choice).some(allowsOnly));
}

/** The oldest version that a constraint allows, if it has a lower limit. */
export function floorOf(constraint: string): string | undefined {
  return clausesOf(constraint)
    .filter(({ operator }) => !/^[<!]/.test(operator))
    .map(({ version }) => version)
    .sort(compareVersions)[0];
}
