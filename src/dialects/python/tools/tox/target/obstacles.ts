// What keeps a project from running the TOML: a pinned tox, an old Python in CI, or a plugin that we do not know.
import { type FileDiagnostic, warning } from '../../../../../diagnostics/diagnostic';
import { groupBy } from '../../../../../groups';
import { compareVersions, isBefore } from '../../../../../versions';
import { someOf } from '../../../../../words';
import type { Surroundings } from '../../whole-converter';
import type { IniConfig } from '../model/ini-config';
import { isInert } from '../model/keys';
import { FIRST_WITH_TOML, LAST_RELEASES } from '../releases';
import type { Feature } from '../write/features';
import type { Places } from '../write/places';
import { pythonsThatRunTox } from './ci';

const KNOWN_PLUGINS = /^tox-(uv(-bare)?|gh(-actions)?|travis|venv|wheel|pip-version|pyenv)$/;

export function oldToxObstacles(
  features: Feature[],
  { ciFiles, pinsBefore }: Surroundings,
): FileDiagnostic[] {
  const needs = [{ version: FIRST_WITH_TOML, name: 'being TOML at all' }, ...features].sort((a, b) =>
    compareVersions(b.version, a.version),
  );
  const minimum = (needs[0] as Feature).version;
  const pinned = pinsBefore(minimum).map(({ file, place }) => {
    const unmet = needs.filter(({ version }) =>
      pinsBefore(version).some((it) => it.file === file && it.place.line === place.line),
    );
    const message = `this holds tox to a release before ${minimum}, which tox.toml needs for ${describe(unmet)}`;
    return { file, ...warning('old-tool', message, `Move to tox ${minimum} or later.`, place) };
  });
  const firstPython = LAST_RELEASES.find(([, last]) => !isBefore(last, minimum))?.[0] ?? '3.11';
  const tooOld = ciFiles.flatMap(pythonsThatRunTox).filter(({ version }) => isBefore(version, firstPython));
  const onOldPython = [...groupBy(tooOld, ({ source }) => source.file.path)].map(([file, pythons]) => {
    const { version, source, offset } = pythons.sort((a, b) =>
      compareVersions(a.version, b.version),
    )[0] as (typeof pythons)[number];
    const last = LAST_RELEASES.find(([python]) => !isBefore(python, version))?.[1] ?? '0';
    const unmet = needs.filter((it) => isBefore(last, it.version));
    const message = `CI runs tox itself on Python ${version}, whose last tox is ${last}, and tox.toml needs ${minimum} for ${describe(unmet)}`;
    const hint = `Install tox on Python ${firstPython} or later, as "pipx install tox" or "uv tool install --python 3.13 tox" does. It can still test on ${version}.`;
    return { file, ...warning('old-tool', message, hint, source.placeAt(offset)) };
  });
  return [...pinned, ...onOldPython];
}

function describe(features: Feature[]): string {
  const firsts = [...groupBy(features, ({ name }) => name).values()].map(([first]) => first as Feature);
  return someOf(
    firsts.map(({ name, line }) => (line ? `${name} (line ${line} of the INI)` : name)),
    3,
  );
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
