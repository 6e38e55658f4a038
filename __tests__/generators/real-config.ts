import fc from 'fast-check';
import { concat, joined, pick, weighted } from './text';

// Configs with the real scopes and options of Pants, so that Pants itself can say what they mean.

const word = pick(
  'a',
  'src/java',
  '-Xmx1g',
  'x y',
  "it's",
  'Zoë',
  '%(buildroot)s/d',
  '%(label)s',
  '90%%',
  'C:\\\\temp',
  'a,b',
  '#1',
);
const string = word.map((text) => (text.includes("'") ? `"${text}"` : `'${text}'`));
const gap = weighted([5, pick(' ')], [3, pick('\n')], [1, pick('  # Why.\n', '\n# Why, "so".\n', '\n\n')]);
const bracketed = (open: string, item: fc.Arbitrary<string>, close: string) =>
  concat(open, pick('', '\n'), joined(concat(item, ',', gap), 3), close);
const strings = bracketed('[', string, ']');
const dictOf = (item: fc.Arbitrary<string>) =>
  bracketed('{', concat(pick("'k'", "'a.b'", "'add'", "'x y'", "'z'"), ': ', item), '}');
const leaf = weighted(
  [5, string],
  [2, strings],
  [2, pick('1', '2.5', 'True', "('a',)")],
  [1, pick('None', '%(base)s', '%(count)s')],
);

/** A list of one member type: plain, an edit, or several edits joined by commas. */
function editsOf(item: fc.Arbitrary<string>) {
  const list = concat('[', item, weighted([1, pick('')], [1, concat(', ', item)]), ']');
  const edit = concat(pick('+', '-'), list);
  return weighted([2, list], [2, edit], [2, concat(edit, ',', edit)]);
}

const boolean = pick('True', 'False', 'true', 'FALSE');
const VALUES = {
  boolean,
  integer: pick('0', '60', '007', '1_000', '%(count)s'),
  float: pick('0.5', '2', '1.50', '.5', '1e2', '%(count)s'),
  // Of the last four, each has the shape of another type.
  text: weighted(
    [3, word],
    [1, pick('12', '1.10', '%(count)s', '%(flag)s', '%(base)s')],
    [1, boolean],
    [1, strings],
    [1, dictOf(string)],
  ),
  list: weighted(
    [4, strings],
    [2, concat(pick('+', '-'), strings)],
    [1, concat('+', strings, ',-', strings)],
    [1, concat('%(base)s + ', strings)],
    [1, pick('%(base)s', '+%(base)s', "[','.join(%(base)s)]", '[1, 2]', '[%(count)s]', "('a' 'b',)")],
    [2, pick('false', 'True', '7', 'item', 'C:\\temp', "\n['a']", "{'a': 1}")],
  ),
  arguments: editsOf(pick("'-v'", "'-k slow'", "'-k'", "'slow'", `'-m "a b"'`)),
  reports: editsOf(pick("'console'", "'xml'", "'html'")),
  versions: editsOf(pick('3.7', "'3.7'", '3.8', "'3.9'")),
  dict: concat(pick('', '', '+'), dictOf(weighted([3, leaf], [1, dictOf(leaf)]))),
};

type Options = Record<string, keyof typeof VALUES>;

const HANDED_DOWN: Options = { colors: 'boolean' };
const CACHE: Options = {
  read: 'boolean',
  read_from: 'list',
  pinger_tries: 'integer',
  pinger_timeout: 'float',
};
const JVM: Options = { options: 'list', debug_port: 'integer' };

export const PANTS_1: Record<string, Options> = {
  GLOBAL: { ...HANDED_DOWN, pants_bin_name: 'text', pants_distdir: 'text', tag: 'list' },
  test: HANDED_DOWN,
  'test.pytest': { ...HANDED_DOWN, fast: 'boolean' },
  'test.junit': { ...HANDED_DOWN, timeout_default: 'integer' },
  cache: CACHE,
  'cache.compile': CACHE,
  'cache.compile.rsc': CACHE,
  jvm: JVM,
  'jvm.test.junit': JVM,
  pytest: { timeout_default: 'integer', version: 'text', pytest_plugins: 'list', args: 'arguments' },
  'jvm-platform': { platforms: 'dict', default_platform: 'text' },
  'publish.jar': { push_postscript: 'text', repos: 'dict' },
};

export const PANTS_2: Record<string, Options> = {
  GLOBAL: {
    ...HANDED_DOWN,
    pants_distdir: 'text',
    tag: 'list',
    pantsd_timeout_when_multiple_invocations: 'float',
  },
  test: { timeout_default: 'integer', extra_env_vars: 'list', timeouts: 'boolean' },
  python: {
    default_resolve: 'text',
    resolves: 'dict',
    interpreter_constraints: 'list',
    interpreter_versions_universe: 'versions',
  },
  pytest: { args: 'arguments' },
  'coverage-py': { report: 'reports' },
  // The first is the deprecated name of the second.
  dependees: { transitive: 'boolean', closed: 'boolean' },
  dependents: { transitive: 'boolean', closed: 'boolean' },
  jvm: { default_resolve: 'text', resolves: 'dict', global_options: 'list' },
  source: { root_patterns: 'list' },
  'cache.compile': CACHE,
};

