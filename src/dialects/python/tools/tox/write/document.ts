// Lays the sections of an INI out as tables, with their order, blank lines and comments.
import { addTo } from '../../../../../groups';
import type { Line } from '../../../../../ini/lines';
import {
  type IniOption,
  type IniSection,
  isOption,
  linesOfSection,
  optionsOf,
} from '../../../../../ini/tree';
import { spellComment, spellKey } from '../../../../../toml/spell';
import { compareVersions, isBefore } from '../../../../../versions';
import { asComment, trailerOf, withoutOuterBlanks } from '../../spans';
import { minimumToxOf, TOX_MINIMUM } from '../model/compare';
import { coreOf, Env, envNamed, isPackageName, type Section } from '../model/env';
import { NotModelled, ToxError } from '../model/failures';
import { groupEnvironments } from '../model/group-environments';
import { type IniConfig, PACKAGE_BASE, RUN_BASE, type ToxSection } from '../model/ini-config';
import { optionsInForce } from '../model/ini-values';
import { isIgnored } from '../model/keys';
import { FIRST_WITH_TOML } from '../releases';
import { OptionContext, type Strategy } from './context';
import { BASE, DOTTED_NAME, type Feature, featuresOf } from './features';
import { writeImpliedTables } from './implied';
import { TomlLayout } from './layout';
import { fieldOf, isList, list, listOf, type Member, member, onlyComments } from './nodes';
import { spellOption } from './option';
import { printAssignment, printHeader } from './print';

/** A section that moves to the TOML. It includes the comments above its header, but not those above the next. */
export interface MovedSection {
  section: IniSection;
  above: Line[];
  body: IniSection['body'];
  /** Set if the section is written as a comment: the sentence that says why. */
  whyLeftOut?: string;
}

export interface Style {
  strategyFor(option: IniOption): Strategy;
  usesProducts: boolean;
  /** True if each listed environment gets its own values, for a tox too old to read conditions in TOML. */
  writesOut: boolean;
  /** The features that tox needs because of other files in the folder, such as a setup.cfg. */
  features: Feature[];
}

export class Document {
  readonly features: Feature[];
  /** The options that could not be written with their current strategy. */
  readonly failures = new Map<IniOption, NotModelled | ToxError>();
  readonly layout: TomlLayout;
  /** For each section, the environments that take keys from it. */
  private readonly readersOf = new Map<Section, Env[]>();
  /** The environments that only `-e` accepts. */
  private readonly unlisted: Env[] = [];

  constructor(
    private readonly ini: IniConfig,
    private readonly movedSections: MovedSection[],
    private readonly style: Style,
  ) {
    this.features = [...style.features];
    this.layout = new TomlLayout(
      ini,
      movedSections.flatMap((it) => (it.whyLeftOut ? [] : (ini.sections.get(it.section.name) ?? []))),
    );
    for (const { group, chains } of groupEnvironments([ini], true)) {
      const env = new Env(ini, group, 'env', chains[0] ?? []);
      for (const section of new Set(env.chain)) addTo(this.readersOf, section, env);
      if (group.hasUnlisted && !env.chain.some(({ name }) => name === PACKAGE_BASE)) this.unlisted.push(env);
    }
  }

  /** The oldest tox that reads what `write` has written. */
  minimum(): string {
    return [FIRST_WITH_TOML, ...this.features.map(({ version }) => version)]
      .sort(compareVersions)
      .at(-1) as string;
  }

  /** Writes the TOML's lines. The keys of `[tox]` come first, since any later key would belong to a table. */
  write(preamble: Line[]): string[] {
    const core = this.movedSections.find(({ section }) => section.name === this.ini.coreName);
    const tables = this.movedSections.filter((it) => it !== core).map((it) => this.writeSection(it));
    const hasOwnTable = (name: string): boolean => this.ini.owners.has(name);
    const written = this.style.writesOut
      ? [...this.ini.listing.defaults, ...this.ini.listing.implied].filter((name) => !hasOwnTable(name))
      : [];
    const own = written.map((name) => this.writeResolvedEnv(name, this.ini.listing.implied.includes(name)));
    const implied = this.style.writesOut ? [] : writeImpliedTables(this.ini.listing, this.features);
    if ([...this.ini.owners.keys(), ...written].some((name) => name.includes('.')))
      this.features.push(DOTTED_NAME);
    const paragraphs = [preamble.map(asComment), this.writeCore(core), ...tables, ...own, ...implied]
      .map(withoutOuterBlanks)
      .filter(({ length }) => length > 0);
    return paragraphs.flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
  }

