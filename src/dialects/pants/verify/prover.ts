import { warning } from '../../../diagnostics/diagnostic';
import { emptyProof, recordSame } from '../../../proof';
import type { Diagnostic, Proof } from '../../../types';
import type { Reader } from '../readers/reader';
import { DEFAULT } from '../resolve/config';
import { isEditAs } from '../resolve/meaning';
import { optionOf, type Resolution, type ResolvedSection } from '../resolve/resolver';
import type { ConfigRules } from '../target/config-rules';
import { compare } from './compare';
import type { ComparisonRules } from './comparison-rules';
import { because, explain } from './explain';
import { Helpers } from './helpers';
import type { Pair } from './neighbours';
import { readBuiltIn, type Reading, readOption } from './readings';

const NO_OPTIONS: ResolvedSection['options'] = new Map();

/** Compares a pair section by section, as one reader takes the TOML. */
export class Prover {
  private readonly proof = emptyProof();
  private readonly ini: Resolution;
  private readonly toml: Resolution;

  private readonly configRules: ConfigRules;
  private readonly defaultNames: Set<string>;
  /**
   * The `DEFAULT` options whose difference has been reported, and is not repeated for the sections that inherit them.
   */
  private readonly reported = new Set<string>();
  private tomlHomes: Map<string, string> | undefined;
  private readonly helpers: Helpers;
  /** The helpers that only one file has, to no effect. */
  private readonly passedOver = new Set<string>();

  /** Warnings about options that pass with a caveat are added to `warnings`. */
  constructor(
    { ini, toml }: Pair,
    private readonly rules: ComparisonRules,
    private readonly reader: Reader,
    private readonly warnings: Diagnostic[],
  ) {
    this.helpers = new Helpers({ ini, toml }, rules);
    this.ini = ini;
    this.toml = toml;

    this.configRules = rules.target.configRules;
    this.defaultNames = new Set([...ini.config.defaults.keys(), ...toml.config.defaults.keys()]);
  }

  prove(): Proof {
    const { ini, toml } = this;
    for (const name of this.defaultNames) this.proveDefault(name);
    // In Pants 1, sections inherit some `DEFAULT` values as a different text. Each is proved in the first section
    // that inherits it.
    const awaitingHeir = new Set(
      !this.configRules.sectionsHoldDefaults
        ? []
        : [...this.defaultNames].filter((name) => this.changesWhenInherited(name)),
    );
    for (const section of new Set([...ini.sections.keys(), ...toml.sections.keys()])) {
      const inIni = ini.sections.get(section)?.options ?? NO_OPTIONS;
      const inToml = toml.sections.get(section)?.options ?? NO_OPTIONS;
      const names = [...inIni.keys()];
      for (const name of inToml.keys()) if (!inIni.has(name)) names.push(name);
      for (const name of toml.sections.has(section) ? awaitingHeir : []) {
        if (inIni.has(name) || inToml.has(name)) continue;
        awaitingHeir.delete(name);
        names.push(name);
      }
      this.proof.inherited += this.defaultNames.size;
      for (const name of names) {
        const before = this.held(ini, section, name);
        const after = this.held(toml, section, name);
        if (!this.configRules.sectionsHoldDefaults && !before && !after) continue;
        if (this.defaultNames.has(name)) this.proof.inherited--;
        this.proveInSection(section, name, before, after);
      }
    }
    return this.proof;
  }

  /**
   * In Pants 2 a section does not hold the options of `DEFAULT`. But if the INI's section changes a name that such an
   * option uses, the option must keep that value.
   */
  private held(file: Resolution, section: string, name: string): Reading | undefined {
    const reading = readOption(file, section, name);
    if (this.configRules.sectionsHoldDefaults || !reading?.resolved.inherited) return reading;
    return file === this.ini && this.rules.rebinds(file, section, name) ? reading : undefined;
  }

  private proveDefault(name: string): void {
    const [ini, toml] = [readOption(this.ini, DEFAULT, name), readOption(this.toml, DEFAULT, name)];
    const { sectionsHoldDefaults } = this.configRules;
    if (
      sectionsHoldDefaults &&
      !(ini && toml) &&
      this.helpers.mayBeOnlyIn(ini ? this.ini : this.toml, name)
    ) {
      this.passedOver.add(name);
      return this.warnIfUnused(name, ini);
    }
    if (sectionsHoldDefaults || (ini && toml) || toml?.resolved.problem)
      return this.proveOption(DEFAULT, name, ini, toml);
    // A helper matters only through the references to it, which are proved separately. The same goes for an option
    // that cannot resolve here.
    if (ini?.resolved.isUndefined) return;
    if (this.rules.typesOf(DEFAULT, name).length > 0) {
      return this.proveOption(DEFAULT, name, ini ?? readBuiltIn(this.ini, DEFAULT, name), toml);
    }
    this.warnIfUnused(name, ini);
  }

