// Where each section and each option of the INI stands in the TOML, and which type it has there.
import type { IniOption } from '../../../../../ini/tree';
import {
  type IniConfig,
  type OptionInSection,
  PACKAGE_BASE,
  RUN_BASE,
  type ToxSection,
} from '../model/ini-config';
import { soleReference } from '../model/ini-values';
import { type Key, type KeyKind, keyOf, keyRead, type KeyScope } from '../model/keys';
import { holdsRequirements } from '../model/requirements';
import * as toml from '../model/toml-config';

/** The type of an option in TOML. `words` is for a custom key that holds several arguments of a command. */
export type Kind = KeyKind | 'words';

const REFERENCE = /\{(\[[^\]\n]+\][-\w]+)/g;
/** Names that a top-level table cannot have, because tox or the writer already uses them. */
const RESERVED = /^(base|shared|env(_\w+)?|gh(-actions)?|labels|requires|home)$/;

export class TomlLayout {
  /** The options that some reference leads to. */
  readonly referenced = new Set<IniOption>();
  private readonly bases: Set<ToxSection>;
  private readonly customKinds = new Map<IniOption, Kind>();

  /** `sections` are the sections that move to the TOML. */
  constructor(
    private readonly ini: IniConfig,
    sections: ToxSection[],
  ) {
    this.bases = new Set(
      sections.flatMap((section) => ini.basesOf(section) ?? []).flatMap((base) => ini.sectionsOfBase(base)),
    );
    // The first reference to a custom key decides its type, and only then are that key's own references followed.
    const waiting = sections.flatMap((section) =>
      [...section.options.values()]
        .filter((it) => this.scopeOf(section) && !this.isCustomKey(section, it))
        .map((option) => ({ section, option })),
    );
    for (const { section, option } of waiting) waiting.push(...this.followReferences(section, option));
  }

  /** Returns undefined for a section that tox reads only through references. */
  scopeOf(section: ToxSection): KeyScope | undefined {
    const { name } = section;
    if (name === this.ini.coreName) return 'core';
    if (name === 'gh' || name.startsWith('gh-actions')) return name === 'gh' ? 'gh' : 'gh-actions';
    const isBase = name === RUN_BASE || name === PACKAGE_BASE || this.bases.has(section);
    return isBase || this.envsOf(section).length > 0 ? 'env' : undefined;
  }

  /** Lists the environments that this section defines, except those that an earlier section already defines. */
  envsOf(section: ToxSection): string[] {
    return [...new Set(section.envs)].filter((env) => this.ini.owners.get(env) === section);
  }

  /** Returns the path of a section's table, or undefined if earlier sections define all its environments. */
  pathOf(section: ToxSection): string[] | undefined {
    const { name, envs } = section;
    const [env] = this.envsOf(section);
    if (envs.length > 0) return env === undefined ? undefined : ['env', env];
    const standardPaths = {
      [this.ini.coreName]: [],
      [RUN_BASE]: [toml.RUN_BASE],
      [PACKAGE_BASE]: [toml.PACKAGE_BASE],
    };
    if (Object.hasOwn(standardPaths, name)) return standardPaths[name];
    if (/^gh(-actions(:env)?)?$/.test(name)) return [name];
    const bare = name.replace(/[^\w-]/g, '_');
    // tox looks for a base only among the top-level tables and the environments, so it cannot go under `shared`.
    if (this.bases.has(section))
      return [
        RESERVED.test(bare) || keyOf('core', bare) || this.ini.owners.has(bare) ? `shared_${bare}` : bare,
      ];
    return ['shared', bare];
  }

  /** Whether an option is a custom key: tox does not read it directly, but a reference may. */
  isCustomKey(section: ToxSection, option: IniOption): boolean {
    return !this.keyFor(section, option);
  }

  private keyFor(section: ToxSection, { name }: IniOption): Key | undefined {
    const scope = this.scopeOf(section);
    return scope && keyRead(scope, name);
  }

  nameOf(section: ToxSection, option: IniOption): string {
    return this.keyFor(section, option)?.name ?? option.name;
  }

  kindOf(section: ToxSection, option: IniOption): Kind {
    return this.keyFor(section, option)?.kind ?? this.customKinds.get(option) ?? 'text';
  }

  /** Returns the path for a `ref` to an option, if there is one. tox cannot follow a path with a dot in a name. */
  referenceTo(section: ToxSection, option: IniOption): string[] | undefined {
    const path = this.pathOf(section);
    const name = this.nameOf(section, option);
    const scope = this.scopeOf(section);
    const isShadowed = scope !== undefined && this.ini.optionsFor(section, scope, name)[0] !== option;
    const isMerged = scope === 'core' && /^(requires|min_version)$/.test(name);
    const all = path && [...path, name];
    return isShadowed || isMerged || all?.some((key) => key.includes('.')) ? undefined : all;
  }

  private followReferences(section: ToxSection, option: IniOption): OptionInSection[] {
    const kind = this.kindOf(section, option);
    const scope = this.scopeOf(section) ?? 'env';
    return this.ini.linesOf(option).flatMap((line) =>
      [...line.content.matchAll(REFERENCE)].flatMap(({ 0: text, 1: reference = '', index }) => {
        const target = this.ini.targetOf(reference, scope);
        if (!target || !('option' in target) || this.referenced.has(target.option)) return [];
        this.referenced.add(target.option);
        const lines = this.ini.linesOf(target.option).filter(({ content }) => content !== '');
        const isSimple = lines.length === 1 && !lines[0]?.clauses;
        const isWord = /^(^|\s)\}(\s|$)/.test(
          line.content.charAt(index - 1) + line.content.slice(index + text.length),
        );
        const isInCommand = /^(command|commands|words)$/.test(kind);
        const isWhole = soleReference(this.ini, scope, [line]) !== undefined;
        const isOneWord = isSimple && !/[\s"'\\]|\{(env|posargs|tty|glob)|\[\]/.test(lines[0]?.content ?? '');
        if (isInCommand && holdsRequirements(target.option.name))
          this.customKinds.set(target.option, 'requirements');
        else if (isWhole && !(isInCommand && kind !== 'commands')) this.customKinds.set(target.option, kind);
        else if (isInCommand && isWord && !isOneWord) this.customKinds.set(target.option, 'words');
        return this.isCustomKey(target.section, target.option) ? target : [];
      }),
    );
  }
}
