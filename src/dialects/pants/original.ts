import { isError, refuse, unlessRefused } from '../../diagnostics/diagnostic';
import { Source } from '../../diagnostics/source';
import type { IniTree } from '../../ini/tree';
import { loadToml } from '../../toml/load';
import { parseIni } from './parse-ini';
import type { Reader, TomlReading } from './readers/reader';
import type { Config } from './resolve/config';
import { configOfIni } from './resolve/from-ini';
import { type Pin, pinOf } from './target/pin';
import type { Target } from './target/target';
import { type Targets, triesTomlFirst } from './target/targets';
import type { Neighbours } from './verify/neighbours';

/** The facts about a file's build root that affect how the file is converted. */
export interface Placement {
  /** The file's name, as the user would type it. */
  name: string;
  neighbours: Neighbours;
  /** The pin in the build root's main file. */
  pin?: Pin;
  /** Called with the file's content once that is parsed, so that the build root need not parse it again. */
  onRead?(config: Config): void;
}

/** The file to migrate, as Pants reads it today. It has no tree if Pants reads it as TOML. */
export interface Original {
  tree: IniTree | undefined;
  config: Config;
  pin: Pin | undefined;
}

/**
 * Reads a TOML on its own. `choose` is given the release that the file pins, and returns the one to read it as.
 */
export function readToml(
  source: Source,
  targets: Targets,
  choose: (pin?: string) => string | undefined,
): TomlReading {
  const document = loadToml(source);
  const read = (target: Target): TomlReading =>
    (target.facts.readers[0] as Reader).read(document, source, { isSection: () => false });
  return read(targets.of(choose(pinOf(read(targets.of(undefined)).config)?.version)));
}

/** The config in a TOML that is only consulted, as the release that it pins reads it. Absent if it is broken. */
export function configOfToml(text: string | undefined, targets: Targets): Config | undefined {
  if (text === undefined) return undefined;
  return unlessRefused(() => readToml(new Source(text, 'toml'), targets, (pin) => pin).config);
}

export function readOriginal(text: string, placement: Placement, targets: Targets): Original {
  const asToml = placement.name.endsWith('.ini') ? undefined : readAsToml(text, placement, targets);
  const tree = asToml ? undefined : parseIni(text);
  const config = asToml ?? configOfIni(tree as IniTree);
  placement.onRead?.(config);
  return { tree, config, pin: pinOf(config) ?? placement.pin };
}

/** From 1.29, Pants reads a file that is not named `.ini` as TOML, if the file parses as TOML. */
function readAsToml(text: string, placement: Placement, targets: Targets): Config | undefined {
  const source = new Source(text, 'ini');
  const reading = unlessRefused(() => readToml(source, targets, (own) => own ?? placement.pin?.version));
  if (!reading) return undefined;
  const pin = pinOf(reading.config) ?? placement.pin;
  if (!pin || !triesTomlFirst(pin.version)) return undefined;
  const trouble = reading.diagnostics.find(isError);
  if (!trouble) return reading.config;
  const { format, line, column, sourceLine, message } = trouble;
  refuse(
    'toml-misread',
    `Pants ${pin.version} tries this file as TOML first, and ${message}`,
    'If it is INI, give it a name that ends in .ini.',
    { format, line, column, sourceLine },
  );
}
