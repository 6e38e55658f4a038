import { isCommentText } from '../../../ini/lines';
import { isOption, optionsOf, type IniOption, type IniTree } from '../ini/tree';
import { Lexer } from '../python/lexer';
import { DEFAULT, type Setting } from '../resolve/config';
import { optionOf, type Resolution } from '../resolve/resolver';
import type { Resolved } from '../resolve/scope';
import type { Standards } from '../verify/standards';
import { dataTypeOf } from './data/parts';
import { PANTS_2_RUNGS } from './data/rungs';
import { isExpression } from './data/source';
import { headerFor, keyFor } from './names';
import { Inliner, References } from './references';
import { Ladder, PANTS_1_RUNGS } from './rungs';
import type { Subject } from './subject';

/** An option of `DEFAULT` that is written into a section as well. */
export interface Addition {
  ladder: Ladder;
  /** The comment that says why. */
  reason: string;
}

/** All that is to be written: a ladder for each option that counts, and what the TOML needs besides. */
export class Sheet {
  readonly tree: IniTree;
  readonly ini: Resolution;
  readonly ladders = new Map<IniOption, Ladder>();
  /** The options of `DEFAULT` that cannot resolve there, and become comments. */
  readonly dropped = new Set<IniOption>();
  readonly additions = new Map<string, Map<string, Addition>>();
  readonly headers = new Map<string, string>();
  readonly inliner: Inliner;
  private readonly standards: Standards;
  private readonly references = new Map<string, References>();
  private byOffset: Map<number, Ladder> | undefined;
  private defaults: Map<string, IniOption> | undefined;

  constructor(tree: IniTree, ini: Resolution, standards: Standards, exact: boolean) {
    this.tree = tree;
    this.ini = ini;
    this.standards = standards;
    this.inliner = new Inliner(ini, standards.target);
    const { isPants2 } = standards.target.facts;
    const readByHeirs = defaultsReadByHeirs(ini);
    const operands = leftOperands(ini);
    const subjects = new Map<Setting, Subject>();
    for (const section of tree.sections) {
      const { name } = section;
      this.headers.set(name, headerFor(section, tree.source));
      for (const option of section.body) {
        if (!isOption(option)) continue;
        const resolved = optionOf(ini.sections.get(name) ?? ini.defaults, option.name);
        if (resolved?.setting.offset !== option.lines[0].offset) continue;
        const isReadByHeirs = name === DEFAULT && readByHeirs.has(option.name);
        if (
          isPants2 &&
          name === DEFAULT &&
          resolved.isUndefined &&
          (isReadByHeirs || standards.typesOf(name, option.name).length === 0)
        ) {
          this.dropped.add(option);
          continue;
        }
        const subject = this.subjectOf(name, option, resolved);
        subject.isUnreadable &&= !isReadByHeirs;
        subject.isOperand = operands.has(resolved.setting);
        subjects.set(resolved.setting, subject);
      }
    }
    for (const subject of isPants2 ? subjects.values() : []) {
      for (const name of keptReferences(subject, exact)) {
        const referred = subjects.get(subject.references.settingOf(name) as Setting);
        if (referred) referred.mustBeString = true;
      }
    }
    for (const subject of subjects.values()) this.ladders.set(subject.option, this.ladderOf(subject));
  }

  /** The ladder that gives a section its value for a name. */
  ladderFor(section: string, name: string, resolved: Resolved): Ladder | undefined {
    this.byOffset ??= new Map([...this.ladders].map(([option, ladder]) => [option.lines[0].offset, ladder]));
    return this.additions.get(section)?.get(name)?.ladder ?? this.byOffset.get(resolved.setting.offset);
  }

  /** Whether the option could be written into the section, and was not there yet. */
  writeInto(section: string, name: string, reason: string): boolean {
    this.defaults ??= new Map(
      this.tree.sections
        .filter((it) => it.name === DEFAULT)
        .flatMap(optionsOf)
        .map((it) => [it.name, it]),
    );
    const option = this.defaults.get(name);
    const resolvedSection = this.ini.sections.get(section);
    const resolved = resolvedSection && optionOf(resolvedSection, name);
    const added = this.additions.get(section) ?? new Map<string, Addition>();
    const isTaken =
      added.has(name) || this.inliner.isChildScope(section, name) || name === 'add' || name === 'remove';
    if (!option || !resolved?.inherited || resolved.problem || isTaken) return false;
    const lines = option.lines.filter(({ text }) => !isCommentText(text)) as IniOption['lines'];
    this.additions.set(
      section,
      added.set(name, {
        ladder: this.ladderOf(this.subjectOf(section, { ...option, lines }, resolved)),
        reason,
      }),
    );
    return true;
  }

  private subjectOf(section: string, option: IniOption, { text, problem }: Resolved): Subject {
    const references = this.references.get(section) ?? new References(this.inliner, section);
    this.references.set(section, references);
    const { standards } = this;
    return {
      section,
      header: this.headers.get(section) ?? '',
      option,
      key: keyFor(option, this.tree.source),
      text,
      types: standards.typesOf(section, option.name),
      references,
      translate: (template) => references.translate(template),
      isUnreadable: Boolean(problem),
      isOperand: false,
      mustBeString: false,
    };
  }

  private ladderOf(subject: Subject): Ladder {
    return new Ladder(
      subject,
      this.standards.target.facts.isPants2 ? PANTS_2_RUNGS : PANTS_1_RUNGS,
      this.tree.source,
    );
  }
}

/** The names that an option's top rung refers to. The ladder would find that they must be strings, but in a second round. */
function keptReferences(subject: Subject, exact: boolean): string[] {
  const { option, translate } = subject;
  if (!option.value.includes('%(')) return [];
  let text = option.value;
  if (!exact && dataTypeOf(subject) && isExpression(text)) {
    const strings: string[] = [];
    for (const token = new Lexer(text); !token.is('end'); token.next())
      if (token.is('string')) strings.push(token.text);
    text = strings.join();
  }
  return [...translate(text).matchAll(/%\((\w+)\)s/g)].map(([, name]) => name as string);
}

/** A `DEFAULT` option may use a name that only the sections which need it define. */
function defaultsReadByHeirs(ini: Resolution): Set<string> {
  const names = new Set<string>();
  for (const { options } of ini.sections.values()) {
    for (const [name, resolved] of options) {
      if (resolved?.inherited && !resolved.problem) names.add(name);
    }
  }
  return names;
}

/** The `x` of each `%(x)s + …`. The ladder would find that it cannot end in a line break, but in a second round. */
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
