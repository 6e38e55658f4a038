function repeat(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join('');
}

const PANTS_2 = '[GLOBAL]\npants_version: 2.30.0\n';

export interface Shape {
  /** At `scale` 10 the file is about 1 MB. */
  make(scale: number): string;
  dialect?: string;
}

/** Files below the limits, in each shape that could make the work grow faster than the input. */
export const SHAPES: Record<string, Shape> = {
  'many options': { make: (scale) => `[s]\n${repeat(scale * 5000, (n) => `option_${n}: value ${n}\n`)}` },
  'one long list': {
    make: (scale) => `[s]\nx: [\n${repeat(scale * 5000, (n) => `  'item/${n}',  # why\n`)}  ]\n`,
  },
  'one long line': { make: (scale) => `[s]\nx: {${repeat(scale * 6000, (n) => `'k${n}': ["v"], `)}}\n` },
  'many options that step down': {
    make: (scale) => `[s]\n${repeat(scale * 2500, (n) => `flag${n}: false\nlabel${n}: is %(flag${n})s\n`)}`,
  },
  'one option that refers to many': {
    make: (scale) =>
      `[s]\n${repeat(scale * 4000, (n) => `f${n}: false\n`)}all: ${repeat(scale * 4000, (n) => `%(f${n})s `)}\n`,
  },
  'long runs of spaces': {
    make: (scale) =>
      '[s]\nk_: +[_1,_]_,_-[2]_#_c\n_\nd:_{_\n_1:_2_}\nt: a_b_\n'.replaceAll('_', ' '.repeat(scale * 7000)),
  },
  'many sections, many defaults': {
    make: (scale) =>
      `[DEFAULT]\n${repeat(scale * 2000, (n) => `d${n}: ['%(buildroot)s/${n}']\n`)}${repeat(scale * 2000, (n) => `[s${n}]\nx: %(d${n})s\n`)}`,
  },
  'many repeats': { make: (scale) => repeat(scale * 6000, (n) => `[s]\n# c\nx: ${n}\n\n`) },
  'many empty parents, many defaults': {
    make: (scale) =>
      `[DEFAULT]\n${repeat(scale * 2000, (n) => `d${n}: ${n}\n`)}${repeat(scale * 2000, (n) => `[s${n}]\n[s${n}.t]\n`)}`,
  },
  'Pants 2, one long table': {
    make: (scale) =>
      `${PANTS_2}[s]\nx: {\n${repeat(scale * 3000, (n) => `  'key${n}': ['a', 'b'],  # why\n`)}  }\n`,
  },
  'Pants 2, many expressions': {
    make: (scale) =>
      `${PANTS_2}[s]\n${repeat(scale * 1500, (n) => `a${n}: ['x']\nb${n}: %(a${n})s + ['y']\nc${n}: is %(b${n})s\n`)}`,
  },
  'node dialect, many sections': {
    make: (scale) => repeat(scale * 2500, (n) => `[a.s${n}]\nk = v ; c\nl[] = 1\nl[] = 2\n`),
    dialect: 'node',
  },
  'python dialect, many overrides': {
    make: (scale) =>
      `[mypy]\n${repeat(scale * 1800, (n) => `# why\n[mypy-*.m${n},a${n}.*]\nignore_errors = True\n`)}`,
    dialect: 'python',
  },
  'python dialect, one long list': {
    make: (scale) => `[pytest]\naddopts =\n${repeat(scale * 4000, (n) => `  # why\n  -k "item ${n}"\n`)}`,
    dialect: 'python',
  },
  'node dialect, one long array': {
    make: (scale) => repeat(scale * 5000, (n) => `; c\nl[] = ${n}\nk = v\n`),
    dialect: 'node',
  },
};

/** Files past each limit. */
export const EXCESSES: Record<string, () => string> = {
  'file size': () => `[s]\n${'# padding\n'.repeat(5_000_000)}`,
  brackets: () => `[s]\nx: ${'['.repeat(1_000_000)}${']'.repeat(1_000_000)}\n`,
  scopes: () => `[${'a.'.repeat(1_000_000)}a]\nx: 1\n`,
  references: () => `[s]\n${repeat(50_000, (n) => `a${n}: %(a${n + 1})s\n`)}`,
  'interpolated size': () =>
    `[s]\na0: ${'x'.repeat(100)}\n${repeat(9, (n) => `a${n + 1}: ${`%(a${n})s`.repeat(10)}\n`)}`,
  'Pants 2, a list times itself': () =>
    `${PANTS_2}[s]\na0: ['x']\n${repeat(9, (n) => `a${n + 1}: ${`%(a${n})s + `.repeat(9)}%(a${n})s\n`)}`,
  'Pants 2, a list written out': () =>
    `${PANTS_2}[s]\na: [${"'x', ".repeat(20_000)}]\nb: ${'%(a)s + '.repeat(70)}[]\n`,
  'changed inherited options': () =>
    `[DEFAULT]\n${repeat(20_000, (n) => `d${n}: %(name)s\n`)}${repeat(20_000, (n) => `[s${n}]\nname: ${n}\n`)}`,
};
