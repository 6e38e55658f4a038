import type { TextFile } from '../../../files/text-file';

/** A release of a tool or of a plugin. */
export interface Release {
  /** As messages name the program, and as PyPI does. */
  name: string;
  packageName: string;
  version: string;
  /** The oldest Python that can install this release. Absent if no older Python could run the package at all. */
  needsPython?: string;
}

export interface ProjectSearch {
  /** The project's files that match a pattern which JavaScript and PCRE read alike. */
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
