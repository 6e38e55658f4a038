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
import { floorOf } from '../model/compare';
import { coreOf, Env, envNamed, isPackageName, type Section } from '../model/env';
import { NotModelled, Rejected } from '../model/failures';
import { type IniConfig, PACKAGE_BASE, RUN_BASE, type ToxSection } from '../model/ini-config';
import { optionsInForce } from '../model/ini-values';
import { isInert, keyOf } from '../model/keys';
import { familiesOf } from '../model/worlds';
import { FIRST_WITH_TOML } from '../releases';
import { OptionContext, type Rung } from './context';
import { BASE, DOTTED_NAME, type Feature, featuresOf } from './features';
import { impliedTables } from './implied';
import { fieldOf, isList, list, listOf, type Member, member } from './nodes';
import { spellOption } from './option';
import { Places } from './places';
import { printAssignment } from './print';

const TOX_FLOOR = /^tox\s*>=?\s*[\d.]+$/;

/** A section that moves, with the comments right above its header, and without those right above the next. */
export interface Stretch {
  section: IniSection;
  above: Line[];
  body: IniSection['body'];
  /** Present if the section becomes a comment: the sentence that says why. */
  whyLeftOut?: string;
}

export interface Style {
  rungOf(option: IniOption): Rung;
  usesProducts: boolean;
  /** True if each listed environment gets its own values in place of conditions, for a tox that has none. */
  writesOut: boolean;
  /** What the folder needs, whatever the file has. */
  features: Feature[];
}

export class Document {
  readonly features: Feature[];
  /** The options that have no spelling on their present rung. */
  readonly failures = new Map<IniOption, NotModelled | Rejected>();
  readonly places: Places;
  private readonly ini: IniConfig;
  private readonly style: Style;
  private readonly stretches: Stretch[];
  /** For each section, the environments that take keys from it. */
  private readonly readersOf = new Map<Section, Env[]>();
  /** The environments that only `-e` accepts. */
  private readonly unlisted: Env[] = [];

  constructor(ini: IniConfig, stretches: Stretch[], style: Style) {
    this.ini = ini;
    this.stretches = stretches;
    this.style = style;
    this.features = [...style.features];
    this.places = new Places(
      ini,
      stretches.flatMap((it) => (it.whyLeftOut ? [] : (ini.sections.get(it.section.name) ?? []))),
    );
    for (const { world, chains } of familiesOf([ini], true)) {
      const env = new Env(ini, world, 'env', chains[0] ?? []);
      for (const section of new Set(env.chain)) addTo(this.readersOf, section, env);
      if (world.hasUnlisted && !env.chain.some(({ name }) => name === PACKAGE_BASE)) this.unlisted.push(env);
    }
  }

  /** The oldest tox that reads what `write` has written. */
  minimum(): string {
    return [FIRST_WITH_TOML, ...this.features.map(({ version }) => version)]
      .sort(compareVersions)
      .at(-1) as string;
  }

  /** The keys at the top come first, since every later key belongs to a table. */
  write(preamble: Line[]): string[] {
    const core = this.stretches.find(({ section }) => section.name === this.ini.coreName);
    const tables = this.stretches.filter((it) => it !== core).map((it) => this.writeStretch(it));
    const hasOwnTable = (name: string): boolean => this.ini.owners.has(name);
    const written = this.style.writesOut
      ? [...this.ini.listing.defaults, ...this.ini.listing.implied].filter((name) => !hasOwnTable(name))
      : [];
    const own = written.map((name) => this.writeOutFor(name, this.ini.listing.implied.includes(name)));
    const implied = this.style.writesOut ? [] : impliedTables(this.ini.listing, this.features);
    if ([...this.ini.owners.keys(), ...written].some((name) => name.includes('.')))
      this.features.push(DOTTED_NAME);
    const paragraphs = [preamble.map(asComment), this.writeCore(core), ...tables, ...own, ...implied]
      .map(withoutOuterBlanks)
      .filter(({ length }) => length > 0);
    return paragraphs.flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
  }

  private header(path: string[]): string {
    return `[${path.map(spellKey).join('.')}]`;
  }

