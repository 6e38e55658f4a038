import type { Reader } from '../readers/reader';
import type { Config } from '../resolve/config';
import type { Resolution } from '../resolve/resolver';
import type { Target } from '../target/target';

/** One file, in both formats. */
export interface Pair {
  ini: Resolution;
  toml: Resolution;
}

/** The main config of a build root, as the proof of an overlay needs it. */
export interface MainFile {
  /** The main file, in the format that it has now. */
  config: Config;
  resolve(target: Target): Resolution | undefined;
  /** The main file's TOML, if both formats exist and the reader accepts the TOML. */
  resolveToml(reader: Reader): Resolution | undefined;
}

/** The other files that Pants reads with the one that is being proved. They are read only when they can matter. */
export interface Neighbours {
  /** Present for an overlay. */
  main?: MainFile;
  /** Present for a main file. */
  overlays?(target: Target): Resolution[];
}

/** Each list of files that Pants may read together with this pair, the main file first. */
export function stacksOf(
  pair: Pair,
  { main, overlays }: Neighbours,
  target: Target,
  reader: Reader,
): Pair[][] {
  const ini = main?.resolve(target);
  return [
    ini ? [{ ini, toml: main?.resolveToml(reader) ?? ini }, pair] : [pair],
    // An overlay's own TOML is proved in its turn, on the TOML of this file.
    ...(overlays?.(target) ?? []).map((overlay) => [pair, { ini: overlay, toml: overlay }]),
  ];
}
