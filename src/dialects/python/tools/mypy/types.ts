import { strip } from '../../../../python-syntax/whitespace';
import { pythonStr } from '../../../../toml/python-text';
import {
  ANY_TEXT,
  CONFIGPARSER_BOOLEAN,
  INTEGER,
  memberTexts,
  notAList,
  splitAt,
  STRING,
  stringsOf,
  stripCharacters,
  UNKNOWN,
} from '../common-types';
import { type Member, type ValueType, typesByName, Unreadable } from '../value-type';
import optionTypes from './option-types.json';

/** In TOML a string is split as in INI, and the members of an array are only stripped. */
function listType(separator: RegExp, dropsEmptyLast: boolean): ValueType {
  const split = (text: string, drops: boolean): Member[] => {
    const members = splitAt(separator, text);
    return drops && members.at(-1)?.text === '' ? members.slice(0, -1) : members;
  };
  return {
    kind: 'list',
    membersOf: (text) => split(text, dropsEmptyLast),
    fromIni: (text) => memberTexts(split(text, dropsEmptyLast)),
    fromToml: (node) =>
      node.kind === 'string'
        ? memberTexts(split(node.value, true))
        : (stringsOf(node)?.map(strip) ?? notAList(node)),
    surpriseOfValue(text) {
      const joined = split(text, true).find((member) => member.text.includes('\n'));
      return joined && `splits this list at commas only, so ${JSON.stringify(joined.text)} is one member`;
    },
  };
}

const ONE_REGEX: ValueType = {
  kind: 'text',
  isRegex: true,
  plainText: strip,
  fromIni: (text) => [strip(text)],
  fromToml: (node) =>
    (node.kind === 'string' ? [node.value] : stringsOf(node))?.map(strip).filter(Boolean) ?? notAList(node),
  surpriseOfValue: (text) =>
    strip(text).includes('\n') && !/^\(\?\w*x/.test(strip(text))
      ? 'takes all these lines for one regular expression, with the line breaks in it'
      : undefined,
};

const CHARACTERS: ValueType = {
  kind: 'text',
  fromIni: (text) => [...text],
  fromToml: (node) => (node.kind === 'string' ? [...node.value] : (stringsOf(node) ?? notAList(node))),
  surpriseOfValue: () => 'takes each character of this value for a member of a list',
};

const TYPES = typesByName(optionTypes.types, {
  bool: CONFIGPARSER_BOOLEAN,
  int: INTEGER,
  str: STRING,
  version: ANY_TEXT,
  commas: listType(/,/, true),
  path_list: listType(/[,:]/, false),
  regex: ONE_REGEX,
  characters: CHARACTERS,
})
  // The value is a number, or the word `auto`.
  .set('num_workers', { ...ANY_TEXT, kind: 'number' });

/** The option that a name sets. mypy lets a boolean be written under the opposite name. */
export function optionSetBy(name: string): { name: string; isInverted: boolean } {
  if (name === 'allow_redefinition_new') return { name: 'allow_redefinition', isInverted: false };
  const opposites = [
    name.replace(/^no_/, ''),
    name.replace(/^allow/, 'disallow'),
    name.replace(/^disallow/, 'allow'),
    name.replace(/^show_/, 'hide_'),
  ];
  const opposite = TYPES.has(name)
    ? undefined
    : opposites.find((it) => it !== 'strict' && TYPES.get(it)?.kind === 'boolean');
  return { name: opposite ?? name, isInverted: opposite !== undefined };
}

export function mypyTypeOf(name: string): ValueType {
  // mypy leaves the names that start with `x_` to other programs.
  return TYPES.get(optionSetBy(name).name) ?? (name.startsWith('x_') ? ANY_TEXT : UNKNOWN);
}

export function isPerModule(name: string): boolean {
  return ` ${optionTypes.perModule} `.includes(` ${optionSetBy(name).name} `);
}

const PLUGIN_BOOLEAN: ValueType = {
  ...CONFIGPARSER_BOOLEAN,
  fromToml: (node) =>
    node.kind === 'boolean' ? node.value === true : new Unreadable(pythonStr(node), 'a TOML boolean'),
};

const unquoted = (text: string): string => stripCharacters(text, `'"`);

/** The type of an option in the section of mypy's plugin for pydantic or django-stubs. */
export function pluginTypeOf(name: string): ValueType {
  return name === 'django_settings_module'
    ? { ...STRING, fromIni: unquoted, plainText: unquoted }
    : PLUGIN_BOOLEAN;
}