  private writeCore(stretch: Stretch | undefined): string[] {
    const section = this.ini.sections.get(this.ini.coreName);
    const spelled = new Map(section ? this.spellAll(section) : []);
    const [requires, minVersion] = ['requires', 'min_version'].map(
      (name) => section && this.ini.optionsFor(section, { scope: 'core' }, name)[0],
    );
    const floor = floorOf(coreOf(this.ini));
    const demand = member(`tox>=${isBefore(this.minimum(), floor) ? floor : this.minimum()}`);
    const old = requires && spelled.get(requires);
    const members = isList(old?.value) ? old.value.members : [];
    const own = members.find(({ value }) => typeof value === 'string' && TOX_FLOOR.test(value));
    const all = own
      ? members.map((it) => (it === own ? { ...it, value: demand.value } : it))
      : [demand, ...members];
    const stated = {
      ...member(),
      ...(old ?? (minVersion && spelled.get(minVersion))),
      key: 'requires',
      value: list(all, isList(old?.value) ? { isBroken: old.value.isBroken } : {}),
    };
    const place = requires ?? minVersion;
    if (place) spelled.set(place, stated);
    if (requires && minVersion)
      spelled.set(minVersion, { above: minVersion.lines.map(asComment), beside: '' });
    const head = [
      ...(stretch?.above.map(asComment) ?? []),
      ...(stretch ? [trailerOf(stretch.section)].filter(Boolean) : []),
    ];
    return [...head, ...(place ? [] : printMember(stated)), ...(stretch ? writeBody(stretch, spelled) : [])];
  }

  private writeStretch(stretch: Stretch): string[] {
    const section = this.ini.sections.get(stretch.section.name);
    const path = section && this.places.pathOf(section);
    if (stretch.whyLeftOut || !section || !path) {
      const why =
        stretch.whyLeftOut ?? 'tox never read this section, because an earlier one names its environments.';
      return [
        `# ${why}`,
        ...[...stretch.above, ...linesOfSection({ ...stretch.section, body: stretch.body })].map(asComment),
      ];
    }
    const [first, ...others] = this.places.envsOf(section);
    const trailer = trailerOf(stretch.section);
    const header = this.header(path) + (trailer && `  ${trailer}`);
    const lines = [
      ...stretch.above.map(asComment),
      header,
      ...withoutOuterBlanks(writeBody(stretch, new Map(this.spellAll(section)))),
    ];
    if (first === undefined) return lines;
    if (this.style.writesOut) {
      const rest = others.flatMap((name) => ['', ...this.writeOutFor(name, true)]);
      return [...lines, ...this.writeOutFor(first, false, section).slice(1), ...rest];
    }
    const bases = [first, ...this.basesOf(section, first)];
    if (others.length > 0) this.features.push({ ...BASE, line: stretch.section.header.number });
    return [
      ...lines,
      ...others.flatMap((name) => [
        '',
        this.header(['env', name]),
        ...printMember(member(listOf(bases), 'base')),
      ]),
    ];
  }

  /** The names by which the TOML knows the bases of a section. */
  private basesOf(section: ToxSection, env: string): string[] {
    const usual = isPackageName(env) ? PACKAGE_BASE : RUN_BASE;
    const sections = (this.ini.basesOf(section) ?? [usual]).flatMap((base) => this.ini.sectionsOfBase(base));
    return sections.flatMap((it) => this.places.pathOf(it)?.at(-1) ?? []);
  }

  /** The table of one environment with each value that a condition decides. `written` is a section whose keys it has already. */
  private writeOutFor(name: string, isNeeded: boolean, written?: ToxSection): string[] {
    const chain = this.ini.chainOf(name, isPackageName(name));
    const env = envNamed(this.ini, name);
    const keys = new Set(
      chain.flatMap((section) =>
        [...section.options.keys()].flatMap((it) =>
          isInert('env', it) ? [] : (keyOf('env', it)?.name ?? []),
        ),
      ),
    );
    const lines = [...keys].flatMap((key) => {
      const { option } = optionsInForce(this.ini, env, key).chosen[0] ?? {};
      const section = chain.find((it) => option && it.options.get(option.name) === option);
      if (!option || !section || section === written || key === 'base') return [];
      const isInherited = section.name === RUN_BASE || section.name === PACKAGE_BASE;
      if (
        isInherited &&
        this.ini.basesOf(chain[0] as ToxSection) === undefined &&
        !this.dependsOnFactors(option)
      )
        return [];
      const spelled = this.spell(section, option, name);
      const usual = isInherited ? this.spell(section, option, '') : undefined;
      return JSON.stringify(spelled.value) === JSON.stringify(usual?.value) &&
        this.ini.basesOf(chain[0] as ToxSection) === undefined
        ? []
        : printMember({ ...spelled, above: [], beside: '' });
    });
    return lines.length > 0 || isNeeded ? [this.header(['env', name]), ...lines] : [];
  }

