import { shellWords } from '../../../../python-syntax/shlex';
import type { TomlNode } from '../../../../toml/nodes';
import { pythonStr } from '../../../../toml/python-text';
import {
  ANY_TEXT,
  integerOf,
  memberTexts,
  nonEmptyBetween,
  notAList,
  SHORT_BOOLEAN,
  stringsOf,
  UNKNOWN,
} from '../common-types';
import type { ProjectSearch } from '../release';
import { type Member, type Parsed, typesByName, Unreadable, type ValueType } from '../value-type';
import optionTypes from './option-types.json';

export const INI_OPTIONS = ['tool', 'pytest', 'ini_options'];
export const NATIVE = ['tool', 'pytest'];
/** In these options a `#` is often a part of the value, and no misplaced comment. */
const FREE_TEXT = /^(markers|filterwarnings)$/;

/** Under `ini_options`, pytest takes an array as it is, and splits any other value as it splits the INI's text. */
function listType(membersOf: (text: string) => Member[] | undefined): ValueType {
  const fromIni = (text: string): Parsed => {
    const members = membersOf(text);
    return members ? memberTexts(members) : new Unreadable(text, 'words whose quotes are closed');
  };
  const fromToml = (node: TomlNode): Parsed =>
    node.kind === 'array' ? (stringsOf(node) ?? notAList(node)) : fromIni(pythonStr(node));
  return { kind: 'list', membersOf, fromIni, fromToml };
}

const WORDS: ValueType = {
  ...listType(shellWords),
  surpriseOfValue(text) {
    const word = shellWords(text)?.find(({ end }) => text[end - 1] === ',');
    return word && `splits this list at spaces only, so the comma is a part of "${word.text}"`;
  },
};

const KINDS = {
  args: WORDS,
  paths: WORDS,
  bool: SHORT_BOOLEAN,
  linelist: listType((text) => nonEmptyBetween(/\n/, text)),
  string: ANY_TEXT,
  // Under `ini_options` these two types keep their text, which is right for every value that they take.
  int: { ...ANY_TEXT },
  number_or_string: { ...ANY_TEXT },
};
const TYPES = typesByName(optionTypes.types, KINDS);
const PLUGIN_OPTIONS = new Set(optionTypes.pluginOptions.split(' '));
const OWN_OPTION = /\baddini\(\s*(?:name\s*=\s*)?["']([\w.-]+)["']/g;

/** `[tool.pytest]` converts nothing, so a value must have the type of its option. */
function nativeType(type: ValueType): ValueType {
  const wantedFor = (node: TomlNode): string => {
    // An integer option may take a word too, such as `auto`, but never a number in quotes.
    if (type === KINDS.int)
      return node.kind === 'string' && integerOf(node.value) === undefined ? 'string' : 'integer';
    if (type === KINDS.number_or_string && /^(integer|float)$/.test(node.kind)) return node.kind;
    return ({ list: 'array', boolean: 'boolean' } as Record<string, string>)[type.kind] ?? 'string';
  };
  const fromToml = (node: TomlNode): Parsed => {
    if (type.isUnknown)
      return new Unreadable(pythonStr(node), 'a value of a type that only its plugin knows');
    const wanted = wantedFor(node);
    return node.kind === wanted ? type.fromToml(node) : new Unreadable(pythonStr(node), `a TOML ${wanted}`);
  };
  return { ...type, fromToml };
}

/** A project may register an option of its own under a plugin's name, and with another type. */
function isOwnOption(option: string, project: ProjectSearch | undefined): boolean {
  if (!project || !PLUGIN_OPTIONS.has(option) || TYPES.get(option)?.kind === 'text') return false;
  return project
    .search('addini')
    .some(({ text }) => [...text.matchAll(OWN_OPTION)].some(([, name]) => name === option));
}

export function typeOf(path: string[], option: string, project?: ProjectSearch): ValueType {
  const type = isOwnOption(option, project) ? UNKNOWN : (TYPES.get(option) ?? UNKNOWN);
  const typed = path === NATIVE ? nativeType(type) : type;
  return FREE_TEXT.test(option) ? { ...typed, mayHoldHash: true } : typed;
}
