import { parsePython } from '../python/parse';
import { isPlainData } from '../python/plain-data';
import { attempt, invalid, NoValue, unsupported, type PythonDict, type PythonValue } from '../python/values';
import { SPACE } from '../python/whitespace';

export interface ListMeaning {
  type: 'list';
  /** Whether it drops what the list held, or edits that. */
  replaces: boolean;
  added: PythonValue[];
  removed: PythonValue[];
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

/** What Pants's option parser makes of a text. */
export type Meaning = ListMeaning | DictMeaning | BooleanMeaning;

const EDIT_BOUNDARY = new RegExp(`(?<=[\\])])${SPACE}*,${SPACE}*(?=[+-][[(])`);

/** The type that a text's first characters suggest. A file does not say what type an option has. */
export function shapeOf(text: string): Meaning['type'] | undefined {
  const first = text[0];
  const opener = first === '+' || first === '-' ? text[1] : first;
  if (opener === '[' || opener === '(') return 'list';
  if (opener === '{') return first === '-' ? undefined : 'dict';
  return isBoolean(text) ? 'boolean' : undefined;
}

export function isBoolean(text: string): boolean {
  return text.length <= 5 && /^(true|false)$/i.test(text);
}

export function meaningOf(text: string, type: Meaning['type']): Meaning | NoValue {
  return attempt((): Meaning => {
    if (type === 'list') return readList(text);
    if (shapeOf(text) !== type) invalid(`it is not a ${type}`);
    return type === 'dict' ? readDict(text) : { type, value: text.toLowerCase() === 'true' };
  });
}

/** Whether a text surely has a meaning of that type, as one match can tell. */
export function isPlainly(text: string, type: Meaning['type']): boolean {
  if (type === 'boolean') return isBoolean(text);
  return isPlainData(text, type) && !(isListEdit(text) && EDIT_BOUNDARY.test(text));
}

export function isListEdit(text: string): boolean {
  return /^[+-][[(]/.test(text);
}

function readList(text: string): ListMeaning {
  if (text[0] === '@') unsupported('a value from a file');
  const meaning: ListMeaning = {
    type: 'list',
    replaces: text[0] === '[' || text[0] === '(',
    added: [],
    removed: [],
  };
  // Pants splits here even inside a string or a comment.
  for (const edit of text[0] === '+' || text[0] === '-' ? text.split(EDIT_BOUNDARY) : [text]) {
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
