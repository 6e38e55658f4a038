// Reads the sections of tox's INI, and finds the environments that they define.
import { refusingAt, type Place } from '../../../../../diagnostics/diagnostic';
import { type IniOption, type IniSection, type IniTree, linesOf, optionsOf } from '../../../../../ini/tree';
import { memoize } from '../../../../../memoize';
import { Budget } from './budget';
import { type Config, coreOf, Env, type Listing, type Referred, type Section, type ValueReader } from './env';
import type { CaseTest } from './env-group';
import { textInOtherEnv, keyAsText } from './expand';
import { assertFewNames, isPythonFactor, expandNames, splitCondition } from './factors';
import { NotModelled, ToxError } from './failures';
import { type Key, keyOf, type KeyScope } from './keys';
import { ALWAYS } from './logic';
import { holdsRequirements } from './requirements';
import { textInCase, type ValueLine, valueLinesOf } from './value-lines';

export const RUN_BASE = 'testenv';
export const PACKAGE_BASE = 'pkgenv';
const DEFAULT = 'DEFAULT';
const REFERENCE = /^(?:\[(testenv:[^\]]+|[.:\w-]+)\])?([-\w]+)(?::(.*))?$/;

export interface ToxSection extends Section {
  header: IniSection;
  /** The section's own options, followed by the options that `[DEFAULT]` adds. */
  options: Map<string, IniOption>;
  /** The environments that the header names. */
  envs: string[];
}

export type OptionInSection = { section: ToxSection; option: IniOption };

/** The target of a reference such as `{[testenv]deps}`: a written option, or a key that an environment inherits. */
export type Target = OptionInSection | { env: string; key: Key };

export class IniConfig implements Config {
  readonly sections = new Map<string, ToxSection>();
  /** For each environment, the first section that names it. */
  readonly owners = new Map<string, ToxSection>();
  readonly listing: Listing;
  readonly budget = new Budget();
  readonly linesOf = memoize((option: IniOption): ValueLine[] =>
    this.at(option, () => valueLinesOf(option, this.budget)),
  );

  /** `coreName` is `tox:tox` in setup.cfg, and otherwise `tox`. */
  constructor(
    readonly tree: IniTree,
    readonly coreName: string,
    readonly reader: ValueReader<IniConfig>,
  ) {
    const inherited = tree.sections.filter(({ name }) => name === DEFAULT).flatMap(optionsOf);
    for (const header of tree.sections.filter(({ name }) => name !== DEFAULT)) {
      const options = new Map(optionsOf(header).map((option) => [option.name, option]));
      for (const option of inherited) if (!options.has(option.name)) options.set(option.name, option);
      const pattern = /^testenv:(.*)/.exec(header.name)?.[1];
      const atHeader = (): Place => tree.source.placeAt(header.header.offset);
      const envs = pattern === undefined ? [] : refusingAt(atHeader, () => expandNames(pattern) ?? [pattern]);
      const keys = new Map([...options].map(([name, { lines }]) => [name, lines[0].number]));
      const section = { name: header.name, header, options, keys, envs };
      this.sections.set(header.name, section);
      for (const env of envs) if (!this.owners.has(env)) this.owners.set(env, section);
      refusingAt(atHeader, () => assertFewNames(this.owners.size));
    }
    this.listing = this.listEnvironments();
  }

  /** Runs `work`, and points any refusal that it throws at the option's line. */
  at<Result>(option: IniOption, work: () => Result): Result {
    return refusingAt(() => this.tree.source.placeAt(option.lines[0].offset), work);
  }

  placeOfLine(number: number): Place {
    return this.tree.source.placeAt(linesOf(this.tree)[number - 1]?.offset ?? 0);
  }

  sectionNamed(name: string): ToxSection[] {
    return [this.sections.get(name === 'core' ? this.coreName : name) ?? []].flat();
  }

  chainOf(name: string | undefined, isPackage: boolean): ToxSection[] {
    const own = name === undefined ? undefined : this.owners.get(name);
    const bases = (own && this.basesOf(own)) ?? [isPackage ? PACKAGE_BASE : RUN_BASE];
    return [own ?? [], ...bases.map((base) => this.sectionsOfBase(base))].flat();
  }

