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
/** Stands at both ends of the name of an environment variable. */
const ENVIRONMENT = '\udc10';

/** The values of the names that no file defines, such as `buildroot`. */
export interface BuiltIns {
  values: ReadonlyMap<string, string>;
  /** Whether `env.NAME` counts as a built-in name. */
  hasEnvironment: boolean;
}

/**
 * Each built-in name expands to a lone surrogate, which no file can contain. So two texts are equal only if they
 * would be equal on every machine.
 */
export const SYMBOLS: ReadonlyMap<string, string> = new Map(
  NAMES.map((name, index) => [name, String.fromCharCode(FIRST_SYMBOL + index)]),
);

export const PANTS_1_BUILT_INS: BuiltIns = { values: SYMBOLS, hasEnvironment: false };

/** The built-in names that Pants 2 lacks, with their values in Pants 1. */
export const RETIRED: ReadonlyMap<string, string> = new Map([
  ['pants_bootstrapdir', `${SYMBOLS.get('homedir')}/.cache/pants`],
  ['pants_configdir', `${SYMBOLS.get('homedir')}/.config/pants`],
  ['pants_supportdir', `${SYMBOLS.get('buildroot')}/build-support`],
]);

export const PANTS_2_BUILT_INS: BuiltIns = {
  values: new Map([...SYMBOLS].filter(([name]) => !RETIRED.has(name))),
  hasEnvironment: true,
};

/** `written` is the name before it was lower-cased, which matters for an environment variable. */
export function builtInValue(
  { values, hasEnvironment }: BuiltIns,
  name: string,
  written: string,
): string | undefined {
  return hasEnvironment && /^env\.\w+$/.test(written)
    ? ENVIRONMENT + written.slice(4) + ENVIRONMENT
    : values.get(name);
}

export function showBuiltIns(text: string): string {
  return text.replace(/\udc10(\w+)\udc10|\p{Surrogate}/gu, (symbol, variable?: string) => {
    return `%(${variable ? `env.${variable}` : NAMES[symbol.charCodeAt(0) - FIRST_SYMBOL]})s`;
  });
}
