// Which interpreter an environment gets. That follows from three keys, and from the Python in the environment's name.
import type { Env, Item } from './env';
import { symbol, UNSET } from './expand';
import { Rejected } from './failures';
import type { Key } from './keys';
import { ALWAYS } from './logic';
import { OTHER_PYTHON } from './world';

const SPEC = /^(?:(?:python|py)|([a-z]+?))?-?(?:([2-9])(?:\.?(\d+))?((?:\.\d+)?))?(t?d?)$/;
export const PYTHON_KEYS = ['base_python', 'base_python_file', 'default_base_python'].map((name): Key => ({
  name,
  kind: 'list',
}));

/** `pythons` are all the Python factors that either file has. `ignoresConflict` is the core key of that name. */
export function interpretersOf(env: Env, pythons: string[], ignoresConflict: boolean): Item[] {
  const [explicit, file, fallback] = PYTHON_KEYS as [Key, Key, Key];
  return env.explore((ask) => {
    const named = [...pythons, OTHER_PYTHON].find((factor) => ask(env.factor(factor)));
    const specs = env.valueOf(explicit, ask).filter((it) => it.trim() !== '');
    if (specs.length === 0) throw new Rejected('base_python is empty');
    if (specs[0] === UNSET && named) return [spell(named)];
    if (specs[0] === UNSET) {
      const files = env.valueOf(file, ask).map((name) => symbol(`the Python in ${name}`));
      return files.length > 0
        ? files
        : [
            ...new Set(
              env.valueOf(fallback, ask).map((it) => (it === UNSET ? symbol('host_python') : spell(it))),
            ),
          ];
    }
    // A version either conflicts with a Python that the file never names, or is that Python.
    if (named === OTHER_PYTHON && specs.every((it) => SPEC.exec(it)?.[2])) return [named];
    // The same holds for tox's own Python, but a conflict may then be one that only this format has.
    if (named === OTHER_PYTHON && ignoresConflict && specs.join() === symbol('host_python')) return [named];
    if (!named || !specs.some((it) => conflicts(named, it))) return [...new Set(specs.map(spell))];
    if (ignoresConflict) return [spell(named)];
    throw new Rejected(`base_python conflicts with ${named}`);
  }, ALWAYS);
}

/** `py312`, `3.12` and `python3.12` ask for the same interpreter. */
function spell(spec: string): string {
  const [, implementation, major, minor, micro = '', flags = ''] = SPEC.exec(spec) ?? [];
  return major && !implementation ? `python${major}${minor ? `.${minor}` : ''}${micro}${flags}` : spec;
}

function conflicts(factor: string, spec: string): boolean {
  const [named, given] = [SPEC.exec(factor), SPEC.exec(spec)];
  return [1, 2, 3].some((part) => named?.[part] && given?.[2] && named[part] !== given[part]);
}
