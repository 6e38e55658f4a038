// The checks that setuptools makes on a value in pyproject.toml, and not on the same value in setup.cfg.
import { addressesIn, isAddress } from './people';
import { isAttribute, isFiles, isSearch, pairOf, type Pairs, type Value } from './values';

const IDENTIFIER = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const DOTTED = String.raw`${IDENTIFIER}(\.${IDENTIFIER})*`;
const QUALIFIED_NAME = new RegExp(`^${DOTTED}$`, 'u');
const REFERENCE = new RegExp(String.raw`^${DOTTED}( *: *${DOTTED}( *\[[\w., -]+\])?)?$`, 'u');
const PROJECT_NAME = /^[a-z\d]([\w.-]*[a-z\d])?$/i;

function isPackage(name: string): boolean {
  return !/^-|-$/.test(name) && QUALIFIED_NAME.test(name.replaceAll('-', '_'));
}

function isUrl(text: string): boolean {
  const hasScheme = /^[a-z][a-z\d+.-]*:/i.test(text);
  return (
    !/[\n[\]]/.test(text) && (hasScheme ? /^[^:]+:\/\/[^/?#]/.test(text) : /^[^/\\?#@][^@]*$/.test(text))
  );
}

function areEntryPoints(groups: Pairs<string[]>): boolean {
  return (
    new Set(groups.map(([group]) => group)).size === groups.length &&
    groups.every(([group, lines]) => {
      const pairs = lines.map((line) => pairOf(line) ?? ['', '']);
      return (
        /^\w+(\.\w+)*$/.test(group) &&
        new Set(pairs.map(([name]) => name)).size === pairs.length &&
        pairs.every(([name = '', reference = '']) => /^[^[]/.test(name) && REFERENCE.test(reference))
      );
    })
  );
}

const text = (test: (it: string) => boolean) => (value: Value) => typeof value !== 'string' || test(value);
const each = (test: (it: string) => boolean) => (value: Value) => (value as string[]).every(test);
const eachPair = (test: (name: string, it: Value) => boolean) => (value: Value) =>
  (value as Pairs).every(([name, it]) => test(name, it));
const dataKeys = eachPair((name) => name === '*' || isPackage(name));
const addresses = text((it) => !it.includes('\n') && addressesIn(it).every(isAddress));

/** By key: the test, and what it demands. */
const FORMATS = new Map<string, [test: (value: Value) => boolean, demand: string]>([
  ['name', [text((it) => PROJECT_NAME.test(it)), 'a name of letters, digits, dots, dashes and underscores']],
  ['version', [(it) => !isAttribute(it) || QUALIFIED_NAME.test(it.attr), 'an attribute with a dotted name']],
  ['python_requires', [text((it) => !/(^|,)\s*,/.test(it)), 'a range with no comma to spare']],
  ['url', [text(isUrl), 'a whole URL']],
  ['download_url', [text(isUrl), 'a whole URL']],
  ['project_urls', [eachPair((_, it) => isUrl(it as string)), 'whole URLs']],
  ['author_email', [addresses, 'addresses, with commas between']],
  ['maintainer_email', [addresses, 'addresses, with commas between']],
  ['provides', [each((it) => PROJECT_NAME.test(it)), 'names with no version']],
  ['obsoletes', [each((it) => PROJECT_NAME.test(it)), 'names with no version']],
  ['extras_require', [eachPair((name) => PROJECT_NAME.test(name)), 'extras that are named as packages are']],
  [
    'entry_points',
    [
      (value) => isFiles(value) || areEntryPoints(value as Pairs<string[]>),
      'groups with no dash, and entries such as a = b:c',
    ],
  ],
  ['packages', [(value) => isSearch(value) || each(isPackage)(value), 'names of packages, with dots']],
  ['py_modules', [each(isPackage), 'names of modules, with dots']],
  ['package_dir', [eachPair((name) => name === '' || isPackage(name)), 'names of packages as its keys']],
  ['package_data', [dataKeys, 'a package or * as each key']],
  ['exclude_package_data', [dataKeys, 'a package or * as each key']],
  ['cmdclass', [eachPair((_, it) => QUALIFIED_NAME.test(it as string)), 'dotted names of classes']],
]);

const hasNoDash = (name: string): boolean => !name.includes('-');
const undashedKeys = eachPair(hasNoDash);

/** By key: the test that only some releases make. 61.2 fails on a dash in any package, and 77 still does in a key. */
const OLD_FORMATS = new Map<string, (value: Value) => boolean>([
  ['packages', (value) => isSearch(value) || each(hasNoDash)(value)],
  ['py_modules', each(hasNoDash)],
  ['package_dir', undashedKeys],
  ['package_data', undashedKeys],
  ['exclude_package_data', undashedKeys],
  ['extras_require', eachPair((name, it) => !isFiles(it) || /^[a-z]\w*$/i.test(name))],
]);

/** Whether a value has a name that the newest setuptools takes in pyproject.toml, and an older one rejects there. */
export function failsOnOldRelease(key: string, value: Value): boolean {
  return OLD_FORMATS.get(key)?.(value) === false;
}

/** What pyproject.toml demands of a key, if the value falls short of that. */
export function unmetDemand(key: string, value: Value): string | undefined {
  const [test, demand] = FORMATS.get(key) ?? [];
  return test && !test(value) ? demand : undefined;
}
