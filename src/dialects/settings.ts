export type Mode = 'migrate' | 'dry-run' | 'stdout' | 'check';

/** What the user asks of the conversion. */
export interface Settings {
  exact: boolean;
  pantsVersion?: string;
  /** The path, as the user gave it, of what `pants help-all` printed. */
  knownOptions?: string;
  /** The names of the Python tools to move or check, or `all`. Absent for the default ones. */
  tools?: string[];
  /** The encoding of the INI files that are not UTF-8 or UTF-16. */
  encoding?: string;
  /** These four are absent in the API, which touches no file. */
  mode?: Mode;
  force?: boolean;
  deleteIni?: boolean;
  updateReferences?: boolean;
  /** For a text that is in no folder: the name that it has, and the texts of the files beside it, by their names. */
  fileName?: string;
  files?: Map<string, string>;
}
