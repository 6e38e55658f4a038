import optionTypes from '../option-types.json';

export type KeyKind =
  | 'boolean'
  | 'integer'
  | 'float'
  | 'text'
  | 'path'
  | 'list'
  | 'envs'
  | 'requirements'
  | 'command'
  | 'commands'
  | 'variables'
  | 'mapping'
  | 'constant'
  /** Lines that a plugin reads as they are, with no substitution. */
  | 'lines';

/** Where a key stands: `core` is `[tox]`, `env` is an environment, and the others are the sections of plugins. */
export type KeyScope = 'core' | 'env' | 'gh' | 'gh-actions';

export interface Key {
  /** The key's current name. */
  name: string;
  kind: KeyKind;
}

/** The keys of tox-uv and tox-gh. */
const OF_PLUGINS: Partial<Record<KeyKind, string>> = {
  boolean: 'env.uv_seed env.uv_sync_locked env.no_default_groups',
  text: 'env.uv_resolution env.uv_python_preference',
  list: 'env.uv_sync_flags env.only_groups',
  mapping: 'gh.python',
};

/** The keys that tox 3 read and tox 4 ignores. */
const DROPPED =
  /^(isolated_build|whitelist_externals|indexserver|sdistsrc|downloadcache|hashseed|toxlogdir|distdir|distshare)$/;

/** The default of each key, as a TOML value. option-types.json lacks those that tox computes, so they are added. */
const DEFAULTS = new Map<string, string | number | boolean | never[]>([
  ...Object.entries(optionTypes.defaults),
  ...['deps', 'constraints', 'depends', 'uv_sync_flags', 'only_groups'].map(
    (name) => [`env.${name}`, []] as [string, never[]],
  ),
  ['env.change_dir', '{tox_root}'],
  ['env.env_dir', '{work_dir}{/}{env_name}'],
  ['env.uv_seed', false],
  ['env.uv_resolution', ''],
]);

/** All known keys, by scope and then by current or old name. */
const KEYS: Record<string, Map<string, Key>> = { core: new Map(), env: new Map(), gh: new Map() };
for (const [kind, paths] of [...Object.entries(optionTypes.types), ...Object.entries(OF_PLUGINS)])
  for (const [scope = '', name = ''] of paths.split(' ').map((path) => path.split('.')))
    KEYS[scope]?.set(name, { name, kind: kind as KeyKind });
for (const [path, name] of Object.entries(optionTypes.oldNames)) {
  const [scope = '', old = ''] = path.split('.');
  KEYS[scope]?.set(old, KEYS[scope].get(name) as Key);
}

/** Looks a key up by its current or old name. Returns undefined if neither tox nor a known plugin reads it there. */
export function keyOf(scope: KeyScope, written: string): Key | undefined {
  return scope === 'gh-actions' ? { name: written, kind: 'lines' } : KEYS[scope]?.get(written);
}

export function keyNamesOf(scope: KeyScope): string[] {
  return [...(KEYS[scope]?.keys() ?? [])];
}

/** Whether tox ignores a key in this scope, because tox 4 dropped it, computes it, or reads it only elsewhere. */
export function isIgnored(scope: KeyScope, written: string): boolean {
  const key = keyOf(scope, written);
  if (key) return key.kind === 'constant';
  const other = { core: 'env', env: 'core' }[scope as string] as KeyScope | undefined;
  return other !== undefined && (DROPPED.test(written) || keyOf(other, written) !== undefined);
}

/** Like `keyOf`, but returns undefined for a key that tox computes, since it ignores a value for that. */
export function keyRead(scope: KeyScope, written: string): Key | undefined {
  return isIgnored(scope, written) ? undefined : keyOf(scope, written);
}

/** Returns undefined if the default depends on the machine, on the command line or on other keys. */
export function defaultOf(scope: KeyScope, name: string): string | number | boolean | never[] | undefined {
  return DEFAULTS.get(`${scope}.${name}`);
}
