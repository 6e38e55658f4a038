// The checks that setuptools makes on a value in pyproject.toml, and not on the same value in setup.cfg.
import { splitAddresses, isAddress } from './people';
import { isAttribute, isFiles, isSearch, parsePair, type Pairs, type Value } from './values';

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
      const pairs = lines.map((line) => parsePair(line) ?? ['', '']);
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
const addresses = text((it) => !it.includes('\n') && splitAddresses(it).every(isAddress));

/** For each key, a test of its value and the words that tell the user which format is required. */
const FORMATS = new Map<string, [test: (value: Value) => boolean, format: string]>([
  ['name', [text((it) => PROJECT_NAME.test(it)), 'a name of letters, digits, dots, dashes and underscores']],
  ['version', [(it) => !isAttribute(it) || QUALIFIED_NAME.test(it.attr), 'an attribute with a dotted name']],
  ['python_requires', [text((it) => !/(^|,)\s*,/.test(it)), 'a range with no stray comma']],
  ['url', [text(isUrl), 'a whole URL']],
  ['download_url', [text(isUrl), 'a whole URL']],
  ['project_urls', [eachPair((_, it) => isUrl(it as string)), 'whole URLs']],
  ['author_email', [addresses, 'addresses, with commas between']],
  ['maintainer_email', [addresses, 'addresses, with commas between']],
  ['provides', [each((it) => PROJECT_NAME.test(it)), 'names with no version']],
  ['obsoletes', [each((it) => PROJECT_NAME.test(it)), 'names with no version']],
  [
    'extras_require',
    [eachPair((name) => PROJECT_NAME.test(name)), 'extras whose names are valid package names'],
  ],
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

/** Extra tests that old releases make. setuptools 61.2 rejects a dash in any package name, and 77 still in a key. */
const OLD_FORMATS = new Map<string, (value: Value) => boolean>([
  ['packages', (value) => isSearch(value) || each(hasNoDash)(value)],
  ['py_modules', each(hasNoDash)],
  ['package_dir', undashedKeys],
  ['package_data', undashedKeys],
  ['exclude_package_data', undashedKeys],
  ['extras_require', eachPair((name, it) => !isFiles(it) || /^[a-z]\w*$/i.test(name))],
]);

/** Whether a value has a name that the newest setuptools accepts in pyproject.toml, but an older release rejects. */
export function failsOnOldRelease(key: string, value: Value): boolean {
  return OLD_FORMATS.get(key)?.(value) === false;
}

/** Describes the format that pyproject.toml requires for a key. Returns undefined if the value has that format. */
export function unmetFormat(key: string, value: Value): string | undefined {
  const [test, format] = FORMATS.get(key) ?? [];
  return test && !test(value) ? format : undefined;
}
