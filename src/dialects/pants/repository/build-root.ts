import { join } from 'node:path';
import { isError, unlessRefused } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import type { Terrain } from '../../../files/terrain';
import { memoize } from '../../../memoize';
import { loadToml } from '../../../toml/load';
import { readToml, type Placement } from '../conversion';
import { parseIni } from '../ini/parse';
import { LAUNCHER, MAIN_INI, MAIN_TOML } from '../names';
import { NoValue } from '../python/values';
import type { Reader } from '../readers/reader';
import { showBuiltIns, SYMBOLS } from '../resolve/built-ins';
import type { Config } from '../resolve/config';
import { configOfIni } from '../resolve/from-ini';
import { meaningOf } from '../resolve/meaning';
import { resolveConfig } from '../resolve/resolver';
import { resolveIni } from '../resolve/resolve-ini';
import { globalOption, pinOf } from '../target/pin';
import type { Targets } from '../target/targets';
import type { Target } from '../target/target';
import { readBeside } from '../verify/verify';
import { readLauncher, type Launcher } from './launcher';

/** A folder with a main config. What it holds is read when first needed; a broken file gets its error when it is migrated. */
export class BuildRoot {
  readonly folder: string;
  readonly launcher: Launcher | undefined;
  private readonly terrain: Terrain;
  private readonly targets: Targets;
  /** As the main file's `pantsrc_files` spells them. */
  private rcNames: string[] | undefined;
  private overlayPlacement: Omit<Placement, 'name'> | undefined;

  constructor(folder: string, terrain: Terrain, targets: Targets) {
    this.folder = folder;
    this.terrain = terrain;
    this.targets = targets;
    const script = terrain.read(join(folder, LAUNCHER));
    this.launcher = script === undefined ? undefined : readLauncher(join(folder, LAUNCHER), script);
  }

  placeMain(name: string, overlayPaths: () => string[]): Placement {
    let configs: Config[] | undefined;
    let main: Config | undefined;
    const read = (path: string): Config | undefined =>
      unlessRefused(() => configOfIni(parseIni(this.terrain.read(path) ?? '')));
    const overlays = memoize((target: Target) =>
      (configs ??= overlayPaths().flatMap((path) => read(path) ?? [])).flatMap(
        (config) => unlessRefused(() => resolveIni(config, target.facts.isPants2, main)) ?? [],
      ),
    );
    return {
      name,
      neighbours: { overlays },
      onRead: (config) => (this.rcNames = rcFilesOf((main = config))),
    };
  }

  placeOverlay(name: string): Placement {
    return { name, ...(this.overlayPlacement ??= this.readMain()) };
  }

  rcFiles(): string[] {
    const config = this.rcNames ? undefined : this.placeOverlay('').neighbours.main?.config;
    return this.rcNames ?? (config ? rcFilesOf(config) : []);
  }

  private readMain(): Omit<Placement, 'name'> {
    const [ini, toml] = [MAIN_INI, MAIN_TOML].map((name) => this.terrain.read(join(this.folder, name)));
    const fromIni = ini === undefined ? undefined : unlessRefused(() => configOfIni(parseIni(ini)));
    const config =
      fromIni ??
      unlessRefused(() =>
        toml === undefined
          ? undefined
          : readToml(new Source(toml, 'toml'), this.targets, (pin) => pin).config,
      );
    if (!config) return { neighbours: {} };
    const resolve = memoize((target: Target) =>
      unlessRefused(() => (fromIni ? resolveIni(config, target.facts.isPants2) : resolveConfig(config))),
    );
    const resolveToml = memoize((reader: Reader) =>
      unlessRefused(() => {
        if (!fromIni || toml === undefined) return undefined;
        const source = new Source(toml, 'toml');
        const reading = readBeside(config, loadToml(source), source, reader, {});
        return reading.diagnostics.some(isError) ? undefined : resolveConfig(reading.config);
      }),
    );
    const pin = pinOf(config);
    return {
      neighbours: { main: { config, resolve, resolveToml } },
      pin: pin && { ...pin, file: join(this.folder, fromIni ? MAIN_INI : MAIN_TOML) },
    };
  }
}

function rcFilesOf(config: Config): string[] {
  const option = globalOption(config, 'pantsrc_files');
  const meaning = option && meaningOf(option.text, 'list');
  if (!meaning || meaning instanceof NoValue || meaning.type !== 'list') return [];
  return meaning.added.flatMap((item) =>
    item.type === 'str' ? showBuiltIns(item.text.replace(`${SYMBOLS.get('buildroot')}/`, '')) : [],
  );
}
