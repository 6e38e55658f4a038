import type { Item } from './env';
import { Rejected } from './failures';
import { type Guard, NEVER } from './logic';
import type { World } from './world';

/** Cases in which two values differ, if there are any. A case in which tox fails on the INI's value does not count. */
export function differingCases(ini: Item[], toml: Item[], world: World): Guard | undefined {
  const { logic } = world;
  const readable = logic.not(
    logic.or(ini.filter(({ text }) => text instanceof Rejected).map(({ guard }) => guard)),
  );
  const isSame = (a: Item[] | undefined, b: Item[] | undefined): boolean =>
    a !== undefined && b !== undefined && firstDifference(a, b, readable, world) === undefined;
  // The work on two long lists grows faster than their length. So the entries that match one to one, from the start
  // and from the end, are compared alone.
  const [iniEntries, tomlEntries] = [entriesOf(ini), entriesOf(toml)];
  let start = 0;
  while (isSame(iniEntries[start], tomlEntries[start])) start++;
  const [iniRest, tomlRest] = [iniEntries.slice(start), tomlEntries.slice(start)];
  for (; isSame(iniRest.at(-1), tomlRest.at(-1)); tomlRest.pop()) iniRest.pop();
  return firstDifference(iniRest.flat(), tomlRest.flat(), readable, world);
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
 * Walks two lists side by side. Each case leaves other items out, so at one item of the INI the cases stand at
 * different items of the TOML.
 */
function firstDifference(ini: Item[], toml: Item[], within: Guard, world: World): Guard | undefined {
  const isAlike = ({ guard, text }: Item, index: number): boolean =>
    guard === toml[index]?.guard && text === toml[index].text;
  if (ini.length === toml.length && ini.every(isAlike)) return undefined;
  const { logic } = world;
  // For each index into the TOML's list, the cases that stand there.
  let casesAt = new Map([[0, within]]);
  for (const iniItem of [...ini, undefined]) {
    const next = new Map<number, Guard>();
    const pass = (index: number, cases: Guard): void => {
      if (world.isPossible(cases)) next.set(index, logic.or([next.get(index) ?? NEVER, cases]));
    };
    const starts = [...casesAt.keys()];
    const last = Math.max(...starts);
    // The cases that have the INI's item, and have not yet met an item of the TOML.
    let waiting = NEVER;
    for (
      let index = Math.min(...starts);
      index <= toml.length && (index <= last || waiting !== NEVER);
      index++
    ) {
      logic.budget.spend();
      const arriving = casesAt.get(index) ?? NEVER;
      if (iniItem) pass(index, logic.and(arriving, logic.not(iniItem.guard)));
      waiting = logic.or([waiting, iniItem ? logic.and(arriving, iniItem.guard) : arriving]);
      const tomlItem = toml[index];
      const meeting = tomlItem ? logic.and(waiting, tomlItem.guard) : waiting;
      if (iniItem?.text === tomlItem?.text) pass(index + 1, meeting);
      else if (world.isPossible(meeting)) return meeting;
      waiting = tomlItem ? logic.and(waiting, logic.not(tomlItem.guard)) : NEVER;
      if (!world.isPossible(waiting)) waiting = NEVER;
    }
    casesAt = next;
  }
  return undefined;
}
