import { join } from 'node:path';
import { isRefusal } from '../../../diagnostics/diagnostic';
import type { Terrain } from '../../../files/terrain';
import { parseIni } from '../ini/parse';
import { LAUNCHER, MAIN_INI, MAIN_TOML } from '../names';
import { NoValue } from '../python/values';
import { BUILT_INS, showBuiltIns } from '../resolve/built-ins';
import type { Config } from '../resolve/config';
import { configOfIni } from '../resolve/from-ini';
import { readToml } from '../resolve/from-toml';
import { meaningOf } from '../resolve/meaning';
import { Scope } from '../resolve/scope';
import { readLauncher, type Launcher } from './launcher';
import { pinOf, type Pin } from './pin';

/** What a main file says about the whole build. */
interface Main {
  pin: Pin | undefined;
  rcFiles: string[];
}

/** A folder with a main config. What it holds is read when first needed. */
export class BuildRoot {
  readonly folder: string;
  readonly launcher: Launcher | undefined;
  private readonly terrain: Terrain;
  private facts: Main | undefined;

  constructor(folder: string, terrain: Terrain) {
    this.folder = folder;
    this.terrain = terrain;
    const script = terrain.read(join(folder, LAUNCHER));
    this.launcher = script === undefined ? undefined : readLauncher(join(folder, LAUNCHER), script);
  }

  /** Spares reading the main file again. */
  learn(config: Config, name: string): void {
    const pin = pinOf(config);
    this.facts = { pin: pin && { ...pin, file: join(this.folder, name) }, rcFiles: rcFilesOf(config) };
  }

  main(): Main {
    for (const name of this.facts ? [] : [MAIN_INI, MAIN_TOML]) {
      const text = this.terrain.read(join(this.folder, name));
      if (text === undefined) continue;
      try {
        this.learn(name === MAIN_INI ? configOfIni(parseIni(text)) : readToml(text).config, name);
        break;
      } catch (thrown) {
        // A broken main file gets its own error when it is migrated.
        if (!isRefusal(thrown)) throw thrown;
      }
    }
    return (this.facts ??= { pin: undefined, rcFiles: [] });
  }
}

function rcFilesOf(config: Config): string[] {
  const option = new Scope(config, config.sections.get('GLOBAL') ?? config.defaults).option('pantsrc_files');
  const meaning = option && meaningOf(option.text, 'list');
  if (!meaning || meaning instanceof NoValue || meaning.type !== 'list') return [];
  return meaning.added.flatMap((item) =>
    item.type === 'str' ? showBuiltIns(item.text.replace(`${BUILT_INS.get('buildroot')}/`, '')) : [],
  );
}