const HELPERS = {
  label: pick('x', '%(homedir)s', '%(pants_supportdir)s/s', '%(pants_bootstrapdir)s', '%(count)s'),
  base: pick("['-x', 'y']", "[\n'p',  # Why.\n]", "['q'] + ['%(count)s']"),
  count: pick('4', '12'),
  flag: boolean,
};

const line = (name: string, value: fc.Arbitrary<string>) =>
  value.map((text) => `${name}: ${text.replaceAll('\n', '\n  ')}\n`);

function some(lines: fc.Arbitrary<string>[], most: number) {
  return fc
    .shuffledSubarray(lines, { maxLength: Math.min(most, lines.length) })
    .chain((chosen) => concat(...chosen));
}

function file(scopes: Record<string, Options>, pin: string) {
  const linesOf = (options: Options) =>
    Object.entries(options).map(([name, type]) =>
      line(name, name === 'pants_distdir' ? pick('out', '%(buildroot)s/o') : VALUES[type]),
    );
  const helpers = Object.entries(HELPERS).map(([name, value]) => line(name, value));
  const everyOption = Object.assign({}, ...Object.values(scopes));
  const defaults = concat(
    '[DEFAULT]\n',
    ...helpers,
    some(linesOf({ ...everyOption }), 3),
    some([line('colors', boolean)], 1),
  );
  const sections = Object.entries(scopes).map(([name, options]) =>
    concat(
      `[${name}]\n`,
      name === 'GLOBAL' ? pin : '',
      weighted([1, pick('')], [2, some([...linesOf(options), helpers[2]], 3)]),
    ),
  );
  const [global, ...others] = sections;
  // An option that is chosen twice keeps its first line, since Pants 1 refuses a repeat.
  const once = (text: string) => text.replace(/(^colors: .*\n)([^]*?)^colors: .*\n/m, '$1$2');
  const text = concat(defaults.map(once), pin ? global : some([global], 1), some(others, 7));
  return weighted([2, text], [1, text.map(repeatOptionInDefault)]);
}

/** Such an option looks redundant in its section, but holds its rank against other files and scopes. */
function repeatOptionInDefault(text: string) {
  const [repeated, name] =
    [...text.matchAll(/^(transitive|closed|timeouts|timeout_default|args): .*\n/gm)].at(-1) ?? [];
  const defaults = text.slice(0, text.indexOf('\n[') + 1);
  return repeated && !defaults.includes(`\n${name}: `) ? text.replace('\n', `\n${repeated}`) : text;
}

/** A main file, and sometimes an overlay. */
export function realConfigs(version: string) {
  const scopes = version.startsWith('1.') ? PANTS_1 : PANTS_2;
  return fc.record({
    'pants.ini': file(scopes, `pants_version: ${version}\n`),
    'pants.ci.ini': weighted<string | undefined>([1, pick(undefined)], [1, file(scopes, '')]),
  });
}

const SWAPS = [
  ['.add', '.remove'],
  ['.add', ''],
  ['true', 'false'],
  ['true', '"TRUE"'],
  ['false', '"False"'],
  ['"false"', 'false'],
  ['"true"', 'true'],
  ["'", '\\"'],
  [' = 60', ' = "60"'],
  [' = 4', ' = 4.0'],
  ['0.5', '0.50'],
  ['%(count)s', '4'],
  ['", "', '","'],
  ['"-k slow"', '"-k", "slow"'],
  ['args.add', 'args.remove = []\nargs.add'],
  ['3.7', '"3.7"'],
];

/** A change that a person might make to a TOML. */
export const tomlEdit = fc.oneof(
  fc.tuple(pick(...SWAPS), fc.nat()).map(([[from, to], at]) => (text: string) => {
    const start = Math.max(text.indexOf(from, at % text.length), text.indexOf(from));
    return start < 0 ? text : text.slice(0, start) + to + text.slice(start + from.length);
  }),
  fc.nat().map((at) => (text: string) => {
    const lines = text.split('\n');
    const droppable = lines.flatMap((it, index) =>
      /^(\[.*\]|(?!pants_version)[\w.]+ = .*[^["'])$|^\w+ = ".*[^"]"$/.test(it) ? index : [],
    );
    return lines.toSpliced(droppable[at % droppable.length], 1).join('\n');
  }),
  fc.constant((text: string) =>
    text.replace(
      /(?<=\n\[[a-z.-]+\]\n(?:[^[].*\n)*)(transitive|closed|timeouts|timeout_default|args) = .*\n(?![^]*\n\1 = )/,
      '',
    ),
  ),
  pick('label', 'count', 'flag').map((name) => (text: string) => text.replaceAll(name, `${name}_2`)),
  pick('GLOBAL', 'test', 'cache', 'cache.compile', 'jvm', 'test.pytest', 'source', 'pytset').map(
    (name) => (text: string) => `${text}\n[${name}]\n`,
  ),
);
