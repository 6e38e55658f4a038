import { warning, type FileDiagnostic, type Place } from '../../../diagnostics/diagnostic';
import { MAIN_TOML } from '../names';
import type { Config } from '../resolve/config';
import { Scope } from '../resolve/scope';

/** A `pants_version`. */
export interface Pin {
  version: string;
  place: Place;
  /** The file that sets it, if not the one that is being migrated. */
  file?: string;
}

export function pinOf(config: Config): Pin | undefined {
  const option = new Scope(config, config.sections.get('GLOBAL') ?? config.defaults).option('pants_version');
  const version = option && /^['"]?(\d+\.\d+[\w.+-]*)/.exec(option.text)?.[1];
  return version ? { version, place: config.source.placeAt(option.setting.offset) } : undefined;
}

export function oldPinWarning({ version, place, file }: Pin): FileDiagnostic | undefined {
  const [major = 0, minor = 0] = version.split('.').map((part) => parseInt(part));
  if ((major - 1 || minor - 26) >= 0) return undefined;
  const diagnostic = warning(
    'old-pants-version',
    `Pants ${version} ignores ${MAIN_TOML} and reads every config file as INI`,
    'Raise pants_version to 1.26.0 or later, and keep the INI until then.',
    place,
  );
  return { ...(file && { file }), ...diagnostic };
}