  /** The names in a section's `base`, if it has that key. */
  basesOf({ options }: ToxSection): string[] | undefined {
    const option = options.get('base');
    const lines = option && this.linesOf(option).filter(({ content }) => content !== '');
    if (lines?.some(({ clauses, content }) => clauses ?? /[{\\]/.test(content)))
      throw new NotModelled('a base with a condition or a substitution');
    return lines
      ?.flatMap(({ content }) => (lines.length > 1 ? content : content.split(',')))
      .map((name) => name.trim())
      .filter(Boolean);
  }

  sectionsOfBase(base: string): ToxSection[] {
    const env = base.replace(/^testenv:/, '');
    return [this.owners.get(env) ?? this.sections.get(base) ?? []].flat();
  }

  /** Finds the options that set a key in a section. The current name (`set_env`) precedes an old one (`setenv`). */
  optionsFor({ options }: ToxSection, scope: KeyScope, name: string): IniOption[] {
    const found = options.has(name) ? [options.get(name) as IniOption] : [];
    options.forEach((option, written) => {
      if (written !== name && keyOf(scope, written)?.name === name) found.push(option);
    });
    return found;
  }

  /** Whether an option's value may vary by environment, through a condition or a substitution such as `{env_dir}`. */
  dependsOnEnv(option: IniOption): boolean {
    return this.linesOf(option).some(
      ({ clauses, content }) => clauses ?? /\{(\[|env|base|py|change)/.test(content),
    );
  }

  /** The factors in all conditions. */
  factors(): string[] {
    const options = [...this.sections.values()].flatMap((section) => [...section.options.values()]);
    return options
      .flatMap(this.linesOf)
      .flatMap(({ clauses = [] }) => clauses.flat().map(({ name }) => name));
  }

  /** The factors that stand for a Python, in all names and conditions. */
  pythons(): string[] {
    const inNames = this.listing.declared.flatMap((name) => name.split('-'));
    return [...new Set([...inNames, ...this.factors()])].filter(isPythonFactor);
  }

  /** Finds the target of a reference such as `[base]deps`. Returns undefined if there is no such option. */
  targetOf(text: string, scope: KeyScope): Target | undefined {
    const [, sectionName = '', written = ''] = REFERENCE.exec(text) ?? [];
    if (sectionName === 'tox' && keyOf('core', written)) return undefined;
    const section = this.sections.get(sectionName);
    const hasOldNames = scope === 'env' && /^(testenv|pkgenv)(:|$)/.test(sectionName);
    const key = hasOldNames ? keyOf('env', written) : undefined;
    const option =
      section &&
      (key ? this.optionsFor(section, scope, key.name)[0] : section.options.get(written.toLowerCase()));
    if (section && option) return { section, option };
    const name = sectionName.slice(`${RUN_BASE}:`.length);
    const { declared, implied } = this.listing ?? { declared: [], implied: [] };
    return key && sectionName.startsWith(`${RUN_BASE}:`) && [...declared, ...implied].includes(name)
      ? { env: name, key }
      : undefined;
  }

  resolve(text: string, env: Env, holds: CaseTest): Referred | undefined {
    const [, section, written, fallback] = REFERENCE.exec(text) ?? [];
    if (written === undefined) return undefined;
    const target = this.targetOf(text, env.scope);
    const isRequirements = holdsRequirements(written);
    if (target && 'option' in target)
      return { raw: textInCase(this.linesOf(target.option), env, holds), isRequirements };
    if (target) return { text: textInOtherEnv(target.key, env.other(target.env), holds), isRequirements };
    const core = section === 'tox' ? keyOf('core', written) : undefined;
    const value =
      section === undefined || core ? keyAsText(core?.name ?? written, env, holds, 'core') : undefined;
    if (value !== undefined) return { text: value };
    return fallback === undefined ? undefined : { raw: fallback };
  }

  private listEnvironments(): Listing {
    const [option] = this.sectionNamed('core').flatMap((it) => this.optionsFor(it, 'core', 'env_list'));
    const env = coreOf(this);
    const items = option ? this.at(option, () => env.items({ name: 'env_list', kind: 'envs' })) : [];
    for (const { when, text } of items) {
      if (text instanceof ToxError) throw new ToxError(`in env_list ${text.message}`);
      if (when !== ALWAYS) throw new NotModelled('an env_list that depends on the machine');
    }
    const defaults = [...new Set(items.map(({ text }) => text as string))];
    const declared = [...new Set([...defaults, ...this.owners.keys()])];
    const known = new Set(declared.flatMap((name) => name.split('-')));
    const searched = [...this.sections.values()].filter(
      ({ name }) =>
        name === this.coreName ||
        name.startsWith(`${RUN_BASE}:`) ||
        name === this.coreName.replace(/tox$/, RUN_BASE),
    );
    // tox looks for conditions before it removes comments, so the raw line is used here.
    const clauses = searched
      .flatMap(({ options }) => [...options.values()].flatMap(this.linesOf))
      .flatMap(({ raw }) => splitCondition(raw).clauses ?? []);
    const implied = clauses
      .filter((clause) => clause.some(({ name }) => !known.has(name)))
      .map((clause) => clause.map(({ name }) => name).join('-'));
    assertFewNames(new Set([...declared, ...implied]).size);
    return { defaults, declared, implied: [...new Set(implied)] };
  }
}
