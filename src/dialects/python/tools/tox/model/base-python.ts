// Works out which interpreter an environment gets, from the three keys below and from a factor such as `py312`.
import type { Env, Item } from './env';
import { OTHER_PYTHON } from './env-group';
import { placeholder, UNSET } from './expand';
import { ToxError } from './failures';
import type { Key } from './keys';
import { ALWAYS } from './logic';

const SPEC = /^(?:(?:python|py)|([a-z]+?))?-?(?:([2-9])(?:\.?(\d+))?((?:\.\d+)?))?(t?d?)$/;
export const PYTHON_KEYS = ['base_python', 'base_python_file', 'default_base_python'].map((name): Key => ({
  name,
  kind: 'list',
}));

/** `pythons` lists the Python factors of both files. `ignoresConflict` is tox's `ignore_base_python_conflict`. */
export function interpretersOf(env: Env, pythons: string[], ignoresConflict: boolean): Item[] {
  const [explicit, file, fallback] = PYTHON_KEYS as [Key, Key, Key];
  return env.evaluate((holds) => {
    const named = [...pythons, OTHER_PYTHON].find((factor) => holds(env.factor(factor)));
    const specs = env.valueOf(explicit, holds).filter((it) => it.trim() !== '');
    if (specs.length === 0) throw new ToxError('base_python is empty');
    if (specs[0] === UNSET && named) return [normaliseSpec(named)];
    if (specs[0] === UNSET) {
      const files = env.valueOf(file, holds).map((name) => placeholder(`the Python in ${name}`));
      if (files.length > 0) return files;
      const defaults = env.valueOf(fallback, holds);
      return [
        ...new Set(defaults.map((it) => (it === UNSET ? placeholder('host_python') : normaliseSpec(it)))),
      ];
    }
    // If the name has a Python that the file never mentions, tox either uses that Python or fails on the conflict.
    if (named === OTHER_PYTHON && specs.every((it) => SPEC.exec(it)?.[2])) return [named];
    // `{host_python}` can conflict in the TOML alone, so it counts as harmless only where conflicts are ignored.
    if (named === OTHER_PYTHON && ignoresConflict && specs.join() === placeholder('host_python'))
      return [named];
    if (!named || !specs.some((it) => conflicts(named, it))) return [...new Set(specs.map(normaliseSpec))];
    if (ignoresConflict) return [normaliseSpec(named)];
    throw new ToxError(`base_python conflicts with ${named}`);
  }, ALWAYS);
}

/** Gives `py312`, `3.12` and `python3.12` one spelling, since they ask for the same interpreter. */
function normaliseSpec(spec: string): string {
  const [, implementation, major, minor, micro = '', flags = ''] = SPEC.exec(spec) ?? [];
  return major && !implementation ? `python${major}${minor ? `.${minor}` : ''}${micro}${flags}` : spec;
}

function conflicts(factor: string, spec: string): boolean {
  const [named, given] = [SPEC.exec(factor), SPEC.exec(spec)];
  return [1, 2, 3].some((part) => named?.[part] && given?.[2] && named[part] !== given[part]);
}
