import {
  isError,
  note,
  refuse,
  unlessRefused,
  warning,
  type FileDiagnostic,
} from '../../diagnostics/diagnostic';
import { Source } from '../../diagnostics/source';
import { loadToml } from '../../toml/load';
import { printOutput } from '../../toml/output';
import type { Converter, Draft, Verdict } from '../dialect';
import {
  oldPinWarning,
  otherPinWarning,
  pinnedMisreading,
  writtenForPants2Note,
} from './advice/pin-warnings';
import { meaningShifts } from './advice/meaning-shifts';
import { unknownNames, unknownNameWarnings } from './advice/unknown-names';
import { parseIni } from './ini/parse';
import type { IniTree } from './ini/tree';
import type { Reader, TomlReading } from './readers/reader';
import type { Config } from './resolve/config';
import { configOfIni } from './resolve/from-ini';
import { resolveIni } from './resolve/resolve-ini';
import { resolveConfig, type Resolution } from './resolve/resolver';
import { migrate } from './rewrite/migrate';
import { pinOf, type Pin } from './target/pin';
import { GLOBAL, type Catalogue } from './target/catalogue';
import { LAST_CATALOGUED, LAST_PANTS_1 } from './target/releases';
import type { Target } from './target/target';
import { compareReleases, FIRST_WITH_TOML, readsToml, triesTomlFirst, type Targets } from './target/targets';
import { Standards } from './verify/standards';
import type { Neighbours } from './verify/neighbours';
import { verify, type Terms } from './verify/verify';

/** Where a file stands, if not alone. */
export interface Placement {
  /** As a command would name it. */
  name: string;
  neighbours: Neighbours;
  /** That of its main file. */
  pin?: Pin;
  /** Told what the file holds. */
  onRead?(config: Config): void;
}

/** The file to migrate, as Pants reads it today. Without a tree, that is as TOML. */
interface Original {
  tree: IniTree | undefined;
  config: Config;
  pin: Pin | undefined;
}

const ALONE: Placement = { name: 'pants.ini', neighbours: {} };

/** A TOML that stands for no INI. `choose` gives the release to read it as, from the one that it pins. */
export function readToml(
  source: Source,
  targets: Targets,
  choose: (pin?: string) => string | undefined,
): TomlReading {
  const document = loadToml(source);
  const read = (target: Target): TomlReading =>
    (target.facts.readers[0] as Reader).read(document, source, { isSection: () => false });
  return read(targets.of(choose(pinOf(read(targets.of(undefined)).config)?.version)));
}

/** Chooses the target of one file, and hands it to the rewriter and the verifier. */
export class Conversion implements Converter {
  private readonly targets: Targets;
  private readonly exact: boolean;
  private readonly placement: Placement;

  constructor(targets: Targets, exact: boolean, placement = ALONE) {
    this.targets = targets;
    this.exact = exact;
    this.placement = placement;
  }

  verify(text: string, toml: string): Verdict {
    const original = this.read(text);
    const target = this.targetOf(original);
    const verdict = this.verifyUnder(target, original, toml);
    const isUntargeted = target === this.targets.of(undefined);
    if (holds(verdict) || !isUntargeted || !this.holdsForPants2(original, toml)) return verdict;
    return { ...verdict, diagnostics: [...verdict.diagnostics, writtenForPants2Note()] };
  }

  migrate(text: string): Draft {
    const original = this.read(text);
    const target = this.targetOf(original);
    const ini = this.resolve(original, target);
    const terms = this.termsOf(ini, target, target.facts.outputReaders);
    const draft = original.tree ? migrate(original.tree, ini, terms, this.exact) : copy(text, ini, terms);
    const main = this.placement.neighbours.main?.resolve(target);
    const pants1 = (): Catalogue => this.targets.of(LAST_PANTS_1).catalogues()[0] as Catalogue;
    if (original.tree)
      draft.diagnostics = draft.diagnostics.concat(meaningShifts(ini, main, terms.standards, pants1));
    this.adviseOnNames(draft, original, target);
    this.adviseOnPin(draft, original);
    return draft;
  }

  /** Whether a file sets anything that Pants is known to read. */
  hasPantsOptions(text: string): boolean {
    const original = this.read(text);
    const { sections, defaults } = original.config;
    const targets = [this.targetOf(original), this.targets.of(LAST_CATALOGUED)];
    // Pants 1 has a [server] with a port, but so do many other programs.
    const isOwn = (section: string, name: string): boolean =>
      section !== 'server' &&
      targets.some((target) =>
        target.catalogues().some((it) => (it.find(section, name)?.home ?? GLOBAL) !== GLOBAL),
      );
    return (
      sections.has(GLOBAL) ||
      [...defaults.keys()].some((name) => name.startsWith('pants_')) ||
      [...sections].some(
        ([section, options]) =>
          [...options.keys()].filter((name) => isOwn(section, name)).length > options.size / 2,
      )
    );
  }

  resolveAlone(text: string): Resolution {
    const original = this.read(text);
    return this.resolve(original, this.targetOf(original));
  }

