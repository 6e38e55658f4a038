import type { TomlScalar } from './nodes';

const DIGITS = String.raw`\d(?:_?\d)*`;
const DECIMAL = String.raw`[+-]?(?:0|(?!0)${DIGITS})`;
const INTEGER = new RegExp(
  String.raw`^(?:${DECIMAL}|0x[\da-fA-F](?:_?[\da-fA-F])*|0o[0-7](?:_?[0-7])*|0b[01](?:_?[01])*)$`,
);
const FLOAT = new RegExp(
  String.raw`^(?:${DECIMAL}(?:\.${DIGITS})?(?:[eE][+-]?${DIGITS})?|[+-]?(?:inf|nan))$`,
);
const MOMENT = /^(\d{4}-\d\d-\d\d)?(?:[Tt ]?(\d\d:\d\d:\d\d)(?:\.\d+)?(?:[Zz]|[+-]\d\d:\d\d)?)?$/;
/** A longer number could overflow the stack of the regular expressions above. */
const LONGEST_SCALAR = 4000;

/**
 * The kind of a value that is neither a string nor in brackets. Throws a plain `Error` for what @iarna/toml
 * lets through and other readers reject, such as `0.` and the 30th of February.
 */
export function kindOfScalar(spelling: string, value: TomlScalar['value']): TomlScalar['kind'] {
  if (spelling.length > LONGEST_SCALAR) throw new Error('this number is too long');
  if (typeof value === 'boolean') return 'boolean';
  if (value instanceof Date) {
    if (isRealMoment(spelling)) return 'date';
    throw new Error(`there is no such date or time as ${spelling}`);
  }
  if (INTEGER.test(spelling)) return 'integer';
  if (FLOAT.test(spelling)) return 'float';
  throw new Error(`${spelling} is not a number`);
}

function isRealMoment(spelling: string): boolean {
  const [whole, day = '2000-01-01', time = '00:00:00'] = MOMENT.exec(spelling) ?? [];
  const moment = `${day}T${time}.000Z`;
  return whole !== undefined && !day.startsWith('0000') && new Date(moment).toJSON() === moment;
}
