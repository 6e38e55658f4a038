import { parseIni } from '../ini/parse';
import type { IniTree } from '../ini/tree';
import { configOfIni } from './from-ini';
import { resolveConfig, type Resolution } from './resolver';

export interface IniReading {
  tree: IniTree;
  resolution: Resolution;
}

/** Parses and resolves an INI. Nothing changes the result, so the rewriter and the verifier can share it. */
export function readIni(text: string): IniReading {
  const tree = parseIni(text);
  return { tree, resolution: resolveConfig(configOfIni(tree)) };
}
