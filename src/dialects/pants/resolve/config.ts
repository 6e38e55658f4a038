import type { Source } from '../../../diagnostics/source';

export const DEFAULT = 'DEFAULT';

/** What a name stands for in one section of a file, before any placeholder is expanded. */
export interface Setting {
  offset: number;
  /** False for a child table: it is no option, but it hides the `DEFAULT` option of its name. */
  isOption: boolean;
  /** Its text as an option of its own section, given the way to expand a template. */
  read(expand: (template: string) => string): string;
  /** What a placeholder in its own section gets. */
  spliced(): string;
  /** What other sections get, if it is in `DEFAULT`. */
  inherited(): string;
}

export type Settings = Map<string, Setting>;

export interface Expander {
  /** The expanded text for a name, if it has one. */
  lookUp(name: string): string | undefined;
  /** Marks the option as one that Pants cannot read. */
  fail(problem: string): void;
}

/** One format's placeholders. */
export interface Interpolation {
  /** Leaves what it cannot expand as it is written. */
  expand(template: string, expander: Expander): string;
  /** How many templates may lead into one another. */
  deepest: number;
}

/** Either format, reduced to what the resolver needs. */
export interface Config {
  source: Source;
  interpolation: Interpolation;
  defaults: Settings;
  /** The sections that Pants finds, without `DEFAULT`. */
  sections: Map<string, Settings>;
  /** Where each section starts. */
  offsets: Map<string, number>;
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
