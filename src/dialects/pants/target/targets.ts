// The only code that compares versions of Pants.
import { refuse } from '../../../diagnostics/diagnostic';
import { memoize } from '../../../memoize';
import { tomlLoader } from '../../../toml/load';
import { pants1Reader } from '../readers/pants-1';
import { pythonReader } from '../readers/python';
import type { OptionRules } from '../readers/reader';
import { rustReader } from '../readers/rust';
import { TOML_LIBRARIES, type TomlLibrary } from '../../../toml/library-bugs/misreading';
import { Catalogue, type CatalogueData } from './catalogue';
import { PANTS_1_RULES, PANTS_2_RULES } from './config-rules';
import { compareVersions, isBefore, numbersOf } from '../../../versions';
import { readKnownOptions } from './known-options';
import { LAST_PANTS_1, catalogueReader, RELEASES } from './releases';
import { Target, type TargetFacts } from './target';

export const FIRST_WITH_TOML = '1.26.0';
export const LAST_PATCH_OF_PANTS_1 = '1.30.4';
const VERSION = /^\d+\.\d+(\.\d+((\.dev|a|b|rc)\d+)?(\+[\w.]+)?)?$/;
/** The one release in which a placeholder cannot name an option of its own section. */
const WITHOUT_SECTION_NAMES = '1.26.0.dev0';
const RETIRED_IN = { pants_bootstrapdir: '2.2', pants_configdir: '2.2', pants_supportdir: '2.8' };

/** Releases are ordered by their major and minor numbers alone. */
export function compareReleases(a: string, b: string): number {
  const releaseOf = (version: string): string => numbersOf(version).slice(0, 2).join('.');
  return compareVersions(releaseOf(a), releaseOf(b));
}

export function readsToml(version: string): boolean {
  return compareReleases(version, FIRST_WITH_TOML) >= 0;
}

/** Whether a release tries to read a file as TOML, unless the file's name ends in `.ini`. */
export function triesTomlFirst(version: string): boolean {
  return compareReleases(version, '1.29') >= 0;
}

/** Up to this release, `backend_packages` added to the core backends. Since then a plain list replaces them. */
export function addsToCoreBackends(version: string): boolean {
  return compareReleases(version, '1.1') < 0 || /^1\.1\.0-?pre[0-4]$/.test(version);
}

export function readsConfigOverride(version: string): boolean {
  return compareReleases(version, '1.6') < 0;
}

export function resolvesWithIvy(version: string): boolean {
  return compareReleases(version, '1.27') < 0;
}

/** Whether a target in a BUILD file may have `source=` in place of `sources=`. */
export function takesSourceArgument(version: string): boolean {
  return compareReleases(version, '1.29') < 0;
}

/** Up to this release an option could still allow imports in a BUILD file. */
export function bansImports(version: string): boolean {
  return compareReleases(version, '1.29') >= 0;
}

/** The exact release that `--upgrade` pins: the one given, or else the pin if that reads TOML, or else the first that does. */
export function upgradeVersionOf(given: string | undefined, pin: string | undefined): string {
  const wanted = given ?? (pin !== undefined && readsToml(pin) ? pin : FIRST_WITH_TOML);
  if (compareReleases(wanted, LAST_PANTS_1) > 0) {
    refuse(
      'usage',
      `--upgrade goes no further than Pants ${LAST_PANTS_1}, but the target is ${wanted}: Pants 2 is a rewrite, with other backends, goals and BUILD files, and no change to a config takes a repository there`,
      `Upgrade with --pants-version ${LAST_PATCH_OF_PANTS_1} first. To convert only the format for Pants 2, leave out --upgrade.`,
    );
  }
  if (!/^\d+\.\d+$/.test(wanted)) return wanted;
  // Pants refuses to start unless the pin is its own version, to the last digit.
  if (pin !== undefined && pin.startsWith(`${wanted}.`)) return pin;
  return wanted === LAST_PANTS_1 ? LAST_PATCH_OF_PANTS_1 : `${wanted}.0`;
}

/** The targets of one run. Each catalogue is loaded when first needed. */
export class Targets {
  /** The ladder, the check under the pin and the last gate each load the text that the verifier has just loaded. */
  readonly loadToml = tomlLoader();
  private readonly readCatalogue = catalogueReader();
  private readonly knownOptions: CatalogueData | undefined;
  private readonly targetOf = memoize((release: string) => new Target(this.factsOf(release)));
  private readonly catalogueOf = memoize(
    (release: string) =>
      new Catalogue(`Pants ${release}`, this.readCatalogue(release), isBefore(release, '2')),
  );

