import { join } from 'node:path';
import { isError, unlessRefused } from '../../../diagnostics/diagnostic';
import type { Checkouts } from '../../../files/checkouts';
import { memoize } from '../../../memoize';
import { LAUNCHER, MAIN_INI, MAIN_TOML } from '../file-names';
import { configOfToml, type Placement } from '../original';
import { parseIni } from '../parse-ini';
import type { Reader } from '../readers/reader';
import { showBuiltIns, SYMBOLS } from '../resolve/built-ins';
import type { Config } from '../resolve/config';
import { configOfIni } from '../resolve/from-ini';
import { globalOption } from '../resolve/global-option';
import { resolveConfig } from '../resolve/resolver';
import { pinOf } from '../target/pin';
import { globalList, textsOf } from '../target/plugins';
import type { Target } from '../target/target';
import type { Targets } from '../target/targets';
import { readBeside } from '../verify/verify';
import { readLauncher, type Launcher } from './launcher';

/**
 * A folder with a main config. Its files are read when first needed. A broken file is skipped here, and gets its
 * error when it is migrated.
 */
export class BuildRoot {
  readonly launcher: Launcher | undefined;
  /** The rc files, as the main file's `pantsrc_files` spells them. */
  private rcNames: string[] | undefined;
  private plannedToml: string | undefined;
  private isUnpinned = false;
  private pin: string | undefined;
  private overlayPlacement: Omit<Placement, 'name'> | undefined;

  constructor(
    readonly folder: string,
    private readonly checkouts: Checkouts,
    private readonly targets: Targets,
  ) {
    const script = checkouts.read(join(folder, LAUNCHER));
    this.launcher = script === undefined ? undefined : readLauncher(join(folder, LAUNCHER), script);
  }

  placeMain(name: string, overlayPaths: () => string[]): Placement {
    let configs: Config[] | undefined;
    let main: Config | undefined;
    const read = (path: string): Config | undefined =>
      unlessRefused(() => configOfIni(parseIni(this.checkouts.read(path) ?? '')));
    const overlays = memoize((target: Target) =>
      (configs ??= overlayPaths().flatMap((path) => read(path) ?? [])).flatMap(
        (config) => unlessRefused(() => target.resolveIni(config, main)) ?? [],
      ),
    );
    return {
      name,
      neighbours: { overlays },
      onRead: (config) => {
        main = config;
        this.rcNames = rcFilesOf(config);
        this.isUnpinned = !globalOption(config, 'pants_version');
        this.pin = pinOf(config)?.version;
      },
    };
  }

  /** The overlays are proved on top of this text, in place of the TOML on the disk. */
  planMainToml(toml: string): void {
    this.plannedToml = toml;
  }

  placeOverlay(name: string): Placement {
    return { name, ...(this.overlayPlacement ??= this.readMain()) };
  }

  /** Whether the main file, which the run has read, leaves the choice of the release to a launcher. */
  lacksPin(): boolean {
    return this.isUnpinned;
  }

  /** The release that the main file pins. */
  pinnedVersion(): string | undefined {
    return this.pin ?? (this.isUnpinned ? undefined : this.placeOverlay('').pin?.version);
  }

  rcFiles(): string[] {
    const config = this.rcNames ? undefined : this.placeOverlay('').neighbours.main?.config;
    return this.rcNames ?? (config ? rcFilesOf(config) : []);
  }

  private readMain(): Omit<Placement, 'name'> {
    const ini = this.checkouts.read(join(this.folder, MAIN_INI));
    const toml = this.plannedToml ?? this.checkouts.read(join(this.folder, MAIN_TOML));
    const fromIni = ini === undefined ? undefined : unlessRefused(() => configOfIni(parseIni(ini)));
    const config = fromIni ?? configOfToml(toml, this.targets);
    if (!config) return { neighbours: {} };
    const resolve = memoize((target: Target) =>
      unlessRefused(() => (fromIni ? target.resolveIni(config) : resolveConfig(config))),
    );
    const resolveToml = memoize((reader: Reader) =>
      unlessRefused(() => {
        if (!fromIni || toml === undefined) return undefined;
        const reading = readBeside(config, this.targets.loadToml(toml), reader, {});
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
  const names = textsOf(globalList(config, 'pantsrc_files')?.added ?? []);
  return names.map((name) => showBuiltIns(name.replace(`${SYMBOLS.get('buildroot')}/`, '')));
}
