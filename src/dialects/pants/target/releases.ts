import { readFileSync } from 'node:fs';
import { memoize } from '../../../memoize';
import type { CatalogueData, CatalogueDetails, CataloguedScope } from './catalogue';

/** The releases that have a catalogue, oldest first. `npm run catalogue` writes the files. */
export const RELEASES = ['1.26', '1.27', '1.28', '1.29', '1.30', '2.14', '2.15', '2.16', '2.17'];
export const LAST_PANTS_1 = '1.30';
export const LAST_CATALOGUED = RELEASES.at(-1) as string;

/** What `options.json` holds for a release: how it differs from the release before. That is quick to read, and to review. */
export interface CatalogueChanges {
  removedScopes: string[];
  /** The scopes that are new, or that differ. */
  scopes: Record<string, CataloguedScope>;
  emptyScopes: string[];
}

/** The first release of each major version is written out in full. */
export function releaseBefore(release: string): string | undefined {
  const before = RELEASES[RELEASES.indexOf(release) - 1];
  return before?.[0] === release[0] ? before : undefined;
}

/** Gives a function that reads the catalogue of a release. It reads no file twice. */
export function catalogueReader(): (release: string) => CatalogueData {
  const dataOf = memoize((release: string): CatalogueData => {
    const changes = readJson(release, 'options') as CatalogueChanges;
    const before = releaseBefore(release);
    const base = before ? dataOf(before) : undefined;
    const scopes = new Map(base?.scopes);
    const emptyScopes = new Set(base?.emptyScopes);
    for (const name of changes.removedScopes) if (!scopes.delete(name)) emptyScopes.delete(name);
    for (const name in changes.scopes) scopes.set(name, changes.scopes[name] as CataloguedScope);
    return {
      scopes,
      emptyScopes: [...emptyScopes, ...changes.emptyScopes],
      details: () => readJson(release, 'details') as CatalogueDetails,
    };
  });
  return dataOf;
}

/** The build puts the folder beside the bundles. */
function readJson(release: string, name: string): unknown {
  return JSON.parse(readFileSync(`${__dirname}/catalogue/${release}/${name}.json`, 'utf8'));
}
