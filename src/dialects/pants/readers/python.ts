import type { TomlNode } from '../../../toml/nodes';
import { pythonStr } from '../../../toml/python-text';
import { withBuiltInsFromOptions } from '../resolve/built-ins-from-options';
import type { Setting } from '../resolve/config';
import { libraryErrors } from './library-errors';
import { readFlatScopes } from './flat-scopes';
import { isTomlName, PANTS_2_PLACEHOLDER, tomlInterpolation } from './placeholders';
import type { Reader } from './reader';

const INTERPOLATION = tomlInterpolation(
  PANTS_2_PLACEHOLDER,
  (name) => isTomlName(name) || /^env\.\w+$/.test(name),
);

/** Pants 2.14 to 2.23: a value becomes text by Python's `str`, and its placeholders are replaced in that text. */
export function pythonReader(name: string): Reader {
  return {
    name,
    rankOrder: 'defaults-first',
    earlyMemberTypes: ['enum', 'shell'],
    loadsEagerly: false,
    givesValues: true,
    keepsOrder: true,
    hasSectionNames: true,
    settingOf: (node) => new PythonSetting(node),
    read(document, source, context) {
      const reading = readFlatScopes(document, source, context, this, INTERPOLATION);
      return {
        ...reading,
        config: withBuiltInsFromOptions(reading.config, context.main),
        diagnostics: [...libraryErrors(document, source, ['0.10.2'], name), ...reading.diagnostics],
      };
    },
  };
}

/** `add` and `remove` mark an edit only if they hold an array, or if `add` holds a table. */
export function editText(node: TomlNode, textOf: (part: TomlNode) => string): string {
  if (node.kind !== 'table') return textOf(node);
  const add = node.entries.get('add');
  const remove = node.entries.get('remove');
  if (add?.kind === 'table') return `+${textOf(add)}`;
  const edits = [
    add?.kind === 'array' && `+${textOf(add)}`,
    remove?.kind === 'array' && `-${textOf(remove)}`,
  ];
  return edits.filter(Boolean).join(',') || textOf(node);
}

class PythonSetting implements Setting {
  readonly isOption = true;
  readonly offset: number;

  constructor(private readonly node: TomlNode) {
    this.offset = node.offset;
  }

  read(expand: (template: string) => string): string {
    return editText(this.node, (part) => expand(pythonStr(part)));
  }

  spliced(): string {
    return pythonStr(this.node);
  }

  inherited(): string {
    return pythonStr(this.node);
  }
}
