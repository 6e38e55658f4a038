import type { Place } from '../../../diagnostics/diagnostic';
import type { Config } from '../resolve/config';
import { globalOption } from '../resolve/global-option';

/** A `pants_version`. */
export interface Pin {
  version: string;
  place: Place;
  /** The file that sets the pin, if that is not the file that is being migrated. */
  file?: string;
}

export function pinOf(config: Config): Pin | undefined {
  const option = globalOption(config, 'pants_version');
  const version = option && /^['"]?(\d+\.\d+[\w.+-]*)/.exec(option.text)?.[1];
  return version ? { version, place: config.source.placeAt(option.setting.offset) } : undefined;
}