  private dependsOnFactors(option: IniOption): boolean {
    return this.ini.linesOf(option).some(({ clauses, content }) => clauses ?? /\{(\[|env:)/.test(content));
  }

  private spellAll(section: ToxSection): [IniOption, Member][] {
    const scope = this.places.scopeOf(section);
    const own = new Set(optionsOf(section.header));
    const fixed =
      this.style.writesOut && scope !== 'core' && !scope?.startsWith('gh')
        ? (this.places.envsOf(section)[0] ?? '')
        : undefined;
    return [...section.options.values()].flatMap((option): [IniOption, Member][] => {
      const asComments = (why: string): [IniOption, Member][] =>
        own.has(option)
          ? [[option, { above: [`# ${why}`, ...option.lines.map(asComment)], beside: '' }]]
          : [];
      const isUsed = this.places.referenced.has(option);
      if (scope && isInert(scope, option.name) && !isUsed) return asComments('tox 4 ignores this key here.');
      if (!own.has(option) && this.places.isHelper(section, option) && !isUsed && !scope) return [];
      const name = this.places.nameOf(section, option);
      if (scope && this.ini.optionsFor(section, { scope }, name)[0] !== option)
        return asComments(`tox took ${name} in place of this key.`);
      if (name === 'base' && scope === 'env') {
        if (fixed !== undefined || section.envs.length === 0)
          return asComments(
            fixed ? 'The keys of these sections are written out here.' : 'tox ignores this key here.',
          );
        this.features.push({ ...BASE, line: option.lines[0].number });
        return [
          [
            option,
            { ...member(listOf(this.basesOf(section, '')), name), above: commentsIn(this.ini, option) },
          ],
        ];
      }
      const spelled = this.spell(section, option, fixed);
      // A value that is written out for one environment has lost the comments of the lines that did not apply.
      const above =
        fixed !== undefined && this.ini.linesOf(option).some(({ clauses }) => clauses)
          ? commentsIn(this.ini, option)
          : spelled.above;
      return [[option, own.has(option) ? { ...spelled, above } : { ...spelled, above: [], beside: '' }]];
    });
  }

  private spell(section: ToxSection, option: IniOption, fixed: string | undefined): Member {
    const scope = this.places.scopeOf(section);
    const key = this.places.nameOf(section, option);
    const isHelper = this.places.isHelper(section, option);
    const users =
      scope && scope !== 'env' && !isHelper
        ? [coreOf(this.ini, scope, [section])]
        : fixed !== undefined
          ? [envNamed(this.ini, fixed)]
          : (this.readersOf.get(section) ?? []).filter(
              (env) =>
                !isHelper && optionsInForce(this.ini, env, key).chosen.some((it) => it.option === option),
            );
    const isIdle = users.length === 0 && !isHelper && !this.places.referenced.has(option);
    if (isIdle && this.ini.linesOf(option).some(({ clauses }) => clauses))
      return {
        above: [
          '# No line of this key applies to an environment that reads it.',
          ...option.lines.map(asComment),
        ],
        beside: '',
      };
    const context = new OptionContext(
      this.ini,
      this.places,
      section,
      this.style.rungOf(option),
      (users.length > 0 ? users : this.unlisted) as [Env],
      fixed,
    );
    try {
      if (
        fixed !== undefined &&
        !isHelper &&
        !optionsInForce(this.ini, users[0] as Env, key).chosen.some((it) => it.option === option)
      )
        return member();
      const spelled = this.ini.at(option, () => spellOption(option, context, this.style.usesProducts));
      this.features.push(
        ...featuresOf(spelled.key ?? key, spelled.value, option.lines[0].number, this.ini.tree.source.text),
      );
      return spelled;
    } catch (thrown) {
      if (!(thrown instanceof NotModelled || thrown instanceof Rejected)) throw thrown;
      // A helper that has no spelling is written out where it is used.
      if (!isHelper || (scope && !this.places.referenced.has(option))) this.failures.set(option, thrown);
      return { above: option.lines.map(asComment), beside: '' };
    }
  }
}

function commentsIn(ini: IniConfig, option: IniOption): string[] {
  return ini.linesOf(option).flatMap(({ comment }) => (comment ? spellComment(comment) : []));
}

/** The options that `[DEFAULT]` adds come after the section's own. */
function writeBody({ body }: Stretch, spelled: Map<IniOption, Member>): string[] {
  const last = body.findLastIndex(isOption) + 1;
  const inherited = [...spelled.keys()].filter((option) => !body.includes(option));
  return [...body.slice(0, last), ...inherited, ...body.slice(last)].flatMap((node) =>
    isOption(node) ? printMember(spelled.get(node) ?? member()) : asComment(node),
  );
}

/** A table that is not a `replace` is written with dotted keys, so that each entry has a line for its comments. */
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
