/** What the user asks of the conversion. */
export interface Settings {
  exact: boolean;
  pantsVersion?: string;
  /** The path, as the user gave it, of what `pants help-all` printed. */
  knownOptions?: string;
  /** Of the INI files that are not UTF-8 or UTF-16. */
  encoding?: string;
  force?: boolean;
  deleteIni?: boolean;
  updateReferences?: boolean;
  /** For a text that is in no folder: the name that it has, and the shared TOML that it goes into. */
  fileName?: string;
  pyproject?: string;
}
