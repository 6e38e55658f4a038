/* eslint-disable @typescript-eslint/no-require-imports -- a run loads only the releases that it asks about */

/** The lines of each release's catalogue, oldest first. `npm run catalogue` writes the files. */
export const RELEASES: [string, () => string[]][] = [
  ['1.26', () => require('./catalogue/1.26.json')],
  ['1.27', () => require('./catalogue/1.27.json')],
  ['1.28', () => require('./catalogue/1.28.json')],
  ['1.29', () => require('./catalogue/1.29.json')],
  ['1.30', () => require('./catalogue/1.30.json')],
  ['2.14', () => require('./catalogue/2.14.json')],
  ['2.15', () => require('./catalogue/2.15.json')],
  ['2.16', () => require('./catalogue/2.16.json')],
  ['2.17', () => require('./catalogue/2.17.json')],
];