  private writeCore(moved: MovedSection | undefined): string[] {
    const section = this.ini.sections.get(this.ini.coreName);
    const spelled = section ? this.spellOptions(section) : new Map<IniOption, Member>();
    const [requires, minVersion] = ['requires', 'min_version'].map(
      (name) => section && this.ini.optionsFor(section, 'core', name)[0],
    );
    const minimum = minimumToxOf(coreOf(this.ini));
    const requirement = member(`tox>=${isBefore(this.minimum(), minimum) ? minimum : this.minimum()}`);
    const old = requires && spelled.get(requires);
    const members = isList(old?.value) ? old.value.members : [];
    const own = members.find(({ value }) => typeof value === 'string' && TOX_MINIMUM.test(value));
    const all = own
      ? members.map((it) => (it === own ? { ...it, value: requirement.value } : it))
      : [requirement, ...members];
    const requiresKey = {
      ...member(),
      ...(old ?? (minVersion && spelled.get(minVersion))),
      key: 'requires',
      value: list(all, isList(old?.value) ? { isMultiline: old.value.isMultiline } : {}),
    };
    const place = requires ?? minVersion;
    if (place) spelled.set(place, requiresKey);
    if (requires && minVersion) spelled.set(minVersion, commentedOut(minVersion));
    const head = moved ? [...moved.above.map(asComment), ...[trailerOf(moved.section)].filter(Boolean)] : [];
    return [...head, ...(place ? [] : printMember(requiresKey)), ...(moved ? writeBody(moved, spelled) : [])];
  }

  private writeSection(moved: MovedSection): string[] {
    const section = this.ini.sections.get(moved.section.name);
    const path = section && this.layout.pathOf(section);
    if (moved.whyLeftOut || !section || !path) {
      const why =
        moved.whyLeftOut ?? 'tox never read this section, because an earlier one names its environments.';
      return [
        `# ${why}`,
        ...[...moved.above, ...linesOfSection({ ...moved.section, body: moved.body })].map(asComment),
      ];
    }
    const [first, ...others] = this.layout.envsOf(section);
    const trailer = trailerOf(moved.section);
    const header = printHeader(path) + (trailer && `  ${trailer}`);
    const lines = [
      ...moved.above.map(asComment),
      header,
      ...withoutOuterBlanks(writeBody(moved, this.spellOptions(section))),
    ];
    if (first === undefined) return lines;
    if (this.style.writesOut) {
      const rest = others.flatMap((name) => ['', ...this.writeResolvedEnv(name, true)]);
      return [...lines, ...this.writeResolvedEnv(first, false, section).slice(1), ...rest];
    }
    const bases = [first, ...this.basesOf(section, first)];
    if (others.length > 0) this.features.push({ ...BASE, line: moved.section.header.number });
    return [
      ...lines,
      ...others.flatMap((name) => [
        '',
        printHeader(['env', name]),
        ...printMember(member(listOf(bases), 'base')),
      ]),
    ];
  }

  /** Returns the TOML names of the sections that a section inherits from. */
  private basesOf(section: ToxSection, env: string): string[] {
    const usual = isPackageName(env) ? PACKAGE_BASE : RUN_BASE;
    const sections = (this.ini.basesOf(section) ?? [usual]).flatMap((base) => this.ini.sectionsOfBase(base));
    return sections.flatMap((it) => this.layout.pathOf(it)?.at(-1) ?? []);
  }

  /** Writes one environment's table with its conditions resolved. Keys from the section `written` are skipped. */
  private writeResolvedEnv(name: string, isNeeded: boolean, written?: ToxSection): string[] {
    const chain = this.ini.chainOf(name, isPackageName(name));
    const env = envNamed(this.ini, name);
    const lines = env.keysRead().flatMap(({ name: key }) => {
      const { option } = optionsInForce(this.ini, env, key).chosen[0] ?? {};
      const section = chain.find((it) => option && it.options.get(option.name) === option);
      if (!option || !section || section === written || key === 'base') return [];
      const isInherited = section.name === RUN_BASE || section.name === PACKAGE_BASE;
      const hasUsualBase = this.ini.basesOf(chain[0] as ToxSection) === undefined;
      if (isInherited && hasUsualBase && !this.dependsOnFactors(option)) return [];
      const spelled = this.spell(section, option, name);
      const usual = isInherited ? this.spell(section, option, '') : undefined;
      return JSON.stringify(spelled.value) === JSON.stringify(usual?.value) && hasUsualBase
        ? []
        : printMember({ ...spelled, above: [], beside: '' });
    });
    return lines.length > 0 || isNeeded ? [printHeader(['env', name]), ...lines] : [];
  }

