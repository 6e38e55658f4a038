import { Source } from '../../../diagnostics/source';
import { loadToml } from '../../../toml/load';
import type { TomlNode, TomlTable } from '../../../toml/nodes';
import { printOutput } from '../../../toml/output';
import type { Difference } from '../../../types';
import type { Reader } from '../readers/reader';
import { type Config, DEFAULT } from '../resolve/config';
import { optionOf, type ResolvedSection } from '../resolve/resolver';
import { Scope } from '../resolve/scope';
import type { ConfigRules } from '../target/config-rules';
import { compare } from '../verify/compare';
import { ComparisonRules } from '../verify/comparison-rules';
import { readOption } from '../verify/readings';
import { readBeside } from '../verify/verify';
import type { DraftDocument } from './draft-document';
import type { Spelling } from './option-draft';
import type { Ladder, Rung } from './rungs';

/**
 * If an option refers to more options than this, they all stay on their lower rungs. Trying to raise each would take
 * quadratic time.
 */
const MOST_SUSPECTS_TO_RAISE = 32;
const KEEPS_PRESENT = '# As in [DEFAULT]. With only child tables, Pants would not count this section.';
const BOUND_HERE = '# As in [DEFAULT], with the names of this section.';

const keepsReferences = ({ inlines }: Rung): boolean => !inlines;
const isString = ({ isNative }: Rung): boolean => !isNative;

/**
 * Steps down the options that differ, or those that they refer to. It tries spellings on one option at a time
 * in memory; the caller then has the whole text verified again.
 */
export class Stepper {
  private readonly configRules: ConfigRules;
  private readonly configs: [Reader, Config][];
  private readonly nodes = new Map<Spelling, TomlNode>();

  constructor(
    private readonly document: DraftDocument,
    tomlText: string,
    private readonly rules: ComparisonRules,
  ) {
    this.configRules = rules.target.configRules;
    const toml = rules.loadToml(tomlText);
    this.configs = rules.readers.map((reader) => [
      reader,
      readBeside(document.ini.config, toml, reader, rules.neighbours).config,
    ]);
  }

  /**
   * Changes spellings until an option that differs is the same. Returns false, with nothing changed, if none
   * will do.
   */
  stepDownFor({ section, option }: Difference): boolean {
    const { document } = this;
    const iniSection = section === DEFAULT ? document.ini.defaults : document.ini.sections.get(section);
    if (!iniSection) return false;
    if (section !== DEFAULT && !this.configs[0]?.[1].sections.has(section)) {
      const names = [option, ...document.ini.config.defaults.keys()];
      return (
        document.additions.has(section) ||
        names.some((name) => document.writeInto(section, name, KEEPS_PRESENT))
      );
    }
    const bindsLate =
      !this.configRules.resolvesOnLoad && this.rules.readers.every((reader) => reader.hasSectionNames);
    if (!bindsLate && iniSection.options.has(option) && document.writeInto(section, option, BOUND_HERE))
      return true;

    const holds = (): boolean => this.holds(section, option);
    if (holds()) return true;
    const [own, ...referred] = this.involved(section, iniSection, option);
    if (!own) return false;
    const starts = new Map([own, ...referred].map((ladder) => [ladder, ladder.position]));
    const raise = (ladder: Ladder, isOfKind: (rung: Rung) => boolean, test = holds): boolean =>
      this.highestThatHolds(ladder, starts.get(ladder) ?? 0, isOfKind, test);
    if (raise(own, keepsReferences)) return true;

    // A reference is written out only if no spelling of the option that it refers to makes the two files agree.
    const levels = [
      ...(this.configRules.refersOnlyToStrings ? [isString] : []),
      ({ isExact }: Rung) => isExact === true,
    ];
    for (const level of referred.length > 0 ? levels : []) {
      for (const ladder of referred.toReversed()) this.lower(ladder, level);
      if (!raise(own, keepsReferences)) continue;
      for (const ladder of referred.length <= MOST_SUSPECTS_TO_RAISE ? referred : []) {
        const bothHold = (): boolean => holds() && this.holdsItself(ladder);
        raise(ladder, () => true, bothHold);
      }
      return true;
    }
    for (const [ladder, start] of starts) this.move(ladder, start);
    return raise(own, (rung) => !keepsReferences(rung));
  }

  /**
   * Moves to the highest rung of a kind on which `holds` is true. If there is none, the ladder stays where it
   * was.
   */
  private highestThatHolds(
    ladder: Ladder,
    start: number,
    isOfKind: (rung: Rung) => boolean,
    holds: () => boolean,
  ): boolean {
    const before = ladder.position;
    for (let position = start; position < ladder.rungs.length; position++) {
      if (!isOfKind(ladder.rungs[position] as Rung) || !ladder.fits(position)) continue;
      this.move(ladder, position);
      if (holds()) return true;
    }
    this.move(ladder, before);
    return false;
  }

  private lower(ladder: Ladder, isOfKind: (rung: Rung) => boolean): void {
    this.highestThatHolds(ladder, ladder.position, isOfKind, () => this.holdsItself(ladder));
  }

  /**
   * For Pants 1 a lower rung is always right for the option itself. The Rust parser can refuse even the INI's
   * own text.
   */
  private holdsItself({ draft }: Ladder): boolean {
    return !this.configRules.takesOnlyData || this.holds(draft.section, draft.option.name);
  }

  /** The option's ladder, and then the ladders of all the options that it refers to, nearest first. */
  private involved(section: string, iniSection: ResolvedSection, option: string): Ladder[] {
    const names = new Set([option]);
    const ladders: Ladder[] = [];
    for (const name of names) {
      const resolved = optionOf(iniSection, name);
      const ladder = resolved && this.document.ladderFor(section, name, resolved);
      if (ladder) ladders.push(ladder);
      else if (name === option) break;
      for (const used of resolved?.uses ?? []) names.add(used);
    }
    return ladders;
  }

  private holds(section: string, option: string): boolean {
    const ini = readOption(this.document.ini, section, option);
    return this.configs.every(([reader, config]) => {
      const scope = new Scope(config, config.sections.get(section) ?? config.defaults);
      const resolved = scope.option(option);
      const toml = resolved && { resolved, scope, source: config.source };
      return ini && toml && compare(ini, toml, this.rules.of(section, option, reader));
    });
  }

  private move(ladder: Ladder, position: number): void {
    if (ladder.position === position) return;
    ladder.position = position;
    const { section, option } = ladder.draft;
    for (const [reader, config] of this.configs) {
      const table = section === DEFAULT ? config.defaults : config.sections.get(section);
      table?.set(option.name, reader.settingOf(this.nodeOf(ladder)));
    }
  }

  private nodeOf(ladder: Ladder): TomlNode {
    const { section, header, option } = ladder.draft;
    const spelling = ladder.spelling();
    let node = this.nodes.get(spelling);
    if (!node) {
      const { root } = loadToml(new Source(`${header}\n${printOutput(spelling)}`, 'toml'));
      node = [...section.split('.'), option.name].reduce<TomlNode>(
        (table, name) => (table as TomlTable).entries.get(name) as TomlNode,
        root,
      );
      this.nodes.set(spelling, node);
    }
    return node;
  }
}
