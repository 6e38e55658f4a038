import { basename, dirname, join } from 'node:path';
import { type FileDiagnostic, warning } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import { Checkout } from '../../../files/checkout';
import { foldersUpTo, isWithin } from '../../../files/paths';
import { statIfAny } from '../../../files/read';
import type { TextFile } from '../../../files/text-file';
import { PYPROJECT } from '../file-names';
import type { Tool } from '../tools/tool';

const REQUIREMENT_FILE =
  /(^|\/)([^/]*(requirements|constraints)[^/]*\.(txt|in|pip|lock)|(requirements|reqs|constraints)[^/]*\/[^/]+\.(txt|in|pip)|(poetry|uv|pdm|Pipfile)\.lock|pylock[^/]*\.toml|Pipfile|tox\.(ini|toml)|noxfile\.py|setup\.(py|cfg)|pyproject\.toml|environment[^/]*\.ya?ml|\.pre-commit-config\.ya?ml)$/;
const PROJECT_FILES = [PYPROJECT, 'setup.py', 'setup.cfg'];
const VERSION = String.raw`\d+(?:\.\d+)*`;
const CLAUSE = new RegExp(String.raw`(===?|~=|<=?|>=?|!=|\^|~|=)?\s*v?(${VERSION})(\.\*)?`, 'g');

/** The files that say which releases a project installs. Those of a project inside it are that project's own. */
export function requirementFilesOf(folder: string, checkout: Checkout, candidates: string[]): TextFile[] {
  const ownerOf = (path: string): string =>
    foldersUpTo(dirname(path), checkout.folder).find(
      (it) => it === folder || PROJECT_FILES.some((name) => statIfAny(join(it, name))),
    ) ?? checkout.folder;
  const isProject = ['setup.py', PYPROJECT].some((name) => statIfAny(join(folder, name)));
  const counts = (path: string): boolean => {
    const owner = ownerOf(path);
    return (
      owner === folder ||
      (isWithin(folder, owner) && (!isProject || /\.pre-commit|\.lock$/.test(basename(path))))
    );
  };
  return candidates.filter(counts).flatMap((path) => checkout.read(path) ?? []);
}

export function requirementPathsIn({ files, folder }: Checkout): string[] {
  return files.filter((name) => REQUIREMENT_FILE.test(name)).map((name) => join(folder, name));
}

/** Patterns whose first group is what a file demands of a package's version. */
function demandPatterns(name: string): RegExp[] {
  const word = String.raw`(?<![\w./-])${name}`;
  const clause = String.raw`(?:===?|~=|<=?|>=?|!=)[ \t]*${VERSION}[\w.*]*`;
  const sources = [
    // A requirement, and one of conda.
    String.raw`${word}(?:\[[\w, -]*\])?[ \t(]*(${clause}(?:[ \t]*,[ \t]*${clause})*)`,
    String.raw`^[ \t]*- ${name}(=${VERSION})`,
    // Poetry and Pipfile.
    String.raw`^"?${name}"?[ \t]*=[ \t]*(?:\{[^}\n]*version[ \t]*=[ \t]*)?["']([^"'\n|]+)["']`,
    // Lock files in TOML and in JSON.
    String.raw`^name = "${name}"\r?\n(?:.+\r?\n){0,6}?version = "([^"]+)"`,
    String.raw`"${name}": \{[^{}]{0,20000}?"version": "([^"]+)"`,
    // A repository of pre-commit hooks.
    String.raw`repo:.*/(?:mirrors-)?${name}(?:\.git)?["']?[ \t]*\r?\n(?:(?!.*repo:).*\r?\n){0,8}?[ \t]*rev:[ \t"']*(?:[\da-f]{40}\W+frozen: )?(v?\d+\.${VERSION})`,
  ];
  return sources.map((source) => new RegExp(source, 'dgim'));
}

function compareVersions(a: number[], b: number[]): number {
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const difference = (a[at] ?? 0) - (b[at] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** How many numbers of a version a clause fixes. It allows any value for the others. */
function fixedNumbers(operator: string, version: number[], hasWildcard: boolean): number {
  if (operator === '~=') return version.length - 1;
  if (operator === '^' && version[0] !== 0) return 1;
  if (operator === '^' || operator === '~') return Math.min(version.length, 2);
  // To conda, `=5` means `==5.*`.
  return operator === '=' || hasWildcard ? version.length : Infinity;
}

/** Whether every release that a demand allows is before `first`. */
function allowsOnlyBefore(demand: string, first: string): boolean {
  const wanted = first.split('.').map(Number);
  return [...demand.matchAll(CLAUSE)].some(([, operator = '==', text = '', wildcard]) => {
    const version = text.split('.').map(Number);
    if (/^[>!]/.test(operator)) return false;
    if (operator === '<') return compareVersions(version, wanted) <= 0;
    const fixed = fixedNumbers(operator, version, wildcard !== undefined);
    return compareVersions(version.slice(0, fixed), wanted.slice(0, fixed)) < 0;
  });
}

/** The places that hold a tool to a release which reads no TOML. */
export function oldPinObstacles(
  { name, packageName, firstWithToml }: Tool,
  files: TextFile[],
): FileDiagnostic[] {
  const patterns = demandPatterns(packageName);
  return files.flatMap(({ path, text }) => {
    const source = new Source(text, 'ini');
    const matches = text.toLowerCase().includes(packageName)
      ? patterns.flatMap((pattern) => [...text.matchAll(pattern)])
      : [];
    return matches.flatMap(({ 1: demand = '', indices }) => {
      const { line, column = 1, sourceLine = '' } = source.placeAt(indices?.[1]?.[0] ?? 0);
      if (
        !allowsOnlyBefore(demand, firstWithToml) ||
        /(^|\s)#/.test(sourceLine.slice(0, column).replace('# frozen:', ''))
      )
        return [];
      const message = `this holds ${name} to a release before ${firstWithToml}, which does not read ${PYPROJECT}`;
      return {
        file: path,
        ...warning('old-tool', message, `Move to ${name} ${firstWithToml} or later.`, {
          line,
          column,
          sourceLine,
        }),
      };
    });
  });
}

const NEEDS_NEW_PYTHON =
  /\b(requires-python|python_requires|python)["']?\s*=\s*["']?\s*(>=?|\^|~=?|==)\s*3\.(1[1-9]|[2-9]\d)/;
const BARE_COVERAGE = /(^[ \t-]*|["']|deps\s*=\s*|: )coverage(?=[ \t]*([<>=~!;#]|\r?$|["']))/m;

/** Before Python 3.11 coverage.py fails on its table unless it has a TOML library. pytest-cov brings one along. */
export function needsTomlExtra(files: TextFile[]): boolean {
  const has = (pattern: RegExp): boolean => files.some(({ text }) => pattern.test(text));
  return (
    !has(NEEDS_NEW_PYTHON) &&
    !has(/\bcoverage\[[\w, ]*toml/) &&
    (has(BARE_COVERAGE) || !has(/\bpytest-cov\b/))
  );
}
