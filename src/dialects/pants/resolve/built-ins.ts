const NAMES = [
  'buildroot',
  'homedir',
  'user',
  'pants_bootstrapdir',
  'pants_configdir',
  'pants_workdir',
  'pants_supportdir',
  'pants_distdir',
];

const FIRST_SYMBOL = 0xdc00;

/**
 * Each built-in name expands to a lone surrogate. No file can hold or spell one, so a text equals another
 * only if it does on every machine.
 */
export const BUILT_INS: ReadonlyMap<string, string> = new Map(
  NAMES.map((name, index) => [name, String.fromCharCode(FIRST_SYMBOL + index)]),
);

export function showBuiltIns(text: string): string {
  return text.replace(/\p{Surrogate}/gu, (symbol) => `%(${NAMES[symbol.charCodeAt(0) - FIRST_SYMBOL]})s`);
}
