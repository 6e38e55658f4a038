import { readString } from '../../../python-syntax/literals';
import { reprString } from '../../../python-syntax/repr';
import { unlessNoValue } from '../../../python-syntax/values';

/** Turns INI text into TOML text that expands the same. */
export type Translate = (template: string) => string;

/** Matches every `%%`, and captures a `(name)s` after it, which TOML would take for a placeholder. */
const ESCAPED_PERCENT = /%%(\(\w*\)s)?/g;

export function hasLiteralPlaceholder(template: string): boolean {
  return template.includes('%%(') && [...template.matchAll(ESCAPED_PERCENT)].some((match) => match[1]);
}

/** Spells each `%%(name)s` in a Python string as `\x25(name)s`, which TOML leaves alone. */
export function disguiseLiteralPlaceholders(token: string): string {
  if (!hasLiteralPlaceholder(token)) return token;
  const value = unlessNoValue(() => readString(token));
  if (value?.type !== 'str') return token;
  return reprString(value.text).replace(ESCAPED_PERCENT, (all, rest?: string) =>
    rest ? `\\x25${rest}` : all,
  );
}

/** Stands for the `%` of a literal `%(name)s`, which TOML would take for a placeholder. */
export const PERCENT = '\udc20';
