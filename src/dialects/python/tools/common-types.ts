import { strip, stripStart } from '../../../python-syntax/whitespace';
import type { TomlNode } from '../../../toml/nodes';
import { pythonStr } from '../../../toml/python-text';
import { type Member, type ValueType, type Parsed, Unreadable } from './value-type';

/** The type of a text option whose tool accepts any TOML value, and converts it with Python's `str`. */
export const ANY_TEXT: ValueType = { kind: 'text', fromIni: (text) => text, fromToml: pythonStr };

export const UNKNOWN: ValueType = { ...ANY_TEXT, isUnknown: true };

/** The type of a text option that must be a string in TOML, because its tool fails on a number or misreads it. */
export const STRING: ValueType = {
  kind: 'text',
  fromIni: (text) => text,
  fromToml: (node) => (node.kind === 'string' ? node.value : new Unreadable(pythonStr(node), 'a string')),
};

function booleanType(yes: string[], no: string[]): ValueType {
  const fromIni = (text: string): Parsed =>
    yes.includes(text.toLowerCase()) ||
    (!no.includes(text.toLowerCase()) && new Unreadable(text, 'a boolean, such as true or false'));
  return { kind: 'boolean', fromIni, fromToml: (node) => fromIni(pythonStr(node)) };
}

export const CONFIGPARSER_BOOLEAN = booleanType(['1', 'yes', 'true', 'on'], ['0', 'no', 'false', 'off']);

/** Booleans as Python's `strtobool` read them. pytest and isort copy that function. */
export const SHORT_BOOLEAN = booleanType(
  ['y', 'yes', 't', 'true', 'on', '1'],
  ['n', 'no', 'f', 'false', 'off', '0'],
);

/**
 * Parses a text as Python's `int` does. A number too large for JavaScript counts as no number, so that it keeps its
 * text.
 */
export function integerOf(text: string): number | undefined {
  const digits = strip(text);
  const value = /^[+-]?\d+(_\d+)*$/.test(digits.slice(0, 40)) ? Number(digits.replaceAll('_', '')) : NaN;
  return Number.isSafeInteger(value) ? value + 0 : undefined;
}

export const INTEGER: ValueType = {
  kind: 'number',
  fromIni: (text) => integerOf(text) ?? new Unreadable(text, 'a whole number'),
  fromToml: (node) => INTEGER.fromIni(pythonStr(node)),
};

/** Splits a text at a one-character separator, and strips each piece. Empty pieces are kept. */
export function splitAt(separator: RegExp, text: string): Member[] {
  let start = 0;
  return text.split(separator).map((piece) => {
    const member = { text: strip(piece), start: start + piece.length - stripStart(piece).length };
    start += piece.length + 1;
    return member;
  });
}

export function nonEmptyBetween(separator: RegExp, text: string): Member[] {
  return splitAt(separator, text).filter((member) => member.text !== '');
}

export function memberTexts(members: Member[]): string[] {
  return members.map(({ text }) => text);
}

/** The members of a node, if the node is an array that holds only strings. */
export function stringsOf(node: TomlNode): string[] | undefined {
  if (node.kind !== 'array') return undefined;
  const strings = node.items.flatMap((item) => (item.kind === 'string' ? item.value : []));
  return strings.length === node.items.length ? strings : undefined;
}

export function notAList(node: TomlNode): Unreadable {
  return new Unreadable(pythonStr(node), 'an array of strings');
}

/** Python's `text.strip("'").strip('"')`. */
export function withoutQuotes(text: string): string {
  return stripCharacters(stripCharacters(text, "'"), '"');
}

export function stripCharacters(text: string, characters: string): string {
  let [start, end] = [0, text.length];
  while (start < end && characters.includes(text.charAt(start))) start++;
  while (start < end && characters.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}
