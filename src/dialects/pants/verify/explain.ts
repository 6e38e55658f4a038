import { differingItems } from '../../../proof';
import type { Difference, Side } from '../../../types';
import { repr, reprEntry } from '../python/repr';
import { NoValue } from '../python/values';
import { showBuiltIns } from '../resolve/built-ins';
import { shapeOf, type DictMeaning, type ListMeaning } from '../resolve/meaning';
import { meaningAt, type Reading } from './compare';

type Explanation = Omit<Difference, 'section' | 'option'>;

/** Says how two readings differ. */
export function explain(ini: Reading | undefined, toml: Reading | undefined): Explanation {
  if (!ini || !toml) return because(ini ? 'the TOML does not set it' : 'the INI does not set it', ini, toml);
  if (toml.resolved.problem && !ini.resolved.problem) {
    return because(`Pants cannot read it from the TOML: ${toml.resolved.problem}`, ini, toml);
  }
  const type = shapeOf(ini.resolved.text);
  if ((type === 'list' || type === 'dict') && shapeOf(toml.resolved.text) === type) {
    const [before, after] = [ini, toml].map((reading) => meaningAt(reading, reading.resolved.text, type));
    if (!(before instanceof NoValue) && !(after instanceof NoValue)) {
      return explainItems(ini, toml, before as ListMeaning | DictMeaning, after as ListMeaning | DictMeaning);
    }
  }
  return because('the values differ', ini, toml);
}

export function because(reason: string, ini: Reading | undefined, toml: Reading | undefined): Explanation {
  return { reason, ini: ini ? sideOf(ini) : null, toml: toml ? sideOf(toml) : null };
}

function sideOf({ resolved, source }: Reading): Side {
  return { value: showBuiltIns(resolved.text), line: source.lineAt(resolved.setting.offset) };
}

function explainItems(
  ini: Reading,
  toml: Reading,
  before: ListMeaning | DictMeaning,
  after: ListMeaning | DictMeaning,
): Explanation {
  if (before.replaces !== after.replaces) {
    const [iniDoes, tomlDoes] = before.replaces ? ['replaces', 'edits'] : ['edits', 'replaces'];
    return because(`the INI ${iniDoes} the ${before.type}, but the TOML ${tomlDoes} it`, ini, toml);
  }
  const [iniItems, tomlItems] = differingItems(itemsOf(before), itemsOf(after));
  if (iniItems.length + tomlItems.length === 0) {
    return because(`it is the same ${before.type}, but not the same text`, ini, toml);
  }
  const isReordered = [...iniItems].sort().join() === [...tomlItems].sort().join();
  return {
    reason: isReordered ? `the ${before.type} is in another order` : `the ${before.type}s differ`,
    ini: { ...sideOf(ini), items: iniItems.map(showBuiltIns) },
    toml: { ...sideOf(toml), items: tomlItems.map(showBuiltIns) },
  };
}

function itemsOf(meaning: ListMeaning | DictMeaning): string[] {
  if (meaning.type === 'dict') return meaning.entries.map(reprEntry);
  const added = meaning.added.map((item) => (meaning.replaces ? repr(item) : `+${repr(item)}`));
  return [...added, ...meaning.removed.map((item) => `-${repr(item)}`)];
}
