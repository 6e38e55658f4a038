import { note, warning, type FileDiagnostic } from '../../../../../diagnostics/diagnostic';
import { optionsOf } from '../../../../../ini/tree';
import type { Diagnostic } from '../../../../../types';
import { nearestName } from '../../../../../words';
import type { IniConfig } from '../model/ini-config';
import { KeyScope, keyOf, isInert, keyNamesOf } from '../model/keys';
import type { Places } from './places';

const KNOWN_PLUGINS = /^tox-(uv(-bare)?|gh(-actions)?|travis|venv|wheel|pip-version|pyenv)$/;

/** Notes on the keys that tox passes over in silence, although they seem meant to count. */
export function misplacedKeyNotes(ini: IniConfig, places: Places): Diagnostic[] {
  return [...ini.sections.values()].flatMap((section) => {
    const scope = places.scopeOf(section);
    const options = scope === 'core' || scope === 'env' ? optionsOf(section.header) : [];
    return options.flatMap((option) => {
      const cause = places.referenced.has(option) ? undefined : whyIgnored(option.name, scope as KeyScope);
      const place = ini.tree.source.placeAt(option.lines[0].offset);
      const hint = 'The TOML means the same. If it was meant to count, mend it there.';
      return cause ? note('key-left-out', `tox ignores ${option.name}, ${cause}`, hint, place) : [];
    });
  });
}

function whyIgnored(name: string, scope: KeyScope): string | undefined {
  if (keyOf(scope, name)) return undefined;
  if (name.startsWith('[')) return 'which seems to be a header without its closing bracket';
  if (keyOf(scope === 'core' ? 'env' : 'core', name))
    return `since it reads that key only under ${scope === 'core' ? '[testenv]' : '[tox]'}`;
  const meant = isInert(scope, name) ? undefined : nearestName(name, keyNamesOf(scope));
  return meant && `which may be a slip for ${meant}`;
}

/** A key that we do not know is written as a string, which is right only if no plugin reads it as another type. */
export function unknownPluginObstacles(ini: IniConfig, places: Places): FileDiagnostic[] {
  const requires = ini.sections.get(ini.coreName)?.options.get('requires')?.value ?? '';
  const plugin = requires
    .toLowerCase()
    .replaceAll('_', '-')
    .match(/\btox-[\w-]+/g)
    ?.find((name) => !KNOWN_PLUGINS.test(name));
  const [option] = [...ini.sections.values()].flatMap((section) => {
    const scope = places.scopeOf(section);
    return [...section.options.values()].filter(
      (it) => scope && places.isHelper(section, it) && !isInert(scope, it.name) && !places.referenced.has(it),
    );
  });
  if (!plugin || !option) return [];
  const message = `${option.name} may be a key of ${plugin}, and ini2toml does not know which type it needs in TOML`;
  const hint = "It is written as a string. Compare that with the plugin's manual, and then add --force.";
  return [warning('plugin-key', message, hint, ini.tree.source.placeAt(option.lines[0].offset))];
}
