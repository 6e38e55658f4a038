import { isCommentText } from '../../../ini/lines';
import { type IniOption, type IniTree, isOption } from '../../../ini/tree';
import { memoize } from '../../../memoize';
import { isExpression } from '../../../python-syntax/expressions';
import { tokensOf } from '../../../python-syntax/lexer';
import { DEFAULT, type Setting } from '../resolve/config';
import { optionOf, type Resolution } from '../resolve/resolver';
import type { Resolved } from '../resolve/scope';
import type { ComparisonRules } from '../verify/comparison-rules';
import { headerFor, keyFor } from './keys-and-headers';
import type { OptionDraft } from './option-draft';
import { dataTypeOf } from './pants-2/parts';
import { PANTS_2_RUNGS } from './pants-2/rungs';
import { Inliner, References } from './references';
import { Ladder, PANTS_1_RUNGS } from './rungs';

const RUNGS = { python: PANTS_1_RUNGS, data: PANTS_2_RUNGS };

/** An option of `DEFAULT` that is written into a section as well. */
export interface CopiedDefault {
  ladder: Ladder;
  /** The comment that says why. */
  reason: string;
}

/** The TOML while it is being worked out: a ladder for each option that takes effect, and the lines to add. */
export class DraftDocument {
  readonly ini: Resolution;
  readonly ladders = new Map<IniOption, Ladder>();
  /** The options of `DEFAULT` that cannot resolve there, and become comments. */
  readonly dropped = new Set<IniOption>();
  readonly additions = new Map<string, Map<string, CopiedDefault>>();
  readonly headers = new Map<string, string>();
  readonly inliner: Inliner;
  private readonly referencesIn = memoize((section: string) => new References(this.inliner, section));
  private byOffset: Map<number, Ladder> | undefined;
  /** The options of `DEFAULT` that take effect. */
  private readonly defaults = new Map<string, IniOption>();

  constructor(
    readonly tree: IniTree,
    private readonly rules: ComparisonRules,
  ) {
    const { ini, exact } = rules;
    this.ini = ini;
    this.inliner = new Inliner(ini, rules.target);
    const { resolvesOnLoad, refersOnlyToStrings } = rules.target.configRules;
    const readByHeirs = defaultsReadByHeirs(ini);
    const operands = leftOperands(ini);
    const drafts = new Map<Setting, OptionDraft>();
    for (const section of tree.sections) {
      const { name } = section;
      this.headers.set(name, headerFor(section, tree.source));
      for (const option of section.body) {
        if (!isOption(option)) continue;
        const resolved = optionOf(ini.sections.get(name) ?? ini.defaults, option.name);
        if (resolved?.setting.offset !== option.lines[0].offset) continue;
        if (name === DEFAULT) this.defaults.set(option.name, option);
        const isReadByHeirs = name === DEFAULT && readByHeirs.has(option.name);
        if (
          resolvesOnLoad &&
          name === DEFAULT &&
          resolved.isUndefined &&
          (isReadByHeirs || rules.typesOf(name, option.name).length === 0)
        ) {
          this.dropped.add(option);
          continue;
        }
        const draft = this.draftOf(name, option, resolved);
        draft.isUnreadable &&= !isReadByHeirs;
        draft.isOperand = operands.has(resolved.setting);
        drafts.set(resolved.setting, draft);
      }
    }
    for (const draft of refersOnlyToStrings ? drafts.values() : []) {
      for (const name of keptReferences(draft, exact)) {
        const referred = drafts.get(draft.references.settingOf(name) as Setting);
        if (referred) referred.mustBeString = true;
      }
    }
    for (const draft of drafts.values()) this.ladders.set(draft.option, this.ladderOf(draft));
  }

  /** The ladder of the option from which a section gets its value for a name. */
  ladderFor(section: string, name: string, resolved: Resolved): Ladder | undefined {
    this.byOffset ??= new Map([...this.ladders].map(([option, ladder]) => [option.lines[0].offset, ladder]));
    return this.additions.get(section)?.get(name)?.ladder ?? this.byOffset.get(resolved.setting.offset);
  }

  /** Copies an option of `DEFAULT` into a section. Returns false if the option cannot go there, or is there already. */
  writeInto(section: string, name: string, reason: string): boolean {
    const option = this.defaults.get(name);
    const resolvedSection = this.ini.sections.get(section);
    const resolved = resolvedSection && optionOf(resolvedSection, name);
    const added = this.additions.get(section) ?? new Map<string, CopiedDefault>();
    const isTaken =
      added.has(name) || this.inliner.isChildScope(section, name) || name === 'add' || name === 'remove';
    if (!option || !resolved?.inherited || resolved.problem || isTaken) return false;
    const lines = option.lines.filter(({ text }) => !isCommentText(text)) as IniOption['lines'];
    const ladder = this.ladderOf(this.draftOf(section, { ...option, lines }, resolved));
    this.additions.set(section, added.set(name, { ladder, reason }));
    return true;
  }

  private draftOf(section: string, option: IniOption, { text, problem }: Resolved): OptionDraft {
    const references = this.referencesIn(section);
    return {
      section,
      header: this.headers.get(section) ?? '',
      option,
      key: keyFor(option, this.tree.source),
      text,
      types: this.rules.typesOf(section, option.name),
      references,
      translate: (template) => references.translate(template),
      isUnreadable: Boolean(problem),
      isOperand: false,
      mustBeString: false,
    };
  }

  private ladderOf(draft: OptionDraft): Ladder {
    return new Ladder(draft, RUNGS[this.rules.target.configRules.spellings], this.tree.source);
  }
}

/** The names that an option's best spelling refers to. Marking them as strings now saves a round of verifying. */
function keptReferences(draft: OptionDraft, exact: boolean): string[] {
  const { option, translate } = draft;
  if (!option.value.includes('%(')) return [];
  const isComputed = !exact && dataTypeOf(draft) && isExpression(option.value);
  const text = isComputed ? tokensOf(option.value, 'string').join() : option.value;
  return [...translate(text).matchAll(/%\((\w+)\)s/g)].map(([, name]) => name as string);
}

/** The `DEFAULT` options that some section can resolve. They may use a name which only that section defines. */
function defaultsReadByHeirs(ini: Resolution): Set<string> {
  const names = new Set<string>();
  for (const { options } of ini.sections.values()) {
    for (const [name, resolved] of options) {
      if (resolved?.inherited && !resolved.problem) names.add(name);
    }
  }
  return names;
}

/**
 * The `x` of each `%(x)s + …`, which must not end in a line break. Marking them now saves a round of verifying.
 */
function leftOperands({ defaults, sections }: Resolution): Set<Setting | undefined> {
  const operands = new Set<Setting | undefined>();
  for (const { scope, options } of [defaults, ...sections.values()]) {
    for (const resolved of options.values()) {
      const name = resolved?.uses[0];
      if (name && resolved.setting.spliced()?.startsWith(`%(${name})s +`))
        operands.add(scope.reference(name)?.setting);
    }
  }
  return operands;
}
