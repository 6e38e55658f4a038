// Lists the TOML features that the writer can use, each with the first release of setuptools that reads it.
import type { Release } from '../release';

export const PACKAGE = { name: 'setuptools', packageName: 'setuptools' };

export interface Feature extends Release {
  /** Completes "an older release cannot read …". */
  use: string;
}

export const PROJECT_TABLE: Feature = { ...PACKAGE, version: '61.2', use: '[project]' };
export const README_ELSEWHERE: Feature = {
  ...PACKAGE,
  version: '62',
  use: 'a readme that another file gives',
};
export const URL_LABELS_KEPT: Feature = { ...PACKAGE, version: '62.6', use: 'the labels of these URLs' };
export const REQUIREMENTS_FILE: Feature = { ...PACKAGE, version: '62.6', use: 'requirements from a file' };
export const LICENCE_FILES: Feature = { ...PACKAGE, version: '67.8', use: 'all the licence files' };
export const LICENCE_FIELDS: Feature = { ...PACKAGE, version: '77', use: 'the licence' };

/** The oldest Pythons that can install the releases for `PROJECT_TABLE` and `LICENCE_FIELDS`. */
export const PYTHON_FOR_PROJECT_TABLE = '3.7';
export const PYTHON_FOR_LICENCE_FIELDS = '3.9';
