import type { Item } from './env';
import { Rejected } from './failures';
import { type Guard, NEVER } from './logic';
import type { World } from './world';

/**
 * Cases in which two values differ, if there are any. A case in which tox fails on the INI's value does not count.
 * The two lists are walked side by side, with the set of cases that reach each pair of positions.
 */
export function differingCases(ini: Item[], toml: Item[], world: World): Guard | undefined {
  const isAlike = ({ guard, text }: Item, index: number): boolean =>
    guard === toml[index]?.guard && text === toml[index].text;
  if (ini.length === toml.length && ini.every(isAlike)) return undefined;
  const { logic } = world;
  const readable = logic.not(
    logic.or(ini.filter(({ text }) => text instanceof Rejected).map(({ guard }) => guard)),
  );
  // For the INI item in hand: the cases that have reached each item of the TOML, by its index.
  let reached = new Map([[0, readable]]);
  for (const mine of [...ini, undefined]) {
    const next = new Map<number, Guard>();
    const pass = (index: number, cases: Guard): void => {
      if (world.isPossible(cases)) next.set(index, logic.or([next.get(index) ?? NEVER, cases]));
    };
    const starts = [...reached.keys()];
    const last = Math.max(...starts);
    let waiting = NEVER;
    for (
      let index = Math.min(...starts);
      index <= toml.length && (index <= last || waiting !== NEVER);
      index++
    ) {
      const arriving = reached.get(index) ?? NEVER;
      if (mine) pass(index, logic.and(arriving, logic.not(mine.guard)));
      waiting = logic.or([waiting, mine ? logic.and(arriving, mine.guard) : arriving]);
      const theirs = toml[index];
      const meeting = theirs ? logic.and(waiting, theirs.guard) : waiting;
      if (mine?.text === theirs?.text) pass(index + 1, meeting);
      else if (world.isPossible(meeting)) return meeting;
      waiting = theirs ? logic.and(waiting, logic.not(theirs.guard)) : NEVER;
      if (!world.isPossible(waiting)) waiting = NEVER;
    }
    reached = next;
  }
  return undefined;
}
