import { refuse, warning } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import { LIMITS } from '../../../limits';
import { loadToml } from '../../../toml/load';
import type { TomlTable } from '../../../toml/nodes';
import type { Diagnostic } from '../../../types';
import { findMisreadings } from '../toml-reader/misreadings';
import { DEFAULT, type Config, type Expander, type Settings } from './config';
import { isEdit, TomlSetting } from './toml-text';

export const TOML_PLACEHOLDER = /%\(\w*\)s/;
const PLACEHOLDER_HERE = new RegExp(TOML_PLACEHOLDER, 'y');

/** Whether TOML can refer to an option of this name. */
export function isTomlName(name: string): boolean {
  return /^\d*[a-zA-Z_]\w*$/.test(name);
}

/** Replaces again and again, since one replacement can complete another placeholder. */
function expandToml(template: string, expander: Expander): string {
  let text = template;
  for (let pass = 0; pass < LIMITS.nesting; pass++) {
    if (!text.includes('%(')) return text;
    const before = text;
    text = expandOnce(text, expander);
    if (text === before) return text;
  }
  expander.fail('its placeholders never stop expanding');
  return text;
}

function expandOnce(template: string, expander: Expander): string {
  let text = '';
  let copied = 0;
  for (let at = template.indexOf('%('); at >= 0; at = template.indexOf('%(', at + 2)) {
    PLACEHOLDER_HERE.lastIndex = at;
    if (!PLACEHOLDER_HERE.test(template)) continue;
    const end = PLACEHOLDER_HERE.lastIndex;
    const name = template.slice(at + 2, end - 2);
    const isName = isTomlName(name);
    if (!isName) expander.fail(`%(${name})s is not a name that TOML can refer to`);
    const value = isName ? expander.lookUp(name) : undefined;
    if (value === undefined) continue;
    text += template.slice(copied, at) + value;
    copied = end;
  }
  return text + template.slice(copied);
}

export interface TomlReading {
  config: Config;
  /** Errors where Pants's `toml` library would not read what `config` holds; warnings on what Pants skips. */
  diagnostics: Diagnostic[];
}

export function readToml(text: string): TomlReading {
  const source = new Source(text, 'toml');
  const document = loadToml(source);
  const config: Config = {
    source,
    interpolation: { expand: expandToml, deepest: Infinity },
    defaults: new Map(),
    sections: new Map(),
    offsets: new Map(),
  };
  const reading = { config, diagnostics: findMisreadings(document, source) };
  for (const [name, node] of document.root.entries) {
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
    return;
  }
  const settings: Settings = new Map();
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
