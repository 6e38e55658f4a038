import { strip } from '../../../../python-syntax/whitespace';
import { pythonStr } from '../../../../toml/python-text';
import type { Value } from '../../../../types';
import {
  CONFIGPARSER_BOOLEAN,
  INTEGER,
  integerOf,
  memberTexts,
  nonEmptyBetween,
  notAList,
  STRING,
  stringsOf,
  UNKNOWN,
} from '../common-types';
import { isSameValue, type ValueType, type Parsed, typesByName, Unreadable } from '../value-type';
import optionTypes from './option-types.json';

const VARIABLE = /\$(?:(\$)|([\p{L}\p{N}_]+)|\{([\p{L}\p{N}_]+)(?:(\?)|-([^}]{0,1000}))?\})/gu;
const FLOAT = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/**
 * Replaces environment variables as coverage.py does. A variable that is set becomes a symbol that no file can hold.
 */
export function substitute(text: string, areSet: boolean): string {
  return text.replace(
    VARIABLE,
    (_, dollar?: string, bare?: string, braced?: string, strict?: string, fallback?: string) =>
      dollar ?? (areSet || strict ? `\0${bare ?? braced}\0` : (fallback ?? '')),
  );
}

/**
 * A value that depends on the environment is the same in both formats only if it is the same both with its variables
 * set and with them unset.
 */
function inEachEnvironment(read: (expand: (text: string) => string) => Parsed): Parsed {
  const set = read((text) => substitute(text, true));
  const unset = read((text) => substitute(text, false));
  if (isSameValue(set, unset)) return set;
  const shown = (value: Parsed): Value => {
    const json = JSON.stringify(value instanceof Unreadable ? { text: value.text } : value);
    return JSON.parse(json.replaceAll(/\\u0000(.*?)\\u0000/g, '<$$$1>')) as Value;
  };
  return { 'with its variables set': shown(set), 'with them unset': shown(unset) };
}

function scalarType(type: ValueType): ValueType {
  return {
    ...type,
    fromIni: (text) => inEachEnvironment((expand) => type.fromIni(expand(text))),
    fromToml: (node) =>
      inEachEnvironment((expand) =>
        type.fromToml(node.kind === 'string' ? { ...node, value: expand(node.value) } : node),
      ),
  };
}

/** INI replaces the variables and then splits. TOML replaces them in each member. */
function listType(separator: RegExp, clean: (members: string[]) => string[]): ValueType {
  return {
    kind: 'list',
    membersOf: (text) => nonEmptyBetween(separator, text),
    fromIni: (text) => inEachEnvironment((expand) => memberTexts(nonEmptyBetween(separator, expand(text)))),
    fromToml(node) {
      const members = stringsOf(node);
      return members ? inEachEnvironment((expand) => clean(members.map(expand))) : notAList(node);
    },
  };
}

const BOOLEAN: ValueType = {
  ...CONFIGPARSER_BOOLEAN,
  fromToml: (node) =>
    node.kind === 'boolean' || (node.kind === 'string' && /^(true|false)$/.test(node.value))
      ? CONFIGPARSER_BOOLEAN.fromToml(node)
      : new Unreadable(pythonStr(node), 'true or false'),
  // TOML takes only these two words, also as the default of a variable.
  plainText: (text) =>
    text.replace(/^(\$\{\w+-)(\w+)\}$/, (all, start: string, word: string) => {
      const value = CONFIGPARSER_BOOLEAN.fromIni(word);
      return typeof value === 'boolean' ? `${start}${value}}` : all;
    }),
};

const DECIMAL: ValueType = {
  kind: 'number',
  fromIni(text) {
    const value = integerOf(text) ?? (text.length < 400 && FLOAT.test(strip(text)) ? Number(text) : NaN);
    return Number.isFinite(value) ? value : new Unreadable(text, 'a number');
  },
  fromToml: (node) => DECIMAL.fromIni(pythonStr(node)),
};

const COVERAGE_LIST = listType(/[,\n]/, (members) => members);

/** A plugin gets its INI text with the variables replaced, and its TOML value as it is. */
const PLUGIN_TEXT: ValueType = {
  ...STRING,
  fromIni: scalarType(STRING).fromIni,
  plainText: (text) => text.replaceAll('$$', '$$'),
};

/** The keys of this map have the form `section:option`. */
const COVERAGE_TYPES = typesByName(optionTypes.types, {
  boolean: scalarType(BOOLEAN),
  int: scalarType(INTEGER),
  float: scalarType(DECIMAL),
  str: scalarType(STRING),
  file: scalarType(STRING),
  list: COVERAGE_LIST,
  regexlist: {
    ...listType(/[\n\v\f\x1c-\x1e\x85\u2028\u2029]/, (members) => members.map(strip).filter(Boolean)),
    isRegex: true,
  },
});

export const COVERAGE = ['tool', 'coverage'];
export const COVERAGE_SECTIONS = [
  ...new Set([...COVERAGE_TYPES.keys()].map((key) => key.split(':')[0] as string)),
  'paths',
];

export function typeOf(path: string[], option: string): ValueType {
  const section = path.slice(COVERAGE.length).join('.');
  if (section === 'paths') return COVERAGE_LIST;
  return COVERAGE_SECTIONS.includes(section)
    ? (COVERAGE_TYPES.get(`${section}:${option}`) ?? UNKNOWN)
    : PLUGIN_TEXT;
}
