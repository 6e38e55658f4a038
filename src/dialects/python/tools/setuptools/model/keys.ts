// The keys of setup.cfg that setuptools reads, with the type of each and its place in pyproject.toml.

/** The type of a key. `lists` is a section such as [options.package_data], in which each key has a list. */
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
  | 'ini only';

export interface Key {
  name: string;
  section: 'metadata' | 'options';
  kind: Kind;
  /** Whether the value may be a `file:` directive. */
  takesFiles?: true;
  /** The key's place in TOML: `field` is its name in `[project]`, and `option` its name in `[tool.setuptools]`. */
  field?: string;
  option?: string;
}

function metadata(name: string, kind: Kind, more: Partial<Key>): Key {
  return { name, section: 'metadata', kind, ...more };
}

function option(name: string, kind: Kind, more: Partial<Key> = { option: name.replaceAll('_', '-') }): Key {
  return { name, section: 'options', kind, ...more };
}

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
  ...['requires', 'provides_extras'].map((name) => metadata(name, 'ini only', {})),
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
    .map((name) => option(name, 'ini only', {})),
];

export const KEYS = new Map(ALL.map((key) => [key.name, key]));

const ALIASES = new Map([
  ['home_page', 'url'],
  ['summary', 'description'],
  ['classifier', 'classifiers'],
  ['platform', 'platforms'],
]);

/** Normalises a key as setuptools does, so that `Home-Page` becomes `home_page`. */
export function normaliseKey(written: string): string {
  return written.replaceAll('-', '_').toLowerCase();
}

export function keyIn(section: string, written: string): Key | undefined {
  const name = normaliseKey(written);
  const key = KEYS.get(ALIASES.get(name) ?? name);
  return key?.section === section ? key : undefined;
}

export function keysOfField(field: string): string[] {
  return ALL.filter((key) => key.field === field).map(({ name }) => name);
}

/** The fields of `[project]`, in their usual order. */
export const FIELDS = [...new Set(ALL.flatMap(({ field }) => field ?? []))];

/** setuptools takes these keys from setup.py or setup.cfg even if `dynamic` does not list their field. */
export const READ_WITHOUT_DYNAMIC = /^(url|download_url|long_description_content_type|license_files?)$/;

/** The groups of entry points that have a field of their own. */
export const SCRIPT_FIELDS = new Map([
  ['console_scripts', 'scripts'],
  ['gui_scripts', 'gui-scripts'],
]);
export const ENTRY_POINT_FIELDS = [...SCRIPT_FIELDS.values(), 'entry-points'];
