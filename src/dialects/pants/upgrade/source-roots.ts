// Pants 1.30 has one list of source roots, `root_patterns`, in place of six options, and other defaults. It also
// takes the deepest folder that matches, where it used to take the first from the top.
import { reprString } from '../../../python-syntax/repr';
import { NoValue } from '../../../python-syntax/values';
import { showBuiltIns } from '../resolve/built-ins';
import type { Config } from '../resolve/config';
import { meaningOf } from '../resolve/meaning';
import { Scope } from '../resolve/scope';
import { textsOf } from '../target/plugins';
import { compareReleases } from '../target/targets';
import { stackOf, type UpgradedFile } from './context';

const SECTION = 'source';
const NEW_OPTION = 'root_patterns';
/** The old options, with their defaults. Those that end in `_roots` are dicts, whose keys are paths from the top. */
const OLD_OPTIONS: Record<string, string[]> = {
  source_root_patterns: ['src/*', 'src/main/*'],
  test_root_patterns: ['test/*', 'tests/*', 'src/test/*'],
  thirdparty_root_patterns: ['3rdparty/*', '3rd_party/*', 'thirdparty/*', 'third_party/*'],
  source_roots: ['src/go/src', 'src/main/go/src'],
  test_roots: [],
  thirdparty_roots: [],
};

/** Gives each folder with a BUILD file the source root that it had. */
export function keepSourceRoots(file: UpgradedFile): void {
  const { editor, isMain, from, to, catalogue, usage } = file;
  const oldOptions = Object.keys(OLD_OPTIONS).flatMap((name) => editor.find(SECTION, name) ?? []);
  if (catalogue.find(SECTION, 'source_roots') || editor.find(SECTION, NEW_OPTION)) return;
  if (oldOptions.length === 0 && (!isMain || (from !== undefined && compareReleases(from, to) >= 0))) return;

  const patterns = Object.entries(OLD_OPTIONS).flatMap(([name, defaults]) => {
    const values = stackOf(file).reduce((old, config) => valuesOf(config, name, defaults) ?? old, defaults);
    return name.endsWith('_roots')
      ? values.map((path) => `/${path.replace(/^\.?\/|^\.$|\/$/g, '')}`)
      : values;
  });
  const oldRoots = usage.folders.map(rootFinder(patterns, oldRootOf));
  const keepsRoots = (candidates: string[]): boolean =>
    usage.folders.map(rootFinder(candidates, newRootOf)).every((root, at) => root === oldRoots[at]);
  const newDefault = catalogue.defaultOf(SECTION, NEW_OPTION) as string[];
  if (oldOptions.length === 0 && keepsRoots(newDefault)) return;

  // Patterns also cover folders that are added later, so the old patterns are kept wherever they still give the same
  // roots.
  const used = patterns.filter((it) => usage.folders.length === 0 || usage.folders.some(rootMatcher(it)));
  const kept = keepsRoots(used) ? used : oldRoots.flatMap((root) => (root === undefined ? [] : `/${root}`));
  const value = `[${[...new Set(kept)].map(reprString).join(', ')}]`;
  const reason = `Pants ${to} finds source roots in another way, so [${SECTION}] ${NEW_OPTION} now lists them`;
  const comment = `These keep the source roots from before the upgrade to Pants ${to}.`;
  editor.addDefault(SECTION, NEW_OPTION, value, { comment, reason });
  for (const { section, option } of oldOptions) {
    editor.commentOut(section, option, {
      kind: 'renamed',
      reason,
      comment: `${NEW_OPTION} has taken the place of this option.`,
      new: `[${SECTION}] ${NEW_OPTION}`,
      statedIn: '1.28.0.dev2',
    });
  }
}

/** Nothing where the file does not set the option. */
function valuesOf(config: Config, name: string, defaults: string[]): string[] | undefined {
  const settings = config.sections.get(SECTION);
  const option = settings && new Scope(config, settings).option(name);
  const meaning = option && meaningOf(option.text.trim(), name.endsWith('_roots') ? 'dict' : 'strings');
  if (!meaning || meaning instanceof NoValue || (meaning.type !== 'list' && meaning.type !== 'dict'))
    return undefined;
  const [added, removed] =
    meaning.type === 'list' ? [meaning.added, meaning.removed] : [meaning.entries.map(([key]) => key), []];
  const all = [...(meaning.replaces ? [] : defaults), ...textsOf(added).map(showBuiltIns)];
  return all.filter((it) => !textsOf(removed).includes(it));
}

/** Where a pattern matches in a path: the number of parts before the match, and up to its end. */
interface Match {
  start: number;
  end: number;
}

function matchesOf(pattern: string, parts: string[]): Match[] {
  const wanted = pattern.split('/').filter(Boolean);
  const starts = pattern.startsWith('/') ? [0] : [...parts.keys()];
  return starts
    .map((start) => ({ start, end: start + wanted.length }))
    .filter(
      ({ start, end }) =>
        end <= parts.length && wanted.every((it, at) => it === '*' || it === parts[start + at]),
    );
}

function rootMatcher(pattern: string): (folder: string) => boolean {
  return (folder) => matchesOf(pattern, folder.split('/').filter(Boolean)).length > 0;
}

function rootFinder(
  patterns: string[],
  choose: (matches: Match[]) => Match | undefined,
): (folder: string) => string | undefined {
  return (folder) => {
    const parts = folder.split('/').filter(Boolean);
    // Pants matched a path from the top before any pattern, so such a match is ranked as starting first.
    const matches = patterns.flatMap((it) =>
      matchesOf(it, parts).map((match) => (it.startsWith('/') ? { ...match, start: -1 } : match)),
    );
    const match = choose(matches);
    return match && parts.slice(0, match.end).join('/');
  };
}

function oldRootOf(matches: Match[]): Match | undefined {
  return matches.toSorted((a, b) => a.start - b.start || b.end - a.end)[0];
}

function newRootOf(matches: Match[]): Match | undefined {
  return matches.toSorted((a, b) => b.end - a.end)[0];
}