  private warnIfUnused(name: string, ini: Reading | undefined): void {
    if (ini && !this.helpers.isUsedIn(this.ini, name) && this.reader.givesValues) {
      const message = `the TOML lacks ${name}, which nothing refers to and no known scope has`;
      this.warn('toml-lacks-helper', message, 'If a plugin has an option of this name, set it.', ini);
    }
  }

  /** Pants applies the `DEFAULT` text and then the section's. Where the section has none, only the first. */
  private proveInSection(section: string, name: string, ini?: Reading, toml?: Reading): void {
    const { sectionsHoldDefaults } = this.configRules;
    const [isOwnInIni, isOwnInToml] = [ini, toml].map((it) => it?.resolved.inherited === false);
    if (!isOwnInIni && !isOwnInToml && (this.reported.has(name) || this.passedOver.has(name))) return;
    const onlyOwner = isOwnInIni !== isOwnInToml && (isOwnInIni ? this.ini : this.toml);
    if (sectionsHoldDefaults && onlyOwner && this.helpers.isReboundIn(onlyOwner, section, name)) return;
    if (ini && toml) return this.proveOption(section, name, ini, toml);
    const types = this.rules.typesOf(section, name);
    // Pants 2 refuses an option that its scope does not have, whatever `DEFAULT` holds.
    const takesDefault = sectionsHoldDefaults || types.length > 0;
    const iniApplied = ini ?? (takesDefault ? readOption(this.ini, DEFAULT, name) : undefined);
    const tomlApplied = toml ?? readOption(this.toml, DEFAULT, name);
    const appliedAgain = ini ?? toml;
    const isEdit = appliedAgain && !this.reported.has(name) && isEditAs(appliedAgain.resolved.text, types);
    if (iniApplied && tomlApplied && isEdit) {
      const [has, lacks] = ini ? ['INI', 'TOML'] : ['TOML', 'INI'];
      const reason = `Pants applies an edit here after that of [${DEFAULT}] in the ${has}, but not in the ${lacks}`;
      this.proof.differences.push({ section, option: name, ...because(reason, iniApplied, tomlApplied) });
    } else {
      this.proveOption(section, name, iniApplied, tomlApplied);
    }
  }

  private proveOption(section: string, option: string, ini?: Reading, toml?: Reading): void {
    if (!ini && !toml) return;
    const rule = this.rules.of(section, option, this.reader);
    const agreement = ini && toml && compare(ini, toml, rule);
    if (agreement) {
      recordSame(this.proof, section, option, agreement.same, agreement.isAssumed);
      if (!agreement.caveat) return;
      const message = `${option} keeps its text, but the Rust parser of Pants 2.24 and later cannot read it as its type: ${agreement.caveat}`;
      this.warn(
        'unreadable-in-rust',
        message,
        'Write it as plain data before you move to such a release.',
        ini,
      );
    } else {
      const movedTo = section === DEFAULT && !toml ? this.newHomeOf(option) : undefined;
      const why = movedTo
        ? because(`the TOML sets it in [${movedTo}] instead`, ini, toml)
        : explain(ini, toml, rule);
      this.proof.differences.push({ section, option, ...why });
      if (section === DEFAULT) this.reported.add(option);
    }
  }

  private warn(code: Diagnostic['code'], message: string, hint: string, { source, resolved }: Reading): void {
    this.warnings.push(warning(code, message, hint, source.placeAt(resolved.setting.offset)));
  }

  /** The first section that sets the option in the TOML, unless that section sets it in the INI too. */
  private newHomeOf(option: string): string | undefined {
    this.tomlHomes ??= new Map(
      [...this.toml.config.sections]
        .reverse()
        .flatMap(([section, own]) => [...own.keys()].map((name) => [name, section] as const)),
    );
    const home = this.tomlHomes.get(option);
    return home && this.ini.config.sections.get(home)?.has(option) ? undefined : home;
  }

  private changesWhenInherited(name: string): boolean {
    const direct = optionOf(this.toml.defaults, name);
    const inherited = this.toml.base.option(name);
    return direct?.text !== inherited?.text || direct?.problem !== inherited?.problem;
  }
}
