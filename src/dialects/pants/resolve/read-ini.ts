import { parseIni } from '../ini/parse';
import type { IniTree } from '../ini/tree';
import { configOfIni } from './from-ini';
import { resolveConfig, type Resolution } from './resolver';

export interface IniReading {
  tree: IniTree;
  resolution: Resolution;
}

let held: IniReading | undefined;

/** Parses and resolves an INI. Nothing changes the result, so it can be shared. */
export function readIni(text: string): IniReading {
  if (held?.tree.source.text === text) return held;
  const tree = parseIni(text);
  return { tree, resolution: resolveConfig(configOfIni(tree)) };
}

/** Keeps a text's reading while `work` runs, so that the verifier need not read the same text again. */
export function withIni<T>(text: string, work: (reading: IniReading) => T): T {
  held = readIni(text);
  try {
    return work(held);
  } finally {
    held = undefined;
  }
}
