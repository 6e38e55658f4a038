// What keeps a project from running the TOML: a pinned tox, an old Python in CI, or a plugin that we do not know.
import { basename } from 'node:path';
import { type FileDiagnostic, warning } from '../../../../../diagnostics/diagnostic';
import { groupBy } from '../../../../../groups';
import { compareVersions, isBefore } from '../../../../../versions';
import { someOf } from '../../../../../words';
import type { PythonVersion } from '../../../target/pythons';
import type { Pin, Surroundings } from '../../whole-converter';
import type { IniConfig } from '../model/ini-config';
import { isInert } from '../model/keys';
import { FIRST_WITH_TOML, LAST_RELEASES, NEWEST_RELEASE } from '../releases';
import { sectionsOf } from '../sections';
import type { Feature } from '../write/features';
import type { Places } from '../write/places';
import { pythonsThatRunTox } from './ci';
import { oldReadingsIn } from './old-readings';

const KNOWN_PLUGINS = /^tox-(uv(-bare)?|gh(-actions)?|travis|venv|wheel|pip-version|pyenv)$/;

/** A line that keeps a project on an old tox. */
interface Hold extends Pin {
  /** For a Python of CI: its version, and the last tox that it can install. */
  python?: { version: string; lastTox: string };
}

/** The pins that allow only a tox before a release, and for each file of CI the oldest Python that does. */
function holdsBefore(release: string, { ciFiles, pinsBefore }: Surroundings): Hold[] {
  const tooOld = ciFiles
    .flatMap(pythonsThatRunTox)
    .filter(({ version }) => isBefore(version, firstPythonFor(release)));
  const pythons = [...groupBy(tooOld, ({ source }) => source.file.path)].map(([file, all]) => {
    const { version, source, offset } = all.sort((a, b) =>
      compareVersions(a.version, b.version),
    )[0] as PythonVersion;
    const lastTox = LAST_RELEASES.find(([python]) => !isBefore(python, version))?.[1] ?? '0';
    return { file, place: source.placeAt(offset), python: { version, lastTox } };
  });
  return [...pinsBefore(release), ...pythons];
}

function firstPythonFor(release: string): string {
  return LAST_RELEASES.find(([, last]) => !isBefore(last, release))?.[0] ?? '3.11';
}

function hintFor({ python }: Hold, release: string): string {
  return python
    ? `Install tox on Python ${firstPythonFor(release)} or later, as "pipx install tox" or "uv tool install --python 3.13 tox" does. It can still test on ${python.version}.`
    : `Move to tox ${release} or later.`;
}

export function oldToxObstacles(features: Feature[], setting: Surroundings): FileDiagnostic[] {
  const needs = [{ version: FIRST_WITH_TOML, name: 'being TOML at all' }, ...features].sort((a, b) =>
    compareVersions(b.version, a.version),
  );
  const minimum = (needs[0] as Feature).version;
  return holdsBefore(minimum, setting).map((hold) => {
    const { file, place, python } = hold;
    const unmet = needs.filter(({ version }) =>
      python
        ? isBefore(python.lastTox, version)
        : setting.pinsBefore(version).some((it) => it.file === file && it.place.line === place.line),
    );
    const message = python
      ? `CI runs tox itself on Python ${python.version}, whose last tox is ${python.lastTox}, and tox.toml needs ${minimum} for ${describe(unmet)}`
      : `this holds tox to a release before ${minimum}, which tox.toml needs for ${describe(unmet)}`;
    return { file, ...warning('old-tool', message, hintFor(hold, minimum), place) };
  });
}

/** Obstacles for the lines of the INI that the project's own tox reads otherwise than the proof does. */
export function oldReadingObstacles(
  ini: IniConfig,
  fileName: string,
  setting: Surroundings,
): FileDiagnostic[] {
  if (holdsBefore(NEWEST_RELEASE, setting).length === 0) return [];
  const sections = sectionsOf(ini.tree, fileName).flatMap(({ name }) => ini.sections.get(name) ?? []);
  return oldReadingsIn(ini, sections).flatMap(({ version, fault, line }) => {
    const [hold] = holdsBefore(version, setting);
    if (!hold) return [];
    const message = `${basename(hold.file)}:${hold.place.line} keeps tox before ${version}, which ${fault}; the TOML says what a later tox reads here`;
    return warning(
      'old-tool',
      message,
      `${hintFor(hold, version)} Or write this line so that both read it alike.`,
      ini.placeOfLine(line),
    );
  });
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
