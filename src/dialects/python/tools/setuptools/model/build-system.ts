// Reads [build-system], which says whether setuptools builds the package, and which of its releases may.
import type { TomlArray, TomlFile, TomlTable } from '../../../../../toml/nodes';
import { compareVersions, isBefore } from '../../../../../versions';
import { allowsOnlyBefore, floorOf } from '../../../target/constraints';
import { stringsOf } from '../../common-types';
import { tableAt } from '../../tables';
import { plainRequirement } from './values';

export interface BuildSystem {
  table?: TomlTable;
  requiresNode?: TomlArray;
  requires: string[];
  backend?: string;
  backendPath: string[];
}

export function readBuildSystem({ document, source }: TomlFile): BuildSystem {
  const table = tableAt(document.root, ['build-system'], source);
  const [requires, backend, path] = ['requires', 'build-backend', 'backend-path'].map((key) =>
    table?.entries.get(key),
  );
  return {
    table,
    requiresNode: requires?.kind === 'array' ? requires : undefined,
    requires: (requires && stringsOf(requires)) ?? [],
    backend: backend?.kind === 'string' ? backend.value : undefined,
    backendPath: (path && stringsOf(path)) ?? [],
  };
}

/** Returns the normalised name in a requirement: `Setuptools_SCM>=8` gives `setuptools-scm`. */
export function packageOf(requirement: string): string {
  return (/^\s*([\w.-]*)/.exec(requirement)?.[1] ?? '').toLowerCase().replace(/[-_.]+/g, '-');
}

/** Whether a requirement names setuptools itself, with no marker that limits it to some Pythons. */
export function isOnSetuptools(requirement: string): boolean {
  return /^setuptools\s*($|[[(<>=!~])/i.test(requirement.trim()) && !/[;@]/.test(requirement);
}

export function hasMinimum(requirements: string[], version: string): boolean {
  return requirements.some((it) => isOnSetuptools(it) && !isBefore(floorOf(it) ?? '0', version));
}

/** Finds a requirement that pins setuptools below `version`, such as `setuptools<60`. */
export function findPinBelow(requirements: string[], version: string): string | undefined {
  return requirements.find((it) => isOnSetuptools(it) && allowsOnlyBefore(it, version));
}

/** Drops the requirements that `given` already implies: `setuptools>=61` implies `setuptools>=40`. */
export function withoutImplied(requirements: string[], given: string[]): string[] {
  const clausesOf = (text: string): string[] =>
    text.replace(/\s/g, '').match(/\[[^[\]]*\]|[<>=!~]{1,3}[\w.*]+/g) ?? [];
  const plain = new Set(given.map(plainRequirement));
  const onSetuptools = given.filter(isOnSetuptools);
  const clauses = new Set(onSetuptools.flatMap(clausesOf));
  const minimum = onSetuptools
    .map((it) => floorOf(it) ?? '0')
    .sort(compareVersions)
    .at(-1);
  const isImplied = (requirement: string): boolean =>
    minimum !== undefined &&
    isOnSetuptools(requirement) &&
    clausesOf(requirement).every(
      (clause) =>
        clauses.has(clause) || (clause.startsWith('>') && !isBefore(minimum, floorOf(clause) ?? '0')),
    );
  return requirements.filter((it) => !plain.has(plainRequirement(it)) && !isImplied(it));
}
