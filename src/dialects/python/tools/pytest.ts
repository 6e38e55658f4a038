import { refuse } from '../../../diagnostics/diagnostic';
import { shellWords } from '../../../python-syntax/shlex';
import type { TomlNode } from '../../../toml/nodes';
import { pythonStr } from '../../../toml/python-text';
import { PYPROJECT, SHARED_FILES } from '../file-names';
import {
  ANY_TEXT,
  integerOf,
  memberTexts,
  nonEmptyBetween,
  notAList,
  SHORT_BOOLEAN,
  stringsOf,
  UNKNOWN,
} from './common-types';
import { entriesOf } from './ini-readers';
import { type Member, type ValueType, type Parsed, typesByName, Unreadable } from './value-type';
import { foundAt, type ProjectSearch, type Release, sectionsOfTables, tableAt, type Tool } from './tool';

import optionTypes from './option-types.json';
export const INI_OPTIONS = ['tool', 'pytest', 'ini_options'];
const NATIVE = ['tool', 'pytest'];

/** Under `ini_options` an array is passed on as it is, and all else is read as the INI's text would be. */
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
  surpriseIn(text) {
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
  // Under `ini_options` these two keep their text, which is right for each type that they take.
  int: { ...ANY_TEXT },
  number_or_string: { ...ANY_TEXT },
};
const TYPES = typesByName(optionTypes.pytest, KINDS);
const PLUGIN_OPTIONS = new Set(optionTypes.pytestPluginOptions.split(' '));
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

const PACKAGE = { name: 'pytest', packageName: 'pytest' };

/** From this release on, a pyproject.toml sets the rootdir even if it has no table for pytest. */
export const ROOT_FROM_PYPROJECT: Release = { ...PACKAGE, version: '8.1', needsPython: '3.8' };

export const pytest: Tool = {
  ...PACKAGE,
  firstWithToml: { ...PACKAGE, version: '6.0', needsPython: '3.5' },
  firstWithSoundToml: { ...PACKAGE, version: '7.0', needsPython: '3.6' },
  oldFaults: [
    {
      fixedIn: { ...PACKAGE, version: '9.0', needsPython: '3.10' },
      fault: 'ignores the table [tool.pytest]',
      remedy: 'Or rename that table to [tool.pytest.ini_options].',
      affects: ({ tomlTables }) => tomlTables.some(({ path }) => path === NATIVE),
    },
    {
      fixedIn: { ...PACKAGE, version: '9.2', needsPython: '3.10' },
      fault: 'rejects a number under [tool.pytest]',
      remedy: 'Or rename that table to [tool.pytest.ini_options].',
      affects: ({ tomlTables }) =>
        tomlTables.some(
          ({ path, table }) =>
            path === NATIVE && [...table.entries.values()].some(({ kind }) => /^(integer|float)$/.test(kind)),
        ),
    },
  ],
  searchOrder: [
    'pytest.toml',
    '.pytest.toml',
    'pytest.ini',
    '.pytest.ini',
    PYPROJECT,
    'tox.ini',
    'setup.cfg',
  ],
  reader: { library: 'iniconfig', allowsRepeats: false, allowsByteOrderMark: true },
  tomlPaths: [NATIVE],
  onBadValue: 'stops',
  isMeantFor: (section) => /^(tool:)?pytest$/.test(section),

  tablesOfIni({ sections: all, source }, fileName) {
    const sections = all.filter(({ name }) => name === (fileName === 'setup.cfg' ? 'tool:pytest' : 'pytest'));
    if (sections.length > 0 || !SHARED_FILES.includes(fileName))
      return [{ path: INI_OPTIONS, sections, entries: entriesOf(sections) }];
    const misnamed = all.find(({ name }) => name === 'pytest');
    if (misnamed) {
      const place = source.placeAt(misnamed.header.offset);
      refuse(
        'ini-syntax',
        'pytest stops at a [pytest] section in setup.cfg',
        'Write it as [tool:pytest].',
        place,
      );
    }
    return [];
  },

  tablesOfToml(root, source) {
    const table = tableAt(root, NATIVE, source);
    const iniOptions = foundAt(root, INI_OPTIONS, source);
    const entries = new Map([...(table?.entries ?? [])].filter(([name]) => name !== 'ini_options'));
    if (!table || entries.size === 0) return iniOptions;
    if (iniOptions[0]?.table.entries.size) {
      const message = 'pytest stops where both [tool.pytest] and [tool.pytest.ini_options] have options';
      refuse('toml-misread', message, 'Keep them in one of the two.', source.placeAt(table.offset));
    }
    return [{ path: NATIVE, table: { ...table, entries } }];
  },

  typeOf(path, option, project) {
    const type = isOwnOption(option, project) ? UNKNOWN : (TYPES.get(option) ?? UNKNOWN);
    return path === NATIVE ? nativeType(type) : type;
  },

  combine: (tables) => sectionsOfTables(tables.map((table) => ({ ...table, path: INI_OPTIONS }))),
};
