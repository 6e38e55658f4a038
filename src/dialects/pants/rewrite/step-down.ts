import { Source } from '../../../diagnostics/source';
import { loadToml } from '../../../toml/load';
import type { TomlNode } from '../../../toml/nodes';
import { printOutput } from '../../../toml/output';
import type { Difference } from '../../../types';
import { DEFAULT, type Config, type Setting } from '../resolve/config';
import { readToml } from '../resolve/from-toml';
import { optionOf, type Resolution, type ResolvedSection } from '../resolve/resolver';
import { Scope } from '../resolve/scope';
import { TomlSetting } from '../resolve/toml-text';
import { compare } from '../verify/compare';
import { textRule, type NeedsText } from '../verify/text-rule';
import type { Ladder } from './rungs';
import type { Spelling } from './subject';

/** Beyond this many, the options that one refers to all stay exact: trying each would take quadratic time. */
const MOST_SUSPECTS_TO_RAISE = 32;

/**
 * Steps down the options that differ, or those that they refer to. It tries spellings on one option at a time
 * in memory; the caller then has the whole text verified again.
 */
export class Stepper {
  private readonly ini: Resolution;
  private readonly toml: Config;
  private readonly ladders: Map<number, Ladder>;
  private readonly needsText: NeedsText;
  private readonly settings = new Map<Spelling, Setting>();

  /** `ladders` are by the offset of their option in the INI. */
  constructor(ini: Resolution, tomlText: string, ladders: Map<number, Ladder>, exact: boolean) {
    this.ini = ini;
    this.toml = readToml(tomlText).config;
    this.ladders = ladders;
    this.needsText = textRule(ini, exact);
  }

  /** Whether the option now holds. If not, nothing has moved. */
  mend({ section, option }: Difference): boolean {
    const iniSection = this.ini.sections.get(section) ?? this.ini.defaults;
    const holds = (): boolean => this.holds(iniSection, section, option);
    if (holds()) return true;
    const [own, ...referred] = this.involved(iniSection, option);
    if (!own) return false;

    const suspects = referred.filter((ladder) => ladder.position < ladder.bottom());
    const starts = new Map([own, ...suspects].map((ladder) => [ladder, ladder.position]));
    const raise = (ladder: Ladder): boolean => this.highestThatHolds(ladder, starts.get(ladder) ?? 0, holds);
    if (raise(own)) return true;

    for (const ladder of suspects) this.move(ladder, ladder.bottom());
    if (!raise(own)) {
      for (const [ladder, start] of starts) this.move(ladder, start);
      return false;
    }
    if (suspects.length <= MOST_SUSPECTS_TO_RAISE) suspects.forEach(raise);
    return true;
  }

  private highestThatHolds(ladder: Ladder, start: number, holds: () => boolean): boolean {
    for (let position = start; position <= ladder.bottom(); position++) {
      this.move(ladder, position);
      if (holds()) return true;
    }
    return false;
  }

  /** The option's ladder, then those of all that it refers to, nearest first. */
  private involved(section: ResolvedSection, option: string): Ladder[] {
    const names = new Set([option]);
    const ladders: Ladder[] = [];
    for (const name of names) {
      const resolved = optionOf(section, name);
      const ladder = resolved && this.ladders.get(resolved.setting.offset);
      if (!ladder) continue;
      ladders.push(ladder);
      for (const used of resolved.uses) names.add(used);
    }
    return ladders;
  }

  private holds(iniSection: ResolvedSection, section: string, option: string): boolean {
    const scope = new Scope(this.toml, this.toml.sections.get(section) ?? this.toml.defaults);
    const before = optionOf(iniSection, option);
    const after = scope.option(option);
    if (!before || !after) return false;
    const ini = { resolved: before, scope: iniSection.scope, source: this.ini.config.source };
    return (
      compare(ini, { resolved: after, scope, source: this.toml.source }, this.needsText(section, option)) !==
      undefined
    );
  }

  private move(ladder: Ladder, position: number): void {
    ladder.position = position;
    const { section, option } = ladder.subject;
    const table = section === DEFAULT ? this.toml.defaults : this.toml.sections.get(section);
    table?.set(option.name, this.settingOf(ladder.spelling(), option.name));
  }

  private settingOf(spelling: Spelling, name: string): Setting {
    let setting = this.settings.get(spelling);
    if (!setting) {
      const { root } = loadToml(new Source(printOutput(spelling), 'toml'));
      setting = new TomlSetting(root.entries.get(name) as TomlNode);
      this.settings.set(spelling, setting);
    }
    return setting;
  }
}
