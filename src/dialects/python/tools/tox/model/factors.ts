// Names with braces, such as `py{312,313}-cov`, and the conditions that start a line of INI.
import { refuse } from '../../../../../diagnostics/diagnostic';
import { LIMITS } from '../../../../../limits';

/** The minor versions of Python 3 at which tox ends a range such as `{12-}` or `{-13}`. */
const [OLDEST_MINOR, NEWEST_MINOR] = [11, 15];
const RANGE =
  /(?:(?<=[{,])|(?:^|(?<=\}))(?=[ \t]*\d))([ \t]*)(?:(\d+)[ \t]*-[ \t]*(\d+)|(\d+)-|-(\d+))([ \t]*)(?=[,}])/g;
const OPEN_RANGE = /\{(?:[^{}]*,)? ?(\d+-|-\d+) ?[,}]/;
const FACTOR = /^(?:!?(?:\[!?|[\p{L}\p{N}_.*?\]])+)?$/u;
const PYTHON =
  /^(?!py$)(?:(?:py|pypy|cpython|jython|graalpy|rustpython|ironpython)(?:[2-9](?:\.\d\d?\.\d+|\.?\d?\d?)t?d?)?|[23]\.\d+t?d?)$/;
const PLATFORM = /^(linux|darwin|win32|cygwin|aix|freebsd\d*)$/;
const PROCESSOR = /^(x86_64|x86|i686|arm64|aarch64|amd64|ppc64le|s390x)$/;

export const WINDOWS = 'win32';

/** One alternative of a condition, such as `py312-!cov`: factors that a name must have or, if negated, lack. */
export type Clause = { name: string; isNegated: boolean }[];

export function isPythonFactor(factor: string): boolean {
  return PYTHON.test(factor);
}

/** tox adds the platform and the processor to the factors of every name. */
export function isMachineFactor(factor: string): boolean {
  return PLATFORM.test(factor) || PROCESSOR.test(factor);
}

export function isProcessorFactor(factor: string): boolean {
  return PROCESSOR.test(factor);
}

export function hasOpenRange(text: string): boolean {
  return OPEN_RANGE.test(text);
}

/** Lists the numbers in a range such as `{10-13}`. An open end is filled in as the newest tox fills it. */
export function numbersBetween(start: number | undefined, stop: number | undefined): number[] {
  const bound = start ?? stop ?? 0;
  const offset = bound >= 300 && bound < 400 ? 300 : 0;
  const [first, last] = [start ?? OLDEST_MINOR + offset, stop ?? NEWEST_MINOR + offset];
  if (last < first && (start === undefined || stop === undefined)) return [bound];
  assertFewNames(Math.abs(last - first) + 1);
  return Array.from(
    { length: Math.abs(last - first) + 1 },
    (_, index) => first + Math.sign(last - first) * index,
  );
}

export function assertFewNames(count: number): void {
  if (count <= LIMITS.environments) return;
  refuse(
    'limit-exceeded',
    `this expands to more than ${LIMITS.environments} environment names`,
    'Use fewer or smaller groups of factors.',
  );
}

/** Splits a text at the commas that are outside braces. */
export function splitEntries(text: string): string[] {
  return (text.match(/(?:\{[^}]+\}|[^,])+/g) ?? []).map((entry) => entry.trim()).filter(Boolean);
}

/** Parses `py{1,2},lint` into `[[['py'], ['1', '2'], ['']], [['lint']]]`. Returns undefined for an unmatched brace. */
export function parseBraces(text: string): string[][][] | undefined {
  let count = 0;
  const counted = text.replace(
    RANGE,
    (_, space: string, ...[from, to, openFrom, openTo, trailing]: (string | undefined)[]) => {
      const [start, stop] = [from ?? openFrom, to ?? openTo].map((it) =>
        it === undefined ? undefined : Number(it),
      );
      const numbers = numbersBetween(start, stop);
      assertFewNames((count += numbers.length));
      return `${space}${numbers.join(',')}${trailing}`;
    },
  );
  const choices = splitEntries(counted).map((entry) =>
    entry.split(/\{([^}]+)\}/).map((piece) => piece.split(',').map((it) => it.trim())),
  );
  return choices.flat(2).some((piece) => /[{}]/.test(piece)) ? undefined : choices;
}

export function productOf(groups: string[][], separator: string): string[] {
  assertFewNames(groups.reduce((count, { length }) => count * length, 1));
  const [first = [], ...rest] = groups;
  return rest.reduce(
    (names, group) => names.flatMap((name) => group.map((it) => name + separator + it)),
    first,
  );
}

function expandBraces(text: string): string[] | undefined {
  let count = 0;
  return parseBraces(text)?.flatMap((groups) => {
    const variants = productOf(groups, '');
    assertFewNames((count += variants.length));
    return variants;
  });
}

/** The names that a line of `env_list`, or the header of a section, stands for. */
export function expandNames(text: string): string[] | undefined {
  return expandBraces(text)?.map((name) => name.replace(/(^|-)!/g, '$1'));
}

/** Splits a line such as `py312,lint: ruff` into its condition and content. It applies if any clause holds. */
export function splitCondition(line: string): { clauses?: Clause[]; content: string } {
  const colon = line.search(/:(\s|$)/);
  const head = line.slice(0, Math.max(colon, 0)).trim();
  const mayBeCondition = colon >= 0 && !/[^\p{L}\p{N}_.*?[\]!,{}\s-]/u.test(head);
  const variants = mayBeCondition ? expandBraces(head)?.map((variant) => variant.split('-')) : undefined;
  if (!variants?.flat().every((factor) => FACTOR.test(factor))) return { content: line };
  const clauses = variants.map((factors) =>
    factors.map((it) => ({ name: it.replace(/^!/, ''), isNegated: it.startsWith('!') })),
  );
  return { clauses, content: line.slice(colon + 1).trim() };
}
