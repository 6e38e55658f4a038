import { readFileSync } from 'node:fs';
import type { CatalogueData } from './catalogue';

/** The releases that have a catalogue, oldest first. `npm run catalogue` writes the files. */
export const RELEASES = ['1.26', '1.27', '1.28', '1.29', '1.30', '2.14', '2.15', '2.16', '2.17'];
export const LAST_PANTS_1 = '1.30';
export const LAST_CATALOGUED = RELEASES.at(-1) as string;

/** The build puts the folder beside the bundles. */
export function readCatalogue(release: string): CatalogueData {
  return JSON.parse(readFileSync(`${__dirname}/catalogue/${release}.json`, 'utf8')) as CatalogueData;
}