  constructor(
    /** The release that the user has named. */
    readonly given: string | undefined,
    knownOptionsPath: string | undefined,
  ) {
    if (given !== undefined && !VERSION.test(given)) {
      refuse('usage', `"${given}" is not a version of Pants`, 'Give one such as 1.30.4 or 2.17.1.');
    }
    if (given !== undefined && !readsToml(given)) {
      refuse('usage', `Pants ${given} reads no TOML`, `Give ${FIRST_WITH_TOML} or later.`);
    }
    this.knownOptions = knownOptionsPath === undefined ? undefined : readKnownOptions(knownOptionsPath);
  }

  /**
   * The target for a version. With no version, or a version that reads no TOML, it is every release that reads both
   * formats.
   */
  of(version: string | undefined): Target {
    if (version === undefined || !readsToml(version)) return this.targetOf('');
    return this.targetOf(version === WITHOUT_SECTION_NAMES ? version : version.split('.', 2).join('.'));
  }

  /**
   * The target for a file's pin. Only Pants 2 prints the listing for `--known-options`, so that listing cannot
   * describe Pants 1.
   */
  forPin(pin: string | undefined): Target {
    const version = this.given ?? pin;
    const target = this.of(version);
    if (this.knownOptions && compareReleases(version ?? FIRST_WITH_TOML, '2.0') < 0) {
      const hint = 'Add --pants-version with the release that printed it, or leave out --known-options.';
      refuse(
        'known-options',
        `--known-options lists a Pants 2, but this TOML is for ${target.facts.name}`,
        hint,
      );
    }
    return target;
  }

  /** The last release before a version of which something is true. */
  lastBefore(version: string, holds: (catalogue: Catalogue) => boolean): string | undefined {
    return RELEASES.findLast(
      (release) => compareReleases(release, version) < 0 && holds(this.catalogueOf(release)),
    );
  }

  private factsOf(version: string): TargetFacts {
    const from = (release: string): boolean => version !== '' && compareReleases(version, release) >= 0;
    const name = `Pants ${version || '1.26 to 1.30'}`;

    const releases = version
      ? RELEASES.filter((release) => from(release)).slice(-1)
      : RELEASES.filter((release) => isBefore(release, '2'));
    const knownOptions = from('2.0') ? this.knownOptions : undefined;
    const nests = !from('2.8');
    const facts = {
      name,
      nests,
      catalogues: () =>
        knownOptions
          ? [new Catalogue(name, knownOptions, nests)]
          : releases.map((it) => this.catalogueOf(it)),
      knowsNames: knownOptions !== undefined || !version || compareReleases(releases[0] ?? '', version) === 0,
    };
    if (from('2.14')) {
      const python = pythonReader(from('2.24') ? 'Pants 2.14 to 2.23' : name);
      const rust = rustReader(from('2.24') ? name : 'Pants 2.24 and later');
      const readers = from('2.24')
        ? [rustReader(name, { readsIntegerAsFloat: from('2.32') })]
        : [python, ...(from('2.22') ? [rustReader(name, { givesValues: false })] : [])];
      return {
        ...facts,
        configRules: PANTS_2_RULES,
        lackedBuiltIns: [],
        readers,
        outputReaders: [python, rust],
      };
    }
    const library: TomlLibrary = from('2.1') ? '0.10.2' : from('1.28') ? '0.10.1' : '0.10.0';
    const hasSectionNames = version !== WITHOUT_SECTION_NAMES;
    const rules: OptionRules = {
      rankOrder: from('2.12') ? 'defaults-first' : 'last-file',
      earlyMemberTypes: from('2.7') ? ['enum', 'shell'] : from('2.0') ? ['enum'] : [],
    };
    const onAll = pants1Reader(name, TOML_LIBRARIES, hasSectionNames, rules);
    return {
      ...facts,
      configRules: PANTS_1_RULES,
      lackedBuiltIns: Object.entries(RETIRED_IN).flatMap(([builtIn, since]) => (from(since) ? builtIn : [])),
      readers: [version ? pants1Reader(name, [library], hasSectionNames, rules) : onAll],
      outputReaders: [onAll],
    };
  }
}
