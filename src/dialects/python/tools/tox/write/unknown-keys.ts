import { note, warning, type FileDiagnostic } from '../../../../../diagnostics/diagnostic';
import { optionsOf } from '../../../../../ini/tree';
import type { Diagnostic } from '../../../../../types';
import { nearestName } from '../../../../../words';
import type { IniConfig } from '../model/ini-config';
import { KeyScope, keyOf, isIgnored, keyNamesOf } from '../model/keys';
import type { TomlLayout } from './layout';

const KNOWN_PLUGINS = /^tox-(uv(-bare)?|gh(-actions)?|travis|venv|wheel|pip-version|pyenv)$/;

/** Returns a note for each key that tox silently ignores although it looks intended, such as a misspelt key. */
export function misplacedKeyNotes(ini: IniConfig, layout: TomlLayout): Diagnostic[] {
  return [...ini.sections.values()].flatMap((section) => {
    const scope = layout.scopeOf(section);
    const options = scope === 'core' || scope === 'env' ? optionsOf(section.header) : [];
    return options.flatMap((option) => {
      const cause = layout.referenced.has(option) ? undefined : whyIgnored(option.name, scope as KeyScope);
      const place = ini.tree.source.placeAt(option.lines[0].offset);
      const hint = 'tox ignores it in the TOML too. If the key should take effect, correct it there.';
      return cause ? note('key-left-out', `tox ignores ${option.name}, ${cause}`, hint, place) : [];
    });
  });
}

function whyIgnored(name: string, scope: KeyScope): string | undefined {
  if (keyOf(scope, name)) return undefined;
  if (name.startsWith('[')) return 'which seems to be a header without its closing bracket';
  if (keyOf(scope === 'core' ? 'env' : 'core', name))
    return `since it reads that key only under ${scope === 'core' ? '[testenv]' : '[tox]'}`;
  const meant = isIgnored(scope, name) ? undefined : nearestName(name, keyNamesOf(scope));
  return meant && `which may be a typo for ${meant}`;
}

/** Warns if an unknown key may belong to an unknown plugin, which might not accept the string that we write. */
export function unknownPluginObstacles(ini: IniConfig, layout: TomlLayout): FileDiagnostic[] {
  const requires = ini.sections.get(ini.coreName)?.options.get('requires')?.value ?? '';
  const plugin = requires
    .toLowerCase()
    .replaceAll('_', '-')
    .match(/\btox-[\w-]+/g)
    ?.find((name) => !KNOWN_PLUGINS.test(name));
  const [option] = [...ini.sections.values()].flatMap((section) => {
    const scope = layout.scopeOf(section);
    return [...section.options.values()].filter(
      (it) =>
        scope && layout.isCustomKey(section, it) && !isIgnored(scope, it.name) && !layout.referenced.has(it),
    );
  });
  if (!plugin || !option) return [];
  const message = `${option.name} may be a key of ${plugin}, and ini2toml does not know which type it needs in TOML`;
  const hint = "It is written as a string. Compare that with the plugin's manual, and then add --force.";
  return [warning('plugin-key', message, hint, ini.tree.source.placeAt(option.lines[0].offset))];
}
