import { strip } from '../../../../python-syntax/whitespace';
import type { TomlNode } from '../../../../toml/nodes';
import { pythonStr } from '../../../../toml/python-text';
import { PYPROJECT, SHARED_FILES } from '../../file-names';
import { optionTool } from '../../option-tool';
import {
  ANY_TEXT,
  INTEGER,
  integerOf,
  memberTexts,
  nonEmptyBetween,
  notAList,
  SHORT_BOOLEAN,
  stringsOf,
  UNKNOWN,
  withoutQuotes,
} from '../common-types';
import { type IniEntry, sectionReader } from '../ini-readers';
import { interpolator } from '../interpolate';
import { foundAt } from '../tables';
import type { Tool } from '../tool';
import { type Member, type ValueType, type Parsed, typesByName, Unreadable } from '../value-type';
import optionTypes from './option-types.json';

const PACKAGE = { name: 'isort', packageName: 'isort' };
const ISORT = ['tool', 'isort'];
const WRAP_MODES = optionTypes.wrapModes.split(' ');

function listType(arrange: (members: string[]) => string[]): ValueType {
  const membersOf = (text: string): Member[] => nonEmptyBetween(/[,\n]/, text);
  const fromIni = (text: string): Parsed => arrange(memberTexts(membersOf(text)));
  const fromToml = (node: TomlNode): Parsed => {
    if (node.kind !== 'array') return fromIni(pythonStr(node));
    const members = stringsOf(node);
    return members ? arrange(members.map(strip)) : notAList(node);
  };
  return { kind: 'list', membersOf, fromIni, fromToml };
}

const SET = listType((members) => [...new Set(members)].sort());

/** A type that reads a TOML value as the text that Python's `str` makes of it. */
function readAsText(kind: ValueType['kind'], fromIni: ValueType['fromIni']): ValueType {
  return { kind, fromIni, fromToml: (node) => fromIni(pythonStr(node)) };
}

function indentFrom(text: string): string {
  // A huge number is left as it is, so that it makes no huge string.
  if (/^\d{1,3}$/.test(text)) return ' '.repeat(Number(text));
  return withoutQuotes(text).toLowerCase() === 'tab' ? '\t' : withoutQuotes(text);
}

const GRID_WRAP: ValueType = {
  kind: 'number',
  fromIni: (text) => integerOf(text) ?? (strip(text).toLowerCase() === 'false' ? 0 : 2),
  fromToml(node) {
    if (node.kind === 'string') return GRID_WRAP.fromIni(node.value);
    return node.kind === 'boolean' ? Number(node.value) : INTEGER.fromToml(node);
  },
};

const TYPES = typesByName(optionTypes.types, {
  bool: SHORT_BOOLEAN,
  int: INTEGER,
  str: ANY_TEXT,
  frozenset: SET,
  tuple: listType((members) => members),
  dict: ANY_TEXT,
  NoneType: ANY_TEXT,
  WrapModes: readAsText('number', (text) =>
    WRAP_MODES.includes(text)
      ? text
      : (WRAP_MODES[integerOf(text) ?? -1] ??
        new Unreadable(text, `a number from 0 to ${WRAP_MODES.length - 1}, or the name of a mode`)),
  ),
})
  .set('force_grid_wrap', GRID_WRAP)
  .set('indent', { ...readAsText('text', indentFrom), plainText: withoutQuotes })
  .set('comment_prefix', {
    ...readAsText('text', withoutQuotes),
    plainText: withoutQuotes,
    mayHoldHash: true,
  })
  .set('treat_comments_as_code', { ...SET, mayHoldHash: true });

export const isort: Tool = optionTool({
  ...PACKAGE,
  firstWithToml: { ...PACKAGE, version: '5.0.9', needsPython: '3.6' },
  firstWithSoundToml: { ...PACKAGE, version: '5.10', needsPython: '3.6' },
  // isort tries .editorconfig last of all, so that file never affects a migration.
  files: ['.isort.cfg', PYPROJECT, 'setup.cfg', 'tox.ini'],
  countsIfEmpty: [],
  output: PYPROJECT,
  reader: {
    usualHeader: '[isort]',
    library: 'configparser',
    allowsRepeats: true,
    allowsByteOrderMark: false,
  },
  tomlPaths: [ISORT],
  onBadValue: 'skips the file',
  onUnknownOption: 'stops',
  isMeantFor: (section) => /^(tool:)?isort$/.test(section),
  typesFrom: optionTypes.release,
  ownSections: ['settings'],
  programs: /^isort$/,
  flags: { own: /^(--settings-(path|file)|--?sp)$/, common: ['--settings'] },
  linterFile: '.isort.cfg',

  tablesOfIni(tree, fileName) {
    const read = sectionReader(tree);
    const names = SHARED_FILES.includes(fileName) ? ['isort', 'tool:isort'] : ['settings', 'isort'];
    const layers = names.flatMap((name) => read(name, ISORT));
    const entries = new Map<string, IniEntry>();
    const interpolate = interpolator(tree.source, 'isort skips this file');
    for (const layer of layers) {
      for (const [name, entry] of layer.entries)
        entries.set(name, { ...entry, text: interpolate(entry, layer.entries) });
    }
    return entries.size > 0
      ? [{ path: ISORT, sections: layers.flatMap(({ sections }) => sections), entries }]
      : [];
  },

  tablesOfToml: (root, source) => foundAt(root, ISORT, source).filter(({ table }) => table.entries.size > 0),

  typeOf(_path, option) {
    if (option.startsWith('known_')) return SET;
    return TYPES.get(option) ?? (/^import_(heading|footer)_/.test(option) ? ANY_TEXT : UNKNOWN);
  },
});
