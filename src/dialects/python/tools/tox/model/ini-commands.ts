// Expands an INI command in chunks of a few words. With n variables, the whole command would have 2^n cases or more,
// while each chunk has only a few.
import { splitCommands, END } from './command-line';
import type { Env, Item } from './env';
import { Expander, placeholder } from './expand';
import type { CaseSet } from './logic';
import { append, type Template } from './substitutions';

/** Represents the words before or after a chunk. If it merges with a neighbour, the chunk left a quote open. */
const OTHER_WORDS = placeholder('other words');
const NOT_CLOSED = placeholder('not closed');

/** Splits the commands in `template` into words, each with the cases in which the word appears. */
export function expandCommand(template: Template, env: Env, within: CaseSet): Item[] {
  const items: Item[] = [];
  let [chunk, hasBegun]: [Template, boolean] = [[], false];
  const expandChunk = (isLast: boolean): Item[] =>
    env.evaluate((holds) => {
      const before = hasBegun ? [{ text: `${OTHER_WORDS} ` }] : [];
      const after = isLast ? [] : [{ text: OTHER_WORDS }];
      const expander = new Expander(env, holds, true);
      const all = splitCommands([...before, ...expander.pieces(chunk), ...after], false, expander);
      const words = all.slice(before.length);
      if (isLast) return words;
      const own = words.slice(0, -2);
      // The first chunk must hold more than a `-` or `!`, since tox recognises a prefix only at the very start.
      const isStart = hasBegun || own.some((word) => !/^[-!]$/.test(word));
      return words.at(-2) === OTHER_WORDS && !own.includes(END) && isStart ? own : [NOT_CLOSED];
    }, within);
  for (const part of template) {
    const last = chunk.at(-1);
    const mayDivide = typeof part === 'object' && typeof last === 'string' && /[ \t]$/.test(last);
    if (mayDivide && chunk.some((it) => typeof it === 'object')) {
      const found = expandChunk(false);
      if (found.every(({ text }) => text !== NOT_CLOSED)) {
        items.push(...found);
        [chunk, hasBegun] = [[], true];
      }
    }
    append(chunk, part);
  }
  return [...items, ...expandChunk(true)];
}
