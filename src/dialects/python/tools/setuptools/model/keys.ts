// The keys of setup.cfg that setuptools reads, with the type of each and its place in pyproject.toml.

/** `lists` is a section in which each key has a list. */
export type Kind =
  | 'text'
  | 'boolean'
  | 'list'
  | 'dict'
  | 'requirements'
  | 'packages'
  | 'extras'
  | 'entry points'
  | 'lists'
  | 'no twin';

export interface Key {
  name: string;
  section: 'metadata' | 'options';
  kind: Kind;
  /** Whether the text may be a `file:`. */
  takesFiles?: true;
  /** Its field in `[project]`, or else its key in `[tool.setuptools]`. */
  field?: string;
  option?: string;
}

const metadata = (name: string, kind: Kind, more: Partial<Key>): Key => ({
  name,
  section: 'metadata',
  kind,
  ...more,
});
const option = (
  name: string,
  kind: Kind,
  more: Partial<Key> = { option: name.replaceAll('_', '-') },
): Key => ({
  name,
  section: 'options',
  kind,
  ...more,
});

const ALL: Key[] = [
  metadata('name', 'text', { field: 'name' }),
  metadata('version', 'text', { field: 'version', takesFiles: true }),
  metadata('description', 'text', { field: 'description', takesFiles: true }),
  metadata('long_description', 'text', { field: 'readme', takesFiles: true }),
  metadata('long_description_content_type', 'text', { field: 'readme' }),
  ...['url', 'download_url'].map((name) => metadata(name, 'text', { field: 'urls' })),
  metadata('project_urls', 'dict', { field: 'urls' }),
  ...['author', 'author_email'].map((name) => metadata(name, 'text', { field: 'authors' })),
  ...['maintainer', 'maintainer_email'].map((name) => metadata(name, 'text', { field: 'maintainers' })),
  ...['license', 'license_expression'].map((name) => metadata(name, 'text', { field: 'license' })),
  metadata('license_file', 'text', { field: 'license-files' }),
  metadata('license_files', 'list', { field: 'license-files' }),
  metadata('keywords', 'list', { field: 'keywords' }),
  metadata('classifiers', 'list', { field: 'classifiers', takesFiles: true }),
  ...['platforms', 'provides', 'obsoletes'].map((name) => metadata(name, 'list', { option: name })),
  ...['requires', 'provides_extras'].map((name) => metadata(name, 'no twin', {})),
  option('python_requires', 'text', { field: 'requires-python' }),
  option('install_requires', 'requirements', { field: 'dependencies', takesFiles: true }),
  option('setup_requires', 'requirements', {}),
  option('extras_require', 'extras', { field: 'optional-dependencies' }),
  option('entry_points', 'entry points', { field: 'entry-points', takesFiles: true }),
  option('packages', 'packages'),
  option('scripts', 'list', { option: 'script-files' }),
  ...['py_modules', 'eager_resources'].map((name) => option(name, 'list')),
  ...['package_dir', 'cmdclass'].map((name) => option(name, 'dict')),
  ...['zip_safe', 'include_package_data'].map((name) => option(name, 'boolean')),
  ...['package_data', 'exclude_package_data', 'data_files'].map((name) => option(name, 'lists')),
  ...'namespace_packages dependency_links ext_package ext_modules extra_path headers include_dirs libraries'
    .split(' ')
    .map((name) => option(name, 'no twin', {})),
];

export const KEYS = new Map(ALL.map((key) => [key.name, key]));

const ALIASES = new Map([
  ['home_page', 'url'],
  ['summary', 'description'],
  ['classifier', 'classifiers'],
  ['platform', 'platforms'],
]);

/** setuptools mends the dashes and the capitals of a key. */
export function plainName(written: string): string {
  return written.replaceAll('-', '_').toLowerCase();
}

export function keyIn(section: string, written: string): Key | undefined {
  const name = plainName(written);
  const key = KEYS.get(ALIASES.get(name) ?? name);
  return key?.section === section ? key : undefined;
}

export function keysOfField(field: string): string[] {
  return ALL.filter((key) => key.field === field).map(({ name }) => name);
}

/** The fields of `[project]`, in their usual order. */
export const FIELDS = [...new Set(ALL.flatMap(({ field }) => field ?? []))];

/** These keys count from setup.py or setup.cfg even if `dynamic` does not list their field. */
export const NEEDS_NO_LISTING = /^(url|download_url|long_description_content_type|license_files?)$/;

/** The groups of entry points that have a field of their own. */
export const SCRIPT_FIELDS = new Map([
  ['console_scripts', 'scripts'],
  ['gui_scripts', 'gui-scripts'],
]);
export const ENTRY_POINT_FIELDS = [...SCRIPT_FIELDS.values(), 'entry-points'];
