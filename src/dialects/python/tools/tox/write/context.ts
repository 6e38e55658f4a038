import type { IniOption } from '../../../../../ini/tree';
import { spellComment } from '../../../../../toml/spell';
import { assertShallow } from '../model/budget';
import type { Env } from '../model/env';
import type { IniConfig, OptionInSection, Target, ToxSection } from '../model/ini-config';
import { soleReference } from '../model/ini-values';
import type { CaseSet } from '../model/logic';
import { joinApplying, splitIntoRuns, type JoinableLine } from '../model/value-lines';
import { casesWhere, type Condition, simplifyFor } from './conditions';
import type { Kind, TomlLayout } from './layout';
import { type Node, listOf, table } from './nodes';

const STEPS_PER_ROW = 5;

/**
 * The ways to write an option, in the order in which they are tried. `plain` keeps references, `inlined` replaces them
 * with their text, and `cases` also repeats continued lines for each combination of their conditions.
 */
export const STRATEGIES = ['plain', 'inlined', 'cases'] as const;
export type Strategy = (typeof STRATEGIES)[number];

/** A line of a value, with the conditions of the references that led to it. */
export interface Row extends JoinableLine {
  condition: Condition;
  comment: string;
}

/** The inputs that decide how one option is written in TOML. */
export class OptionContext {
  /** The variables whose values are being written as words. '' among them asks for plain strings. */
  readonly inProgress: string[] = [];
  readonly depth: number = 0;

  constructor(
    readonly ini: IniConfig,
    readonly layout: TomlLayout,
    readonly section: ToxSection,
    readonly strategy: Strategy,
    /** The environments that may read the option. */
    readonly readers: [Env, ...Env[]],
    readonly usesProducts: boolean,
    /** Set if the option is written for this one environment, so that its conditions can be decided now. */
    readonly onlyEnv?: string,
  ) {}

  /** Whether any of the given cases can occur in an environment that reads the option. */
  isPossible(casesIn: (env: Env) => CaseSet): boolean {
    return this.readers.some((env) => env.group.isPossible(casesIn(env)));
  }

  /** Whether some environment that reads the option can meet all conditions in `holding`, and none in `failing`. */
  canMeet(holding: Condition[], failing: Condition[]): boolean {
    return this.isPossible((env) => {
      const { logic } = env.group;
      const all = casesWhere(holding.flat(), env);
      return logic.and(all, logic.not(logic.or(failing.map((it) => casesWhere(it, env)))));
    });
  }

  with(changes: Partial<OptionContext>): OptionContext {
    const { ini, layout, section, strategy, readers, usesProducts } = this;
    const copy = new OptionContext(ini, layout, section, strategy, readers, usesProducts);
    return Object.assign(copy, this, changes);
  }

  /** Returns a copy of this context for writing an option of another section. */
  nested(section: ToxSection): OptionContext {
    assertShallow(this.depth);
    return this.with({ section, depth: this.depth + 1 });
  }

  /** Converts an option's lines to rows. `within` and `depth` describe the chain of references that led here. */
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

  /** Returns an option's lines. A reference that TOML cannot keep is replaced by the lines of its target. */
  rowsOf(option: IniOption, kind: Kind, within: Condition = [], depth = 0): Row[] {
    const rows = this.linesAsRows(option, within, depth);
    return splitIntoRuns(rows, this.readers[0]).flatMap((run) => {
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

  targetOfRun(run: Pick<Row, 'content'>[]): Target | undefined {
    return soleReference(this.ini, this.readers[0].scope, run);
  }

  /** Builds the `{ replace = "ref" }` table for a reference. Returns undefined if the target must be inlined. */
  referenceTo(target: Target, kind: Kind, extend = false): Node | undefined {
    const flag = extend || undefined;
    const written = 'env' in target ? this.inheritedBy(target.env, target.key.name) : target;
    const path = written && this.pathTo(written, kind);
    if (path) return table({ replace: 'ref', of: listOf(path), extend: flag });
    return 'env' in target
      ? table({ replace: 'ref', env: target.env, key: target.key.name, extend: flag })
      : undefined;
  }

  /**
   * Finds the option from which an environment inherits a key, if it means the same in every environment. Referring to
   * that option by path works in every tox, while referring to the environment needs a recent release.
   */
  private inheritedBy(env: string, key: string): OptionInSection | undefined {
    const optionsIn = (section: ToxSection): OptionInSection[] =>
      this.ini.optionsFor(section, 'env', key).map((option) => ({ section, option }));
    const [first] = this.ini.chainOf(env, false).flatMap(optionsIn);
    return first && !this.ini.dependsOnEnv(first.option) ? first : undefined;
  }

  pathTo({ section, option }: OptionInSection, kind: Kind): string[] | undefined {
    const isKept =
      this.strategy === 'plain' && this.onlyEnv === undefined && this.layout.kindOf(section, option) === kind;
    return isKept ? this.layout.referenceTo(section, option) : undefined;
  }

  /** Returns an option's lines. With `onlyEnv`, the lines that do not apply to that environment are removed. */
  private linesOf(option: IniOption): Omit<Row, 'condition'>[] {
    const { onlyEnv } = this;
    const lines = this.ini.linesOf(option);
    if (onlyEnv === undefined || !lines.some(({ clauses }) => clauses)) return lines;
    const settled = lines.map(({ clauses }) => clauses && simplifyFor([clauses], onlyEnv));
    if (settled.some((condition) => condition?.length)) return lines;
    const applies = new Set(lines.filter((_, index) => settled[index]));
    const text = joinApplying(lines, (line) => applies.has(line));
    return text.split('\n').map((content) => ({ content, comment: '', isComment: false }));
  }
}