  private read(text: string): Original {
    const asToml = this.placement.name.endsWith('.ini') ? undefined : this.readAsToml(text);
    const tree = asToml ? undefined : parseIni(text);
    const config = asToml ?? configOfIni(tree as IniTree);
    this.placement.onRead?.(config);
    return { tree, config, pin: pinOf(config) ?? this.placement.pin };
  }

  /** From 1.29, a file that is not named `.ini` is TOML to Pants if it parses as that. */
  private readAsToml(text: string): Config | undefined {
    const reading = unlessRefused(() =>
      readToml(new Source(text, 'ini'), this.targets, (pin) => pin ?? this.placement.pin?.version),
    );
    if (!reading) return undefined;
    const pin = pinOf(reading.config) ?? this.placement.pin;
    if (!pin || !triesTomlFirst(pin.version)) return undefined;
    const trouble = reading.diagnostics.find(isError);
    if (!trouble) return reading.config;
    const { format, line, column, sourceLine, message } = trouble;
    refuse(
      'toml-misread',
      `Pants ${pin.version} tries this file as TOML first, and ${message}`,
      'If it is INI, give it a name that ends in .ini.',
      { format, line, column, sourceLine },
    );
  }

  private targetOf({ pin }: Original): Target {
    return this.targets.forPin(pin?.version);
  }

  private resolve({ tree, config }: Original, target: Target): Resolution {
    return tree
      ? resolveIni(config, target.facts.isPants2, this.placement.neighbours.main?.config)
      : resolveConfig(config);
  }

  private termsOf(ini: Resolution, target: Target, readers: Reader[]): Terms {
    return {
      standards: new Standards(ini, target, this.exact, this.placement.neighbours),
      readers,
      neighbours: this.placement.neighbours,
    };
  }

  private verifyUnder(target: Target, original: Original, toml: string): Verdict {
    const ini = this.resolve(original, target);
    return verify(ini, toml, this.termsOf(ini, target, target.facts.readers));
  }

  private holdsForPants2(original: Original, toml: string): boolean {
    return holds(unlessRefused(() => this.verifyUnder(this.targets.of(LAST_CATALOGUED), original, toml)));
  }

  private adviseOnNames(draft: Draft, { config, pin }: Original, target: Target): void {
    const { targets } = this;
    const version = targets.given ?? (pin && readsToml(pin.version) ? pin.version : undefined);
    if (version === undefined && !targets.hasKnownOptions) return;
    const main = this.placement.neighbours.main?.config;
    const unknown = unknownNameWarnings(config, main, target, (holds) =>
      targets.lastBefore(version ?? FIRST_WITH_TOML, holds),
    );
    draft.diagnostics = [...draft.diagnostics, ...unknown];
    if (target.facts.knowsNames) return;
    const message = `names were not checked for ${target.facts.name}, and types are those of ${target.catalogues()[0]?.name}`;
    draft.notes = [
      note(
        'names-unchecked',
        message,
        'To check them, run "pants help-all > options.json" there, and add --known-options options.json.',
      ),
    ];
  }

  private adviseOnPin(draft: Draft, original: Original): void {
    const { targets, placement } = this;
    const { given } = targets;
    const { pin, config } = original;
    // An overlay's own pin does not help where the launcher takes an old one from the main file.
    const old = [pin, placement.pin].find((it) => it && !readsToml(it.version));
    if (old) {
      const refused = given === undefined ? unknownNames(config, targets.of(FIRST_WITH_TOML)).length : 0;
      draft.obstacles = [oldPinWarning(old, given, refused, placement.name)];
    } else if (pin && given !== undefined && targets.of(given) !== targets.of(pin.version)) {
      const order = compareReleases(pin.version, given);
      if (order !== 0) draft.diagnostics.push(otherPinWarning(pin, given, order < 0));
      draft.needsForce = pinnedMisreading(
        pin,
        this.verifyUnder(targets.of(pin.version), original, draft.toml),
      );
    }
  }
}

function holds(verdict: Verdict | undefined): boolean {
  return verdict?.proof?.differences.length === 0;
}

/** A file that Pants reads as TOML already keeps its text. */
function copy(text: string, original: Resolution, terms: Terms): Draft {
  const lines = text.split(/\r?\n/).map((line, index) => ({ text: line, from: index + 1 }));
  const toml = printOutput(lines);
  const { proof, diagnostics } = verify(original, toml, terms);
  const [difference] = proof?.differences ?? [];
  if (!proof || difference) {
    const line = difference?.ini?.line ?? diagnostics[0]?.line;
    refuse(
      'unproved',
      `Pants reads this file as TOML already, and ${difference?.reason ?? diagnostics[0]?.message}`,
      'Mend it by hand.',
      { format: 'ini', line },
    );
  }
  const notice: FileDiagnostic = warning(
    'read-as-toml',
    'Pants reads this file as TOML already, so its text is kept',
    'From 1.29, only a name that ends in .ini is sure to be read as INI.',
  );
  return { toml, lines, proof, diagnostics: [notice] };
}
