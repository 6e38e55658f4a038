import type { Item } from './env';
import type { EnvGroup } from './env-group';
import { ToxError } from './failures';
import { type CaseSet, NEVER } from './logic';

/** Finds some cases in which the two values differ. Cases in which tox fails on the INI's value are ignored. */
export function differingCases(ini: Item[], toml: Item[], group: EnvGroup): CaseSet | undefined {
  const { logic } = group;
  const readable = logic.not(
    logic.or(ini.filter(({ text }) => text instanceof ToxError).map(({ when }) => when)),
  );
  const isSame = (a: Item[] | undefined, b: Item[] | undefined): boolean =>
    a !== undefined && b !== undefined && firstDifference(a, b, readable, group) === undefined;
  // Comparing two long lists at once is slow. So the equal entries at the start and at the end are compared in pairs
  // and dropped first.
  const [iniEntries, tomlEntries] = [entriesOf(ini), entriesOf(toml)];
  let start = 0;
  while (isSame(iniEntries[start], tomlEntries[start])) start++;
  const [iniRest, tomlRest] = [iniEntries.slice(start), tomlEntries.slice(start)];
  for (; isSame(iniRest.at(-1), tomlRest.at(-1)); tomlRest.pop()) iniRest.pop();
  return firstDifference(iniRest.flat(), tomlRest.flat(), readable, group);
}

function entriesOf(items: Item[]): Item[][] {
  const entries: Item[][] = [];
  for (const item of items) {
    if (item.startsEntry || entries.length === 0) entries.push([]);
    entries.at(-1)?.push(item);
  }
  return entries;
}

/**
 * Compares two lists item by item, for all cases at once. A conditional item is present only in some cases, so one item
 * of the INI may have to match a different item of the TOML in each case.
 */
function firstDifference(ini: Item[], toml: Item[], within: CaseSet, group: EnvGroup): CaseSet | undefined {
  const isAlike = ({ when, text }: Item, index: number): boolean =>
    when === toml[index]?.when && text === toml[index].text;
  if (ini.length === toml.length && ini.every(isAlike)) return undefined;
  const { logic } = group;
  // Maps an index in the TOML's list to the cases in which all items before that index have been matched.
  let casesAt = new Map([[0, within]]);
  for (const iniItem of [...ini, undefined]) {
    const next = new Map<number, CaseSet>();
    const advance = (index: number, cases: CaseSet): void => {
      if (group.isPossible(cases)) next.set(index, logic.or([next.get(index) ?? NEVER, cases]));
    };
    const starts = [...casesAt.keys()];
    const last = Math.max(...starts);
    // The cases in which `iniItem` is present and has not yet been paired with a TOML item.
    let waiting = NEVER;
    for (
      let index = Math.min(...starts);
      index <= toml.length && (index <= last || waiting !== NEVER);
      index++
    ) {
      logic.budget.spend();
      const arriving = casesAt.get(index) ?? NEVER;
      if (iniItem) advance(index, logic.and(arriving, logic.not(iniItem.when)));
      waiting = logic.or([waiting, iniItem ? logic.and(arriving, iniItem.when) : arriving]);
      const tomlItem = toml[index];
      const paired = tomlItem ? logic.and(waiting, tomlItem.when) : waiting;
      if (iniItem?.text === tomlItem?.text) advance(index + 1, paired);
      else if (group.isPossible(paired)) return paired;
      waiting = tomlItem ? logic.and(waiting, logic.not(tomlItem.when)) : NEVER;
      if (!group.isPossible(waiting)) waiting = NEVER;
    }
    casesAt = next;
  }
  return undefined;
}
