import type { TextFile } from '../../../files/text-file';

/** A release of a tool or of a plugin. */
export interface Release {
  /** `name` is for messages, and `packageName` is the name on PyPI. */
  name: string;
  packageName: string;
  version: string;
  /** The oldest Python that can install this release. Absent if no older Python could run the package at all. */
  needsPython?: string;
}

export interface ProjectSearch {
  /**
   * Finds the project's files whose text matches a pattern. The pattern must mean the same to JavaScript and to PCRE.
   */
  search(pattern: string): TextFile[];
}

export interface TomlExtra {
  name: string;
  /** The package that the extra installs, and the package that it installed before `firstWithSoundToml`. */
  library: string;
  oldLibrary: string;
  /** A plugin that installs the extra, from this release on. */
  includedBy: Release;
  /** The releases before this one need the extra on every Python. */
  firstWithTomllib: Release;
}
