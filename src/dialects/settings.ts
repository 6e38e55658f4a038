/** What the user asks of the conversion. */
export interface Settings {
  exact: boolean;
  pantsVersion?: string;
  /** The path, as the user gave it, of what `pants help-all` printed. */
  knownOptions?: string;
}
