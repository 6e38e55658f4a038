// Lists the TOML features that the writer can use, each with the first release of setuptools that reads it.
import type { Release } from '../release';

export const PACKAGE = { name: 'setuptools', packageName: 'setuptools' };

export interface Feature extends Release {
  /** Completes "an older release cannot read …". */
  use: string;
}

const feature = (version: string, use: string): Feature => ({ ...PACKAGE, version, use });

export const PROJECT_TABLE = feature('61.2', '[project]');
export const README_ELSEWHERE = feature('62', 'a readme that another file gives');
export const URL_LABELS_KEPT = feature('62.6', 'the labels of these URLs');
export const REQUIREMENTS_FILE = feature('62.6', 'requirements from a file');
export const LICENCE_FILES = feature('67.8', 'all the licence files');
export const LICENCE_FIELDS = feature('77', 'the licence');

/** The oldest Pythons that can install the releases for `PROJECT_TABLE` and `LICENCE_FIELDS`. */
export const PYTHON_FOR_PROJECT_TABLE = '3.7';
export const PYTHON_FOR_LICENCE_FIELDS = '3.9';
