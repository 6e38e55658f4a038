// Works out a command of INI a few words at a time. Each variable then adds to the number of cases, where in a whole
// command it would multiply them.
import { commandsOf, END } from './command-line';
import type { Env, Item } from './env';
import { Expander, symbol } from './expand';
import type { Guard } from './logic';
import { append, type Template } from './substitutions';

/** Stands for the words on either side of a stretch. It stays a word of its own only if the stretch closes its quotes. */
const OTHER_WORDS = symbol('other words');
const NOT_CLOSED = symbol('not closed');

/** The words of the commands that a template gives, in some cases. */
export function commandItemsOf(template: Template, env: Env, within: Guard): Item[] {
  const items: Item[] = [];
  let [stretch, hasBegun]: [Template, boolean] = [[], false];
  const itemsOfStretch = (isLast: boolean): Item[] =>
    env.explore((ask) => {
      const before = hasBegun ? [{ text: `${OTHER_WORDS} ` }] : [];
      const after = isLast ? [] : [{ text: OTHER_WORDS }];
      const expander = new Expander(env, ask, true);
      const all = commandsOf([...before, ...expander.pieces(stretch), ...after], false, expander);
      const words = all.slice(before.length);
      if (isLast) return words;
      const own = words.slice(0, -2);
      // The first stretch needs a word besides its prefix, since a prefix counts only at the start.
      const isStart = hasBegun || own.some((word) => !/^[-!]$/.test(word));
      return words.at(-2) === OTHER_WORDS && !own.includes(END) && isStart ? own : [NOT_CLOSED];
    }, within);
  for (const part of template) {
    const last = stretch.at(-1);
    const mayDivide = typeof part === 'object' && typeof last === 'string' && /[ \t]$/.test(last);
    if (mayDivide && stretch.some((it) => typeof it === 'object')) {
      const found = itemsOfStretch(false);
      if (found.every(({ text }) => text !== NOT_CLOSED)) {
        items.push(...found);
        [stretch, hasBegun] = [[], true];
      }
    }
    append(stretch, part);
  }
  return [...items, ...itemsOfStretch(true)];
}
