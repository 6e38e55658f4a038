import type { IniReader } from '../ini-readers';

export const READER: IniReader = {
  usualHeader: '[metadata]',
  library: 'configparser',
  allowsRepeats: false,
  allowsByteOrderMark: false,
  keepsCase: true,
};

export function isOwnSection(name: string): boolean {
  return /^(metadata|options(\..+)?)$/.test(name);
}
