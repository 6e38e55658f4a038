import { isError } from '../../../diagnostics/diagnostic';
import { emptyProof, recordSame } from '../../../proof';
import type { Proof } from '../../../types';
import type { Verdict } from '../../dialect';
import { DEFAULT } from '../resolve/config';
import { readToml } from '../resolve/from-toml';
import { isListEdit } from '../resolve/meaning';
import { optionOf, resolveConfig, type Resolution, type ResolvedSection } from '../resolve/resolver';
import { compare, type Reading } from './compare';
import { textRule, type NeedsText } from './text-rule';
import { because, explain } from './explain';

const NO_OPTIONS: ResolvedSection['options'] = new Map();

/** Compares every option of every section, in both directions. It is given the two texts and nothing else. */
export function verify(ini: Resolution, tomlText: string, exact: boolean): Verdict {
  const { config, diagnostics } = readToml(tomlText);
  if (diagnostics.some(isError)) return { diagnostics };
  return { proof: new Prover(ini, resolveConfig(config), exact).prove(), diagnostics };
}

class Prover {
  private readonly proof = emptyProof();
  private readonly ini: Resolution;
  private readonly toml: Resolution;
  private readonly needsText: NeedsText;
  private readonly defaultNames: Set<string>;
  /** The `DEFAULT` options whose difference has been reported, and is not repeated for those who inherit it. */
  private readonly reported = new Set<string>();
  /** A `DEFAULT` option that edits a list; `null` if there is none. Found when first needed. */
  private defaultEdit: string | null | undefined;
  private tomlHomes: Map<string, string> | undefined;

  constructor(ini: Resolution, toml: Resolution, exact: boolean) {
    this.ini = ini;
    this.toml = toml;
    this.needsText = textRule(ini, exact);
    this.defaultNames = new Set([...ini.config.defaults.keys(), ...toml.config.defaults.keys()]);
  }

  prove(): Proof {
    const { ini, toml } = this;
    for (const name of this.defaultNames) {
      this.proveOption(DEFAULT, name, read(ini, ini.defaults, name), read(toml, toml.defaults, name));
    }
    // TOML hands some `DEFAULT` values down as another text, which is proved at its first heir.
    const awaitingHeir = new Set([...this.defaultNames].filter((name) => this.changesWhenInherited(name)));
    for (const section of new Set([...ini.sections.keys(), ...toml.sections.keys()])) {
      const iniSection = ini.sections.get(section);
      const tomlSection = toml.sections.get(section);
      const inIni = iniSection?.options ?? NO_OPTIONS;
      const inToml = tomlSection?.options ?? NO_OPTIONS;
      const names = [...inIni.keys()];
      for (const name of inToml.keys()) if (!inIni.has(name)) names.push(name);
      for (const name of tomlSection ? awaitingHeir : []) {
        if (inIni.has(name) || inToml.has(name)) continue;
        awaitingHeir.delete(name);
        names.push(name);
      }
      const edit = iniSection && tomlSection ? null : this.findDefaultEdit();
      if (edit !== null && !names.includes(edit)) names.push(edit);

      this.proof.inherited += this.defaultNames.size;
      for (const name of names) {
        if (this.defaultNames.has(name)) this.proof.inherited--;
        this.proveInSection(section, name, read(ini, iniSection, name), read(toml, tomlSection, name));
      }
    }
    return this.proof;
  }

  /** Pants applies the `DEFAULT` text and then the section's. Where the section has none, only the first. */
  private proveInSection(section: string, name: string, ini?: Reading, toml?: Reading): void {
    const isOwn = ini?.resolved.inherited === false || toml?.resolved.inherited === false;
    if (!isOwn && this.reported.has(name)) return;
    const iniApplied = ini ?? read(this.ini, this.ini.defaults, name);
    const tomlApplied = toml ?? read(this.toml, this.toml.defaults, name);
    const appliedAgain = ini && toml ? undefined : (ini ?? toml);
    if (iniApplied && tomlApplied && appliedAgain && isListEdit(appliedAgain.resolved.text)) {
      const [has, lacks] = ini ? ['INI', 'TOML'] : ['TOML', 'INI'];
      const reason = `Pants applies an edit here after that of [${DEFAULT}] in the ${has}, but not in the ${lacks}`;
      this.proof.differences.push({ section, option: name, ...because(reason, iniApplied, tomlApplied) });
    } else {
      this.proveOption(section, name, iniApplied, tomlApplied);
    }
  }

  private proveOption(section: string, option: string, ini?: Reading, toml?: Reading): void {
    if (!ini && !toml) return;
    const same = ini && toml && compare(ini, toml, this.needsText(section, option));
    if (same) {
      recordSame(this.proof, section, option, same);
    } else {
      const movedTo = section === DEFAULT && !toml ? this.newHomeOf(option) : undefined;
      const why = movedTo
        ? because(`the TOML sets it in [${movedTo}] instead`, ini, toml)
        : explain(ini, toml);
      this.proof.differences.push({ section, option, ...why });
      if (section === DEFAULT) this.reported.add(option);
    }
  }

  /** The first section that sets the option in the TOML, unless it does so in the INI too. */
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

  private findDefaultEdit(): string | null {
    if (this.defaultEdit === undefined) {
      const edit = [...this.ini.defaults.options].find(([, option]) => option && isListEdit(option.text));
      this.defaultEdit = edit?.[0] ?? null;
    }
    return this.defaultEdit;
  }
}

function read(file: Resolution, section: ResolvedSection | undefined, name: string): Reading | undefined {
  const resolved = section && optionOf(section, name);
  return resolved && { resolved, scope: section.scope, source: file.config.source };
}
