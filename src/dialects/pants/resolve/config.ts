import type { Source } from '../../../diagnostics/source';
import type { Expander } from '../../../ini/interpolation';
import type { TomlNode } from '../../../toml/nodes';
import type { BuiltIns } from './built-ins';

export const DEFAULT = 'DEFAULT';

/** What a name stands for in one section of a file, before any placeholder is expanded. */
export interface Setting {
  offset: number;
  /** False for a child table. Such a table is not an option, but it hides the `DEFAULT` option of the same name. */
  isOption: boolean;
  /**
   * The setting's text, as an option of its own section. `expand` replaces placeholders. A reader with typed values
   * also sets `resolved.node`.
   */
  read(expand: (template: string) => string, resolved?: { node: TomlNode | undefined }): string;
  /**
   * The text that replaces a placeholder for this setting in the same section. Absent if no placeholder can refer to
   * the setting.
   */
  spliced(): string | undefined;
  /** The text that other sections inherit, if this setting is in `DEFAULT`. */
  inherited(): string | undefined;
}

export type SectionSettings = Map<string, Setting>;

/** How one format writes and expands placeholders. */
export interface Interpolation {
  /** Expands a template. A placeholder that cannot be expanded is left as it is written. */
  expand(template: string, expander: Expander): string;
  /** How long a chain of references may be. */
  deepest: number;
}

/** A config of either format, reduced to the facts that the resolver needs. */
export interface Config {
  source: Source;
  interpolation: Interpolation;
  builtIns: BuiltIns;
  /** Whether a section holds the options of `DEFAULT` as its own. */
  inherits: boolean;
  /** Some sections resolve their placeholders in another section's options. This maps each of them to those options. */
  lookIn: Map<SectionSettings, SectionSettings>;
  defaults: SectionSettings;
  /** The sections that Pants finds, without `DEFAULT`. */
  sections: Map<string, SectionSettings>;
  /** Where each section starts. */
  offsets: Map<string, number>;
}

export function emptyConfig(source: Source, interpolation: Interpolation, builtIns: BuiltIns): Config {
  return {
    source,
    interpolation,
    builtIns,
    inherits: true,
    lookIn: new Map(),
    defaults: new Map(),
    sections: new Map(),
    offsets: new Map(),
  };
}

export class PlainSetting implements Setting {
  readonly isOption = true;

  constructor(
    private readonly text: string,
    readonly offset: number,
  ) {}

  read(expand: (template: string) => string): string {
    return expand(this.text);
  }

  spliced(): string {
    return this.text;
  }

  inherited(): string {
    return this.text;
  }
}

export const GLOBAL = 'GLOBAL';
