import { expandIni } from '../../../ini/interpolation';
import { LIMITS, refuseInlinedSize } from '../../../limits';
import { isTomlName } from '../readers/placeholders';
import { DEFAULT, type Setting } from '../resolve/config';
import { optionOf, type Resolution } from '../resolve/resolver';
import { nestedScopes } from '../target/catalogue';
import type { Target } from '../target/target';
import { PERCENT } from './placeholders';

/** Matches every `%%`, and captures a `(name)s` after it. */
const ESCAPED_PERCENT = /%%(\([\w.]+\)s)?/g;

/** Keeps count of the text that is written out in place of references, for a whole file. */
export class Inliner {
  private childScopes: Set<string> | undefined;
  private inlinedSize = 0;

  constructor(
    readonly ini: Resolution,
    readonly target: Target,
  ) {}

  isChildScope(section: string, name: string): boolean {
    this.childScopes ??= nestedScopes(this.ini.config.sections.keys());
    return !name.includes('.') && this.childScopes.has(`${section}.${name}`);
  }

  spend(setting: Setting): void {
    // Each inlining counts for at least 16 characters, so that very many empty ones reach the limit too.
    this.inlinedSize += (setting.spliced()?.length ?? 0) + 16;
    const { mostInlined } = this.target.configRules;
    if (this.inlinedSize > mostInlined)
      refuseInlinedSize(mostInlined, this.ini.config.source.placeAt(setting.offset));
  }
}

/**
 * Writes the placeholders of one section, in lower case. A placeholder is replaced by its value only if the target
 * cannot follow it, or if a rung asks for that.
 */
export class References {
  /** The names that are being written out, from the outermost to the innermost. */
  private readonly open: string[] = [];

  constructor(
    private readonly inliner: Inliner,
    private readonly section: string,
  ) {}

  /** Turns INI text into TOML text that expands the same. */
  translate(template: string, inlinesAll = false, protect = (text: string) => text): string {
    if (!template.includes('%')) return template;
    const lookUp = (name: string): string | undefined => {
      const referred = inlinesAll || !this.canFollow(name) ? this.templateOf(name) : undefined;
      return referred && this.inlining(name, () => this.translate(referred, inlinesAll, protect));
    };
    return expandIni(protect(template), { lookUp, fail: () => undefined });
  }

  /** The same for a Python string, with the `%` of each literal placeholder set apart. */
  inString(token: string, inlinesAll: boolean): string {
    return this.translate(token, inlinesAll, (text) =>
      text.replace(ESCAPED_PERCENT, (all, rest?: string) => (rest ? PERCENT + rest : all)),
    );
  }

  /** The INI's text for a name. Absent if the name has no text, or refers back to itself. */
  templateOf(name: string): string | undefined {
    return this.open.includes(name) || this.open.length > LIMITS.nesting
      ? undefined
      : this.settingOf(name)?.spliced();
  }

  inlining(name: string, translate: () => string): string {
    this.inliner.spend(this.settingOf(name) as Setting);
    this.open.push(name);
    try {
      return translate();
    } finally {
      this.open.pop();
    }
  }

  canFollow(name: string): boolean {
    const { inliner, section } = this;
    const { ini, target } = inliner;
    if (!isTomlName(name) || inliner.isChildScope(section, name)) return false;
    if (section === DEFAULT) return true;
    const isBoundHere = ini.sections.get(section)?.options.has(name) === true;
    if (!target.configRules.resolvesOnLoad)
      return !isBoundHere || target.facts.readers.every((reader) => reader.hasSectionNames);
    // An option that cannot be resolved in DEFAULT is not written there.
    if (!ini.config.sections.get(section)?.has(name) && optionOf(ini.defaults, name)?.isUndefined)
      return false;
    // A dotted section sees the names of its top-level table, and not its own.
    const [top = section] = section.split('.', 1);
    return (
      top === section ||
      !(isBoundHere || ini.sections.get(top)?.options.has(name) || inliner.isChildScope(top, name))
    );
  }

  settingOf(name: string): Setting | undefined {
    const { config } = this.inliner.ini;
    return config.sections.get(this.section)?.get(name) ?? config.defaults.get(name);
  }
}
