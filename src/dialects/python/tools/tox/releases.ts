export const PACKAGE = { name: 'tox', packageName: 'tox' };

export const FIRST_WITH_TOML = '4.21.1';

/** The release of tox whose behaviour the code in model/ imitates. */
export const NEWEST_RELEASE = '4.71.1';

/** For each Python that tox has dropped, the last release that runs on it. The oldest Python comes first. */
export const LAST_RELEASES: [python: string, tox: string][] = [
  ['3.6', '3.28'],
  ['3.7', '4.8'],
  ['3.8', '4.25'],
  ['3.9', '4.30.3'],
  ['3.10', '4.64'],
];
