import { attempt, invalid, type PythonValue, unsupported } from '../../../python-syntax/values';
import type { TomlNode } from '../../../toml/nodes';
import { pythonStr } from '../../../toml/python-text';
import type { Setting } from '../resolve/config';
import { fitsInteger, type Meaning, type OptionType } from '../resolve/meaning';
import { readFlatScopes } from './flat-scopes';
import { PANTS_2_PLACEHOLDER, tomlInterpolation } from './placeholders';
import { editText } from './python';
import type { Reader } from './reader';
import { parseString } from './rust-strings';

const INTERPOLATION = tomlInterpolation(PANTS_2_PLACEHOLDER, () => true);

/** The parser that loads the file from Pants 2.22, and gives the values from 2.24. */
export function rustReader(name: string, { givesValues = true, readsIntegerAsFloat = false } = {}): Reader {
  return {
    name,
    rankOrder: 'file-by-file',
    earlyMemberTypes: [],
    loadsEagerly: true,
    givesValues,
    keepsOrder: false,
    hasSectionNames: true,
    settingOf: (node) => new RustSetting(node),
    read(document, source, context) {
      return readFlatScopes(document, source, context, this, INTERPOLATION);
    },
    meaningOf({ node, text }, type) {
      const isWholeFloat = readsIntegerAsFloat && type === 'float' && /^[+-]?\d+(_\d+)*$/.test(text);
      return attempt(() =>
        isWholeFloat ? parseString(`${text}.0`, type) : meaningOfNode(node as TomlNode, type),
      );
    },
  };
}

class RustSetting implements Setting {
  readonly isOption = true;
  readonly offset: number;

  constructor(private readonly node: TomlNode) {
    this.offset = node.offset;
  }

  read(expand: (template: string) => string, resolved?: { node: TomlNode | undefined }): string {
    const node = expandStrings(this.node, expand);
    if (resolved) resolved.node = node;
    return editText(node, pythonStr);
  }

  /** Only a string can be referred to. */
  spliced(): string | undefined {
    return this.node.kind === 'string' ? this.node.value : undefined;
  }

  inherited(): string | undefined {
    return this.spliced();
  }
}

function expandStrings(node: TomlNode, expand: (template: string) => string): TomlNode {
  // A placeholder needs a `%`, which may be written as an escape.
  if (node.spelling !== '' && !/[%\\]/.test(node.spelling)) return node;
  if (node.kind === 'string') return { ...node, value: expand(node.value) };
  if (node.kind === 'array') return { ...node, items: node.items.map((item) => expandStrings(item, expand)) };
  if (node.kind !== 'table') return node;
  return {
    ...node,
    entries: new Map([...node.entries].map(([key, item]) => [key, expandStrings(item, expand)])),
  };
}

function meaningOfNode(node: TomlNode, type: OptionType): Meaning {
  if (node.kind === 'string') {
    return type !== 'text' && node.value[0] === '@'
      ? unsupported('a value from a file')
      : parseString(node.value, type);
  }
  const mismatch = (): never => invalid(`a TOML ${node.kind} is an error for an option of this type`);
  if (type === 'boolean') return node.kind === 'boolean' ? { type, value: node.value === true } : mismatch();
  if (type === 'integer' || type === 'float') {
    const fits = node.kind === 'integer' || node.kind === type;
    return fits
      ? { type: 'number', value: type === 'float' ? Number(node.value) : BigInt(pythonStr(node)) }
      : mismatch();
  }
  if (type === 'text') return mismatch();
  if (type === 'dict') {
    if (node.kind !== 'table') return mismatch();
    const add = node.entries.size === 1 ? node.entries.get('add') : undefined;
    const value = valueOf(add?.kind === 'table' ? add : node);
    return { type, replaces: add?.kind !== 'table', entries: value.type === 'dict' ? value.entries : [] };
  }
  const itemsOf = (array: TomlNode | undefined): PythonValue[] => {
    if (array && array.kind !== 'array') return mismatch();
    if (type === 'strings' && array?.items.some(({ kind }) => kind !== 'string'))
      invalid('this list takes only strings');
    return array?.items.map(valueOf) ?? [];
  };
  if (node.kind !== 'table') return { type: 'list', replaces: true, added: itemsOf(node), removed: [] };
  const keys = [...node.entries.keys()];
  if (keys.length === 0 || keys.some((key) => key !== 'add' && key !== 'remove'))
    invalid('a list takes a table of only add and remove');
  return {
    type: 'list',
    replaces: false,
    added: itemsOf(node.entries.get('add')),
    removed: itemsOf(node.entries.get('remove')),
  };
}

function valueOf(node: TomlNode): PythonValue {
  switch (node.kind) {
    case 'string':
      return { type: 'str', text: node.value };
    case 'array':
      return { type: 'list', items: node.items.map(valueOf) };
    case 'table':
      return {
        type: 'dict',
        entries: [...node.entries].map(([text, item]) => [{ type: 'str', text }, valueOf(item)]),
      };
    case 'date':
      return unsupported('a date');
    case 'integer':
      return fitsInteger(pythonStr(node))
        ? { type: 'int', text: pythonStr(node) }
        : invalid('an integer has more than 64 bits');
    default:
      return { type: node.kind === 'boolean' ? 'bool' : 'float', text: pythonStr(node) };
  }
}
