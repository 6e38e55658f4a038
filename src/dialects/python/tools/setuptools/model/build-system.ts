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

/** The package that a requirement names, in lower case and with `-` between its words. */
export function packageOf(requirement: string): string {
  return (/^\s*([\w.-]*)/.exec(requirement)?.[1] ?? '').toLowerCase().replace(/[-_.]+/g, '-');
}

/** Whether a requirement is on setuptools, under every Python. */
export function isOnSetuptools(requirement: string): boolean {
  return /^setuptools\s*($|[[(<>=!~])/i.test(requirement.trim()) && !/[;@]/.test(requirement);
}

export function hasFloor(requirements: string[], version: string): boolean {
  return requirements.some((it) => isOnSetuptools(it) && !isBefore(floorOf(it) ?? '0', version));
}

/** A requirement that allows only releases of setuptools before a version. */
export function capBefore(requirements: string[], version: string): string | undefined {
  return requirements.find((it) => isOnSetuptools(it) && allowsOnlyBefore(it, version));
}

/** The requirements that demand more than the given ones. One on setuptools may have been given a higher floor. */
export function withoutImplied(requirements: string[], given: string[]): string[] {
  const clausesOf = (text: string): string[] =>
    text.replace(/\s/g, '').match(/\[[^[\]]*\]|[<>=!~]{1,3}[\w.*]+/g) ?? [];
  const plain = new Set(given.map(plainRequirement));
  const onSetuptools = given.filter(isOnSetuptools);
  const clauses = new Set(onSetuptools.flatMap(clausesOf));
  const floor = onSetuptools
    .map((it) => floorOf(it) ?? '0')
    .sort(compareVersions)
    .at(-1);
  const isImplied = (requirement: string): boolean =>
    floor !== undefined &&
    isOnSetuptools(requirement) &&
    clausesOf(requirement).every(
      (clause) => clauses.has(clause) || (clause.startsWith('>') && !isBefore(floor, floorOf(clause) ?? '0')),
    );
  return requirements.filter((it) => !plain.has(plainRequirement(it)) && !isImplied(it));
}
