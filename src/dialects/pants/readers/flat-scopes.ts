import { error } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import type { TomlDocument, TomlTable } from '../../../toml/nodes';
import { PANTS_2_BUILT_INS } from '../resolve/built-ins';
import { DEFAULT, emptyConfig, type Interpolation, type SectionSettings } from '../resolve/config';
import type { Reader, ReadingContext, TomlReading } from './reader';

/**
 * Reads the scopes as Pants 2 does: each top-level table is a scope, and a nested table is a dict. A dotted section
 * of the INI stays a section, so that it can be compared, but its placeholders are resolved as those of a dict.
 */
export function readFlatScopes(
  { root }: TomlDocument,
  source: Source,
  { isSection }: ReadingContext,
  reader: Reader,
  interpolation: Interpolation,
): TomlReading {
  const config = { ...emptyConfig(source, interpolation, PANTS_2_BUILT_INS), inherits: false };
  const reading: TomlReading = { config, diagnostics: [], unreadTables: new Map() };
  const addScope = (scope: string, table: TomlTable, top?: SectionSettings): void => {
    const settings: SectionSettings = new Map();
    if (scope === DEFAULT) config.defaults = settings;
    else config.sections.set(scope, settings);
    config.offsets.set(scope, table.offset);
    if (top) config.lookIn.set(settings, top);
    for (const [name, node] of table.entries) {
      const setting = reader.settingOf(node);
      const isChild = node.kind === 'table' && isSection(`${scope}.${name}`);
      settings.set(name, isChild ? Object.assign(setting, { isOption: false }) : setting);
      if (isChild) addScope(`${scope}.${name}`, node, top ?? settings);
    }
  };
  for (const [name, node] of root.entries) {
    if (node.kind === 'table') {
      if (config.sections.has(name)) reading.unreadTables.set(name, node.offset);
      else addScope(name, node);
    } else {
      const message = `${reader.name} does not start: ${name} is in no section`;
      reading.diagnostics.push(error('toml-misread', message, 'Move it.', source.placeAt(node.offset)));
    }
  }
  return reading;
}
