import type { TomlNode } from '../../../toml/nodes';
import type { Value } from '../../../types';

/** A value that its tool cannot convert to the option's type. */
export class Unreadable {
  constructor(
    readonly text: string,
    /** The kind of value that the tool takes, in words. */
    readonly expected: string,
  ) {}
}

export type Parsed = Value | Unreadable;

/** A member of a list, and where it starts in the option's text. */
export interface Member {
  text: string;
  start: number;
}

/** How a tool reads one kind of option, in each format. */
export interface ValueType {
  kind: 'text' | 'boolean' | 'number' | 'list';
  isRegex?: true;
  /** True for free text, in which a `#` is no sign of a misplaced comment. */
  mayHoldHash?: true;
  /** True for an option that is not in our list of the tool's options. */
  isUnknown?: true;
  fromIni(text: string): Parsed;
  fromToml(node: TomlNode): Parsed;
  /** Splits the text of a list option into the members of a TOML array. */
  membersOf?(text: string): Member[] | undefined;
  /** A string that may suit TOML better than the INI's text, such as that text without its quotes. */
  plainText?(text: string): string;
  /** Says how the tool reads a text, if the text's author probably meant something else. */
  surpriseOfValue?(text: string): string | undefined;
}

export function isSameValue(a: Parsed, b: Parsed): boolean {
  if (a instanceof Unreadable || b instanceof Unreadable)
    return a instanceof Unreadable && b instanceof Unreadable && a.text === b.text;
  return JSON.stringify(a) === JSON.stringify(b);
}

/** Makes a map from each option's name to its type. option-types.json has the reverse: the names for each type. */
export function typesByName<Kind extends string>(
  names: Record<Kind, string>,
  types: Record<Kind, ValueType>,
): Map<string, ValueType> {
  const kinds = Object.keys(names) as Kind[];
  return new Map(kinds.flatMap((kind) => names[kind].split(' ').map((name) => [name, types[kind]] as const)));
}
