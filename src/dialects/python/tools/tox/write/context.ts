import type { IniOption } from '../../../../../ini/tree';
import { spellComment } from '../../../../../toml/spell';
import { assertShallow } from '../model/budget';
import type { Env } from '../model/env';
import type { IniConfig, Target, ToxSection } from '../model/ini-config';
import { wholeReference } from '../model/ini-values';
import type { Guard } from '../model/logic';
import { applyingText, runsOf, type ValueLine } from '../model/value-lines';
import { type Condition, settle } from './conditions';
import { type Node, listOf, table } from './nodes';
import type { Kind, Places } from './places';

const STEPS_PER_ROW = 5;

/**
 * The spellings of an option, from the most idiomatic to the most literal. `inlined` writes its references out.
 * `cases` also writes a run of lines once for each way in which their conditions can fall.
 */
export const RUNGS = ['plain', 'inlined', 'cases'] as const;
export type Rung = (typeof RUNGS)[number];

/** A line of a value, with the conditions of the references that led to it. */
export interface Row extends Pick<ValueLine, 'clauses' | 'content' | 'isComment'> {
  condition: Condition;
  comment: string;
}

/** All that the spelling of one option depends on. */
export class OptionContext {
  readonly ini: IniConfig;
  readonly places: Places;
  readonly section: ToxSection;
  readonly rung: Rung;
  /** The environments that may read the option. */
  readonly users: [Env, ...Env[]];
  /** Present if the option is written for one environment, whose factors then settle the conditions. */
  readonly fixed: string | undefined;
  private depth = 0;

  constructor(
    ini: IniConfig,
    places: Places,
    section: ToxSection,
    rung: Rung,
    users: [Env, ...Env[]],
    fixed?: string,
  ) {
    this.ini = ini;
    this.places = places;
    this.section = section;
    this.rung = rung;
    this.users = users;
    this.fixed = fixed;
  }

  /** Whether a guard can hold for some user of the option. */
  isPossible(guardIn: (env: Env) => Guard): boolean {
    return this.users.some((env) => env.world.isPossible(guardIn(env)));
  }

  /** The same users and rung, for an option of another section. */
  nested(section: ToxSection): OptionContext {
    assertShallow(this.depth);
    const nested = new OptionContext(this.ini, this.places, section, this.rung, this.users, this.fixed);
    nested.depth = this.depth + 1;
    return nested;
  }

  /** `within` are the conditions of the references that lead to the option, and `depth` is the number of those references. */
  linesAsRows(option: IniOption, within: Condition = [], depth = 0): Row[] {
    assertShallow(depth);
    return this.linesOf(option).flatMap((line): Row[] => {
      this.ini.budget.spend(STEPS_PER_ROW);
      // The comments of a referenced option stay with that option.
      const comment = depth === 0 ? spellComment(line.comment) : '';
      return line.isComment && depth > 0
        ? []
        : [{ ...line, comment, condition: line.clauses ? [...within, line.clauses] : within }];
    });
  }

  /** The lines of an option. A reference that cannot be kept as one is replaced by the lines that it leads to. */
  rowsOf(option: IniOption, kind: Kind, within: Condition = [], depth = 0): Row[] {
    const rows = this.linesAsRows(option, within, depth);
    return runsOf(rows, this.users[0]).flatMap((run) => {
      const target = this.targetOfRun(run);
      const [row] = run;
      if (!row || !target || !('option' in target) || this.referenceTo(target, kind)) return run;
      const comment = row.comment ? [{ ...row, content: '', isComment: true }] : [];
      return [
        ...comment,
        ...this.rowsOf(target.option, kind, row.condition, depth + 1).filter(({ content }) => content !== ''),
      ];
    });
  }

  /** The lines of a referenced option, with every reference among them replaced by the lines that it leads to. */
  inlinedRowsOf(option: IniOption): Row[] {
    const inlining = new OptionContext(
      this.ini,
      this.places,
      this.section,
      'inlined',
      this.users,
      this.fixed,
    );
    return inlining.rowsOf(option, 'text', [], 1).filter(({ content }) => content !== '');
  }

  targetOfRun(run: Row[]): Target | undefined {
    return wholeReference(this.ini, this.users[0], run);
  }

  /** A `replace` table for a reference, where one can stand for it in a value of this kind. */
  referenceTo(target: Target, kind: Kind, extend = false): Node | undefined {
    const flag = extend || undefined;
    const written = 'env' in target ? this.inheritedBy(target.env, target.key.name) : target;
    const path = written && this.pathTo(written.section, written.option, kind);
    if (path) return table({ replace: 'ref', of: listOf(path), extend: flag });
    return 'env' in target
      ? table({ replace: 'ref', env: target.env, key: target.key.name, extend: flag })
      : undefined;
  }

  /**
   * The option from which an environment takes a key, if that option means the same for every environment. A path to it
   * is read by every tox, and a reference to the environment only by recent ones.
   */
  private inheritedBy(env: string, key: string): { section: ToxSection; option: IniOption } | undefined {
    const [first] = this.ini
      .chainOf(env, false)
      .flatMap((section) =>
        this.ini.optionsFor(section, { scope: 'env' }, key).map((option) => ({ section, option })),
      );
    return first && !this.ini.dependsOnEnv(first.option) ? first : undefined;
  }

  pathTo(section: ToxSection, option: IniOption, kind: Kind): string[] | undefined {
    const isKept =
      this.rung === 'plain' && this.fixed === undefined && this.places.kindOf(section, option) === kind;
    return isKept ? this.places.referenceTo(section, option) : undefined;
  }

  /** For one environment, the lines that cannot apply are taken out, as tox would take them out. */
  private linesOf(option: IniOption): Pick<ValueLine, 'clauses' | 'content' | 'isComment' | 'comment'>[] {
    const { fixed } = this;
    const lines = this.ini.linesOf(option);
    if (fixed === undefined || !lines.some(({ clauses }) => clauses)) return lines;
    const settled = lines.map(({ clauses }) => clauses && settle([clauses], fixed));
    if (settled.some((condition) => condition?.length)) return lines;
    const applies = new Set(lines.filter((_, index) => settled[index]));
    const text = applyingText(lines, (line) => applies.has(line));
    return text.split('\n').map((content) => ({ content, comment: '', isComment: false }));
  }
}
