/** Which TOML each INI of a dialect goes into. */
export interface FileLayout {
  /** Whether several INI files add to one TOML, which may hold other things too. Otherwise each has its own. */
  sharesOutput: boolean;
  outputOf(ini: string): string;
  /** The paths that a TOML can have been made from, whether or not they exist. */
  candidatesOf(toml: string): string[];
  /** Those of the `candidatesOf` a TOML that exist. */
  inputsOf(toml: string): string[];
}
