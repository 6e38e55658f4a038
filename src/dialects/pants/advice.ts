import { isRefusal, note, warning } from '../../diagnostics/diagnostic';
import { Source } from '../../diagnostics/source';
import type { Diagnostic } from '../../types';
import type { Advice, Site } from '../dialect';
import { parseIni } from './ini/parse';
import { isConfigName, LAUNCHER, MAIN_INI, MAIN_TOML } from './names';
import type { Config } from './resolve/config';
import { configOfIni } from './resolve/from-ini';
import { readToml } from './resolve/from-toml';
import { Scope } from './resolve/scope';

const FIRST_WITH_TOML = { major: 1, minor: 26 };

export function advise(site: Site): Advice[] {
  return [...(site.draft.advice ?? overlayAdvice(site)), ...launcherAdvice(site)];
}

/** Nothing where the file names no version of Pants. */
export function versionAdviceOf(config: Config): Advice[] | undefined {
  const version = new Scope(config, config.sections.get('GLOBAL') ?? config.defaults).option('pants_version');
  const match = version && /^['"]?((\d+)\.(\d+)[\w.+-]*)/.exec(version.text);
  if (!match) return undefined;
  const { major, minor } = FIRST_WITH_TOML;
  if ((Number(match[2]) - major || Number(match[3]) - minor) >= 0) return [];
  const diagnostic = warning(
    'old-pants-version',
    `Pants ${match[1]} ignores ${MAIN_TOML} and reads every config file as INI`,
    `Raise pants_version to ${major}.${minor}.0 or later, and keep the INI until then.`,
    config.source.placeAt(version.setting.offset),
  );
  return [{ diagnostic, needsIni: true }];
}

/** An overlay runs under the version of the main file beside it. */
function overlayAdvice({ name, readSibling }: Site): Advice[] {
  for (const sibling of name !== MAIN_INI && isConfigName(name) ? [MAIN_INI, MAIN_TOML] : []) {
    const text = readSibling(sibling);
    if (text === undefined) continue;
    try {
      const config = sibling === MAIN_INI ? configOfIni(parseIni(text)) : readToml(text).config;
      return (versionAdviceOf(config) ?? []).map((advice) => ({ ...advice, sibling }));
    } catch (thrown) {
      // A broken main file gets its own error when it is migrated.
      if (!isRefusal(thrown)) throw thrown;
    }
  }
  return [];
}

function launcherAdvice({ name, readSibling }: Site): Advice[] {
  const launcher = name === MAIN_INI ? readSibling(LAUNCHER) : undefined;
  const mention = launcher?.search(/pants\.ini|pants_version/) ?? -1;
  if (launcher === undefined || mention < 0 || launcher.includes(MAIN_TOML)) return [];
  const { line, column, sourceLine } = new Source(launcher, 'ini').placeAt(mention);
  const diagnostic = warning(
    'old-launcher',
    `this launcher does not know ${MAIN_TOML}, so it will not find pants_version there`,
    `Replace it with a ./pants script from February 2020 or later (pantsbuild/setup) before you remove ${MAIN_INI}.`,
    { line, column, sourceLine },
  );
  return [{ diagnostic, sibling: LAUNCHER }];
}

export function keptIniNote(names: string[]): Diagnostic {
  const message = names.includes(MAIN_INI)
    ? `${MAIN_INI} is kept, but is no longer read by Pants 1.26 and later, now that ${MAIN_TOML} is there`
    : 'the INI is kept, and is no longer read once Pants is pointed at the TOML';
  return note(
    'ini-kept',
    message,
    'Once Pants reads the TOML, make your edits there. --delete-ini removes the INI.',
  );
}
