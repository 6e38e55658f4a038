import { join } from 'node:path';
import { isError, unlessRefused } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import type { Terrain } from '../../../files/terrain';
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
import { resolveConfig, type Resolution } from '../resolve/resolver';
import { globalOption, pinOf } from '../target/pin';
import type { Targets } from '../target/targets';
import type { Pair } from '../verify/rank';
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
    let overlays: Resolution[] | undefined;
    const read = (path: string): Resolution | undefined =>
      unlessRefused(() => resolveConfig(configOfIni(parseIni(this.terrain.read(path) ?? ''))));
    return {
      name,
      neighbours: { overlays: () => (overlays ??= overlayPaths().flatMap((path) => read(path) ?? [])) },
      onRead: (config) => (this.rcNames = rcFilesOf(config)),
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
    const pairFor = (reader: Reader): Pair | undefined =>
      unlessRefused(() => {
        const before = resolveConfig(config);
        const source = new Source(toml ?? '', 'toml');
        const reading =
          fromIni && toml !== undefined
            ? unlessRefused(() => reader.read(loadToml(source), source, { isSection: () => false }))
            : undefined;
        return {
          ini: before,
          toml: reading && !reading.diagnostics.some(isError) ? resolveConfig(reading.config) : before,
        };
      });
    const pin = pinOf(config);
    return {
      neighbours: { main: { config, pairFor } },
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
