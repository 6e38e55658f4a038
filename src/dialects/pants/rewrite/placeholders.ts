import { LIMITS, refuseInterpolatedSize } from '../../../limits';
import { Lexer } from '../python/lexer';
import { readString } from '../python/literals';
import { reprString } from '../python/repr';
import { attempt, NoValue } from '../python/values';
import type { Config } from '../resolve/config';
import { expandIni } from '../resolve/from-ini';
import { isTomlName } from '../resolve/from-toml';

/** Turns INI text into TOML text that expands the same. */
export type Translate = (template: string) => string;

/** `%%(name)s`, which TOML would take for a placeholder, and the escapes before it that decide so. */
const ESCAPED_PERCENT = /%%(\(\w*\)s)?/g;

export function hasLiteralPlaceholder(template: string): boolean {
  return template.includes('%%(') && [...template.matchAll(ESCAPED_PERCENT)].some((match) => match[1]);
}

/** Spells each `%%(name)s` in a Python string as `\x25(name)s`, which TOML leaves alone. */
export function disguiseLiteralPlaceholders(token: string): string {
  if (!hasLiteralPlaceholder(token)) return token;
  const value = attempt(() => readString(token));
  if (value instanceof NoValue || value.type !== 'str') return token;
  return reprString(value.text).replace(ESCAPED_PERCENT, (all, rest?: string) =>
    rest ? `\\x25${rest}` : all,
  );
}

/** The comments that are part of a value's text, because they follow code on their line. */
export function inlineCommentsOf(value: string): string[] {
  const comments: string[] = [];
  for (const token = new Lexer(value); !token.is('end'); token.next()) {
    if (token.is('comment')) comments.push(token.text);
  }
  return comments;
}

/**
 * Placeholders stay placeholders, in lower case. One is replaced by what it refers to only where TOML cannot
 * follow it: the name has characters such as `-`, or a child scope of the section has the same name.
 */
export class Translator {
  private readonly config: Config;
  private children: Map<string, Set<string>> | undefined;
  private inlinedSize = 0;

  constructor(config: Config) {
    this.config = config;
  }

  forSection(section: string): Translate {
    return (template) => (template.includes('%') ? this.translate(template, section, []) : template);
  }

  private translate(template: string, section: string, inlining: string[]): string {
    const lookUp = (name: string): string | undefined => {
      if (isTomlName(name) && !this.isChildScope(section, name)) return undefined;
      const setting = this.config.sections.get(section)?.get(name) ?? this.config.defaults.get(name);
      if (!setting || inlining.includes(name) || inlining.length > LIMITS.nesting) return undefined;
      // The constant keeps many inlinings of an empty value within the limit too.
      this.inlinedSize += setting.spliced().length + 16;
      if (this.inlinedSize > LIMITS.interpolatedSize) {
        refuseInterpolatedSize(this.config.source.placeAt(setting.offset));
      }
      return this.translate(setting.spliced(), section, [...inlining, name]);
    };
    return expandIni(template, { lookUp, fail: () => undefined });
  }

  private isChildScope(section: string, name: string): boolean {
    this.children ??= childrenByScope(this.config.sections.keys());
    return this.children.get(section)?.has(name) ?? false;
  }
}

function childrenByScope(sections: Iterable<string>): Map<string, Set<string>> {
  const children = new Map<string, Set<string>>();
  for (const section of sections) {
    for (let dot = section.indexOf('.'); dot >= 0;) {
      const parent = section.slice(0, dot);
      const next = section.indexOf('.', dot + 1);
      const child = section.slice(dot + 1, next < 0 ? undefined : next);
      children.set(parent, (children.get(parent) ?? new Set<string>()).add(child));
      dot = next;
    }
  }
  return children;
}
