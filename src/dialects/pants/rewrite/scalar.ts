import { reprFloat } from '../../../python-syntax/repr';
import { isBoolean } from '../resolve/meaning';
import type { OptionDraft, Spelling } from './option-draft';

const LONGEST_SCALAR = 24;

/** A number as TOML spells it, if Pants would read that back as the same text. */
export function nativeNumber(text: string): 'integer' | 'float' | undefined {
  if (/^(0|-?[1-9]\d*)$/.test(text)) return Number.isSafeInteger(Number(text)) ? 'integer' : undefined;
  return /^-?\d+\.\d+$/.test(text) && text !== '-0.0' && reprFloat(Number(text)) === text
    ? 'float'
    : undefined;
}

/** A native boolean or number. */
export function spellScalar({ option, key }: OptionDraft): Spelling | undefined {
  const { name, value, lines } = option;
  if (lines.length > 1 || value.length > LONGEST_SCALAR) return undefined;
  // As a number, version 3.9 would be one edit away from 3.1.
  const isNative = isBoolean(value) || (nativeNumber(value) && !name.includes('version'));
  return isNative ? [{ text: `${key} = ${value.toLowerCase()}`, from: lines[0].number }] : undefined;
}
