import type { Source } from '../../../diagnostics/source';
import type { Expander } from '../../../ini/interpolation';
import type { TomlNode } from '../../../toml/nodes';
import type { BuiltIns } from './built-ins';

export const DEFAULT = 'DEFAULT';

/** What a name stands for in one section of a file, before any placeholder is expanded. */
export interface Setting {
  offset: number;
  /** False for a child table: it is no option, but it hides the `DEFAULT` option of its name. */
  isOption: boolean;
  /**
   * Its text as an option of its own section. `expand` replaces placeholders. A reader with typed values also
   * sets `resolved.node`.
   */
  read(expand: (template: string) => string, resolved?: { node: TomlNode | undefined }): string;
  /**
   * The text that a placeholder in the same section is replaced with. Nothing if no placeholder can refer to it.
   */
  spliced(): string | undefined;
  /** The text that other sections inherit, if this setting is in `DEFAULT`. */
  inherited(): string | undefined;
}

export type SectionSettings = Map<string, Setting>;

/** One format's placeholders. */
export interface Interpolation {
  /** Leaves what it cannot expand as it is written. */
  expand(template: string, expander: Expander): string;
  /** How long a chain of references may be. */
  deepest: number;
}

/** Either format, reduced to what the resolver needs. */
export interface Config {
  source: Source;
  interpolation: Interpolation;
  builtIns: BuiltIns;
  /** Whether a section holds the options of `DEFAULT` as its own. */
  inherits: boolean;
  /** For a section whose placeholders do not look at its own options: the options that they look at instead. */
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

export function plainSetting(text: string, offset: number): Setting {
  return new PlainSetting(text, offset);
}

class PlainSetting implements Setting {
  readonly isOption = true;
  readonly offset: number;
  private readonly text: string;

  constructor(text: string, offset: number) {
    this.text = text;
    this.offset = offset;
  }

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