  private dependsOnFactors(option: IniOption): boolean {
    return this.ini.linesOf(option).some(({ clauses, content }) => clauses ?? /\{(\[|env:)/.test(content));
  }

  private spellOptions(section: ToxSection): Map<IniOption, Member> {
    const scope = this.layout.scopeOf(section);
    const own = new Set(optionsOf(section.header));
    const onlyEnv =
      this.style.writesOut && scope !== 'core' && !scope?.startsWith('gh')
        ? (this.layout.envsOf(section)[0] ?? '')
        : undefined;
    const memberFor = (option: IniOption): Member => {
      // An option from `[DEFAULT]` has its comments there, so nothing is written for it here.
      const leftOut = (why: string): Member => (own.has(option) ? commentedOut(option, why) : member());
      const isUsed = this.layout.referenced.has(option);
      if (scope && isIgnored(scope, option.name) && !isUsed) return leftOut('tox 4 ignores this key here.');
      if (!own.has(option) && !isUsed && !scope) return member();
      const name = this.layout.nameOf(section, option);
      if (scope && this.ini.optionsFor(section, scope, name)[0] !== option)
        return leftOut(`tox took ${name} in place of this key.`);
      if (name === 'base' && scope === 'env') {
        if (onlyEnv) return leftOut('The keys of these sections are written out here.');
        if (onlyEnv === '' || section.envs.length === 0) return leftOut('tox ignores this key here.');
        this.features.push({ ...BASE, line: option.lines[0].number });
        return { ...member(listOf(this.basesOf(section, '')), name), above: commentsIn(this.ini, option) };
      }
      const spelled = this.spell(section, option, onlyEnv);
      if (!own.has(option)) return { ...spelled, above: [], beside: '' };
      // Resolving the conditions drops some lines, so all the option's comments are collected above the key.
      const isResolved = onlyEnv !== undefined && this.ini.linesOf(option).some(({ clauses }) => clauses);
      return isResolved ? { ...spelled, above: commentsIn(this.ini, option) } : spelled;
    };
    return new Map([...section.options.values()].map((option) => [option, memberFor(option)]));
  }

  private spell(section: ToxSection, option: IniOption, onlyEnv: string | undefined): Member {
    const scope = this.layout.scopeOf(section);
    const key = this.layout.nameOf(section, option);
    const isCustomKey = this.layout.isCustomKey(section, option);
    const isInForce = (env: Env): boolean =>
      optionsInForce(this.ini, env, key).chosen.some((it) => it.option === option);
    const readers =
      scope && scope !== 'env' && !isCustomKey
        ? [coreOf(this.ini, scope, [section])]
        : onlyEnv !== undefined
          ? [envNamed(this.ini, onlyEnv)]
          : (this.readersOf.get(section) ?? []).filter((env) => !isCustomKey && isInForce(env));
    const isUnused = readers.length === 0 && !isCustomKey && !this.layout.referenced.has(option);
    if (isUnused && this.ini.linesOf(option).some(({ clauses }) => clauses))
      return commentedOut(option, 'No line of this key applies to an environment that reads it.');
    const context = new OptionContext(
      this.ini,
      this.layout,
      section,
      this.style.strategyFor(option),
      (readers.length > 0 ? readers : this.unlisted) as [Env],
      this.style.usesProducts,
      onlyEnv,
    );
    try {
      if (onlyEnv !== undefined && !isCustomKey && !isInForce(readers[0] as Env)) return member();
      const spelled = this.ini.at(option, () => spellOption(option, context));
      this.features.push(
        ...featuresOf(spelled.key ?? key, spelled.value, option.lines[0].number, this.ini.tree.source.text),
      );
      return spelled;
    } catch (thrown) {
      if (!(thrown instanceof NotModelled || thrown instanceof ToxError)) throw thrown;
      // An option that only references read may stay a comment, because its text is then inlined where it is used.
      if (!isCustomKey || (scope && !this.layout.referenced.has(option))) this.failures.set(option, thrown);
      return commentedOut(option);
    }
  }
}

/** Keeps an option's lines as comments, after the sentence that says why. */
function commentedOut({ lines }: IniOption, why?: string): Member {
  return onlyComments([...(why ? [`# ${why}`] : []), ...lines.map(asComment)]);
}

function commentsIn(ini: IniConfig, option: IniOption): string[] {
  return ini.linesOf(option).flatMap(({ comment }) => (comment ? spellComment(comment) : []));
}

/** Writes a section's options and comments. The options that `[DEFAULT]` adds come after the section's own. */
function writeBody({ body }: MovedSection, spelled: Map<IniOption, Member>): string[] {
  const last = body.findLastIndex(isOption) + 1;
  const inherited = [...spelled.keys()].filter((option) => !body.includes(option));
  return [...body.slice(0, last), ...inherited, ...body.slice(last)].flatMap((node) =>
    isOption(node) ? printMember(spelled.get(node) ?? member()) : asComment(node),
  );
}

/** Prints a key and its value. A plain table gets dotted keys (`set_env.A = …`), so each entry keeps its comments. */
function printMember(spelled: Member): string[] {
  const { key = '', value, above, beside } = spelled;
  if (value === undefined) return [...above, beside].filter(Boolean);
  if (typeof value !== 'object' || isList(value) || fieldOf(value, 'replace'))
    return printAssignment(spellKey(key), spelled);
  const entries = value.members.flatMap((it) =>
    it.value === undefined ? it.above : printAssignment(`${spellKey(key)}.${spellKey(it.key ?? '')}`, it),
  );
  return [
    ...above,
    ...entries,
    ...(value.members.some((it) => it.value !== undefined) ? [] : [`${spellKey(key)} = {}`]),
  ];
}
