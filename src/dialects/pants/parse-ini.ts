import { parseIniTree } from '../../ini/configparser';
import type { IniSyntax, IniTree } from '../../ini/tree';

export const NODE_DIALECT_HINT =
  'If a Node program reads this file with the ini package, use --dialect node.';

const SYNTAX: IniSyntax = {
  // In the releases of Python that Pants 1 runs on, a header ends at its first `]`.
  sectionNameOf: ({ text }) => text.slice(1, Math.max(text.indexOf(']'), 1)),
  usualHeader: '[GLOBAL]',
  otherDialectHint: NODE_DIALECT_HINT,
};

export function parseIni(text: string): IniTree {
  return parseIniTree(text, SYNTAX);
}
