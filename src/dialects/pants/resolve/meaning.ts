import { parsePython } from '../../../python-syntax/parse';
import {
  attempt,
  invalid,
  type NoValue,
  type PythonDict,
  type PythonValue,
  unsupported,
} from '../../../python-syntax/values';
import { SPACE, strip } from '../../../python-syntax/whitespace';

/** `strings` is a list whose items Pants makes strings of; `list` may hold anything. */
export type OptionType = 'text' | 'boolean' | 'integer' | 'float' | 'strings' | 'list' | 'dict';

/** The type to which Pants converts each item of a list of strings. Shell arguments are split into words. */
export type MemberType = 'string' | 'shell' | 'enum';

export const TYPE_NAMES: Record<OptionType, string> = {
  text: 'a string',
  boolean: 'a boolean',
  integer: 'an integer',
  float: 'a float',
  strings: 'a list',
  list: 'a list',
  dict: 'a dict',
};

export interface ListMeaning {
  type: 'list';
  /** True if the value replaces the earlier list, and false if it edits that list. */
  replaces: boolean;
  added: PythonValue[];
  removed: PythonValue[];
  /** Whether the value is several edits with commas between them, which some releases treat differently. */
  isJoined?: boolean;
}

export interface DictMeaning {
  type: 'dict';
  replaces: boolean;
  entries: PythonDict['entries'];
}

export interface BooleanMeaning {
  type: 'boolean';
  value: boolean;
}

/** The value that Pants's option parser reads from a text. */
export type Meaning =
  | ListMeaning
  | DictMeaning
  | BooleanMeaning
  | { type: 'number'; value: number | bigint }
  | { type: 'text'; text: string };

const EDIT_BOUNDARY = new RegExp(`(?<=[\\])])${SPACE}*,${SPACE}*(?=[+-][[(])`);

/** The type that a text's first characters suggest. A file does not say what type an option has. */
export function shapeOf(text: string): 'list' | 'dict' | 'boolean' | undefined {
  const first = text[0];
  const opener = first === '+' || first === '-' ? text[1] : first;
  if (opener === '[' || opener === '(') return 'list';
  if (opener === '{') return first === '-' ? undefined : 'dict';
  return isBoolean(text) ? 'boolean' : undefined;
}

export function isBoolean(text: string): boolean {
  return text.length <= 5 && /^(true|false)$/i.test(text);
}

export function meaningOf(text: string, type: OptionType): Meaning | NoValue {
  return attempt((): Meaning => {
    if (type === 'text') return { type, text };
    if (text[0] === '@') unsupported('a value from a file');
    if (type === 'list' || type === 'strings') return readList(text);
    if (type === 'integer' || type === 'float') return { type: 'number', value: readNumber(text, type) };
    if (shapeOf(text) !== type)
      invalid(type === 'dict' ? 'a dict starts with { or +{' : 'a boolean is True or False');
    return type === 'dict' ? readDict(text) : { type, value: text.toLowerCase() === 'true' };
  });
}

/** A text as a list, if Pants can read it as one. */
export function listMeaningOf(text: string): ListMeaning | undefined {
  const meaning = meaningOf(text, 'list');
  return 'added' in meaning ? meaning : undefined;
}

function readNumber(text: string, type: 'integer' | 'float'): number | bigint {
  const digits = strip(text).replace(/(?<=\d)_(?=\d)/g, '');
  if (digits.length > 1000 || /inf|nan|[^ -~]/i.test(digits)) unsupported('an unusual number');
  if (type === 'integer' && /^[+-]?\d+$/.test(digits)) return BigInt(digits);
  const isFloat = type === 'float' && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits);
  return isFloat
    ? Number(digits)
    : invalid(type === 'float' ? 'a float looks like 1.5' : 'an integer is digits alone, such as 60');
}

/** Whether applying a text twice can give another list than applying it once. */
export function isEditAs(text: string, types: OptionType[]): boolean {
  const isList = types.includes('strings') || types.includes('list');
  return isListEdit(text) || (isList && text[0] !== '[' && text[0] !== '(');
}

/** The items of a list of strings, as Pants converts them. */
export function asStrings(items: PythonValue[]): PythonValue[] {
  return items.map((item) =>
    item.type === 'int' || item.type === 'float' || item.type === 'bool' ? { ...item, type: 'str' } : item,
  );
}

/** Whether Pants 2.24 and later can hold a value at all. */
export function hasSpelling(meaning: Meaning, type: OptionType): boolean {
  if (meaning.type === 'dict') return isPlainData(meaning);
  if (meaning.type === 'number')
    return typeof meaning.value === 'bigint'
      ? fitsInteger(String(meaning.value))
      : Math.abs(meaning.value) !== Infinity;
  if (meaning.type !== 'list') return true;
  if (type === 'strings')
    return [...asStrings(meaning.added), ...meaning.removed].every((item) => item.type === 'str');
  return meaning.added.every(isPlainData) && meaning.removed.every(isPlainData);
}

function isPlainData(value: PythonValue): boolean {
  if (value.type === 'dict')
    return value.entries.every(([key, item]) => key.type === 'str' && isPlainData(item));
  if ('items' in value) return value.type !== 'set' && value.items.every(isPlainData);
  if (value.type === 'int') return fitsInteger(value.text);
  return (
    value.type === 'str' || value.type === 'bool' || (value.type === 'float' && !/inf/i.test(value.text))
  );
}

export function fitsInteger(digits: string): boolean {
  return digits.length < 19 || BigInt.asIntN(64, BigInt(digits)) === BigInt(digits);
}

export function isListEdit(text: string): boolean {
  return /^[+-][[(]/.test(text);
}

function readList(text: string): ListMeaning {
  const meaning: ListMeaning = {
    type: 'list',
    replaces: text[0] === '[' || text[0] === '(',
    added: [],
    removed: [],
  };
  // Pants splits here even inside a string or a comment.
  const edits = text[0] === '+' || text[0] === '-' ? text.split(EDIT_BOUNDARY) : [text];
  meaning.isJoined = edits.length > 1;
  for (const edit of edits) {
    if (shapeOf(edit) !== 'list') {
      meaning.added.push({ type: 'str', text: edit });
      continue;
    }
    const value = parsePython(meaning.replaces ? edit : edit.slice(1));
    if (value.type !== 'list' && value.type !== 'tuple') invalid(`it is a ${value.type}, not a list`);
    const items = edit[0] === '-' ? meaning.removed : meaning.added;
    for (const item of value.items) items.push(item);
  }
  return meaning;
}

function readDict(text: string): DictMeaning {
  const replaces = text[0] === '{';
  const value = parsePython(replaces ? text : text.slice(1));
  if (value.type !== 'dict') invalid(`it is a ${value.type}, not a dict`);
  return { type: 'dict', replaces, entries: value.entries };
}
