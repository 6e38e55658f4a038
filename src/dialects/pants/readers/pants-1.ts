import { refuse, warning } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import type { TomlDocument, TomlTable } from '../../../toml/nodes';
import { PANTS_1_BUILT_INS } from '../resolve/built-ins';
import { DEFAULT, emptyConfig, type SectionSettings } from '../resolve/config';
import { isEdit, TomlSetting } from '../resolve/toml-text';
import type { TomlLibrary } from '../../../toml/library-bugs/misreading';
import { libraryErrors } from './library-errors';
import { isTomlName, PANTS_1_PLACEHOLDER, tomlInterpolation } from './placeholders';
import type { OptionRules, Reader, TomlReading } from './reader';

const INTERPOLATION = tomlInterpolation(PANTS_1_PLACEHOLDER, isTomlName);

/** Pants 1.26 to 2.13, on any of the given releases of the `toml` library. */
export function pants1Reader(
  name: string,
  libraries: readonly TomlLibrary[],
  hasSectionNames: boolean,
  rules: OptionRules,
): Reader {
  return {
    ...rules,
    name,
    loadsEagerly: false,
    givesValues: true,
    keepsOrder: true,
    hasSectionNames,
    settingOf: (node) => new TomlSetting(node),
    read(document, source) {
      const reading = readScopes(document, source);
      const { lookIn, sections } = reading.config;
      for (const settings of hasSectionNames ? [] : sections.values()) lookIn.set(settings, new Map());
      return {
        ...reading,
        diagnostics: [...libraryErrors(document, source, libraries, name), ...reading.diagnostics],
      };
    },
  };
}

function readScopes({ root }: TomlDocument, source: Source): TomlReading {
  const reading: TomlReading = {
    config: emptyConfig(source, INTERPOLATION, PANTS_1_BUILT_INS),
    diagnostics: [],
    unreadTables: new Map(),
  };
  for (const [name, node] of root.entries) {
    if (node.kind === 'table') {
      addScope(reading, name, name, node);
    } else if (name === DEFAULT) {
      refuse('toml-syntax', 'DEFAULT is not a table', 'Write it as [DEFAULT].', source.placeAt(node.offset));
    } else {
      const message = `Pants never reads ${name}: it is in no section`;
      reading.diagnostics.push(warning('toml-ignored', message, 'Move it.', source.placeAt(node.offset)));
    }
  }
  return reading;
}

function addScope(reading: TomlReading, scope: string, key: string, table: TomlTable): void {
  const { config, diagnostics } = reading;
  if (key.includes('.')) {
    const message = `Pants never finds "${key}": it splits a scope at every dot`;
    diagnostics.push(
      warning('toml-ignored', message, 'Drop the quotes.', config.source.placeAt(table.offset)),
    );
    reading.unreadTables.set(scope, table.offset);
    return;
  }
  const settings: SectionSettings = new Map();
  let isSection = table.entries.size === 0;
  for (const [name, node] of table.entries) {
    const setting = new TomlSetting(node);
    settings.set(name, setting);
    isSection ||= setting.isOption;
  }
  if (scope === DEFAULT) config.defaults = settings;
  else if (isSection) config.sections.set(scope, settings);
  config.offsets.set(scope, table.offset);
  for (const [name, node] of table.entries) {
    if (node.kind === 'table' && !isEdit(node)) addScope(reading, `${scope}.${name}`, name, node);
  }
}
