// Generates setup.py files whose keywords are written out, computed, None or left out, in the ways that real scripts have.
import fc from 'fast-check';

const VALUES: Record<string, string[]> = {
  name: ['"shop"'],
  version: ['"3.0"', '".".join("31")', 'pkgutil.get_data("shop", "VERSION").decode()'],
  description: ['"From the script"', '""'],
  long_description: ['"Text"', 'open("README.md").read()', 'runpy.run_module("shop.about")["VERSION"]'],
  long_description_content_type: ['"text/plain"'],
  url: ['"https://example.org/script"'],
  author: ['"Cy"'],
  author_email: ['"cy@example.org"'],
  maintainer: ['"Di"'],
  license: ['"MIT"'],
  license_files: ['["LICENSE"]', '[]'],
  keywords: ['[]', '["till"]'],
  classifiers: ['["License :: OSI Approved :: MIT License"]', '["Topic :: Utilities"]'],
  project_urls: ['{"Chat": "https://example.org/chat"}'],
  python_requires: ['">=3.11"'],
  install_requires: ['["idna"] * 1', `["idna; os_name == 'nt'"]`, '[]'],
  extras_require: ['{"x": ["idna"]}'],
  setup_requires: ['["cython"]', '["setuptools_scm"]'],
  entry_points: ['{"console_scripts": ["till = shop:main"]}', 'dict(a=["b = c"])', '"[a]\\nb = c"', '{}'],
  include_package_data: ['True', 'False', '1'],
  zip_safe: ['False'],
  packages: ['["shop"]', 'find_packages()', '[]'],
  py_modules: ['["till"]'],
  package_dir: ['{"": "src"}'],
  package_data: ['{"shop": ["*.txt"]}'],
  ext_modules: ['[Extension("shop.fast", ["fast.c"])]', '[]'],
  use_scm_version: ['True', 'False'],
  options: ['{"build": {"force": 1}}', '{"options": {"include_package_data": "1"}}'],
};
const KEYWORDS = [...Object.keys(VALUES), 'ext_modules', 'long_description', 'entry_points'];

/** Lines above the call, and the argument in it. KEY, VALUE and TEST stand for the parts that vary. */
const FORMS: [above: string, argument: string][] = [
  ...Array<[string, string]>(8).fill(['', 'KEY=VALUE']),
  ['', 'KEY=None'],
  ['', 'KEY=VALUE if TEST else None'],
  ['', 'KEY=(VALUE if TEST else VALUE)'],
  ['', 'KEY=(TEST or None) and VALUE'],
  ['', 'KEY={True: VALUE}.get(TEST)'],
  ['', 'KEY={True: VALUE}.get(TEST) or VALUE'],
  ['the_KEY = VALUE', 'KEY=the_KEY'],
  ['KEY: object = VALUE', 'KEY=KEY'],
  ['KEY = None\nif TEST: KEY = VALUE', 'KEY=KEY'],
  ['KEY = VALUE\nif TEST:\n    other, KEY = 1, None', 'KEY=KEY'],
  ['try:\n    assert TEST\n    KEY = VALUE\nexcept AssertionError:\n    KEY = None', 'KEY=KEY'],
  ['the_KEY = None\nif TEST:\n    globals().update({"the_" + "KEY": VALUE})', 'KEY=the_KEY'],
  ['def get_KEY():\n    with open("README"):\n        return VALUE', 'KEY=get_KEY()'],
  ['def get_KEY():\n    if TEST:\n        return VALUE', 'KEY=get_KEY()'],
  ['def get_KEY():\n    if TEST: return\n    return VALUE', 'KEY=get_KEY()'],
  ['more_KEY = dict(KEY=VALUE)', '**more_KEY'],
  ['more_KEY = {}\nif TEST:\n    more_KEY["KEY"] = VALUE', '**more_KEY'],
];

/** ALL stands for every argument, and REST for all but the first. */
const CALLS = [
  ...Array<string>(8).fill('setup(ALL)'),
  'if __name__ == "__main__":\n    setuptools.setup(ALL)',
  'def main():\n    setup(ALL)\n\nmain()',
  'if TEST:\n    setup(ALL)\nelse:\n    setup(REST)',
  'if TEST:\n    setup(REST)\nelse:\n    setup(ALL)',
  'setup = functools.partial(setup, ALL)\nsetup()',
];

const test = fc.constantFrom('os.path.exists("README")', 'os.path.exists("nowhere")');

const argument = fc.constantFrom(...KEYWORDS).chain((key) =>
  fc.tuple(fc.constantFrom(...FORMS), fc.constantFrom(...VALUES[key]), test).map(([form, value, test]) => {
    const [above, code] = form.map((it) =>
      it.replaceAll('KEY', key).replaceAll('VALUE', value).replaceAll('TEST', test),
    );
    return { key, above, code };
  }),
);

export const setupPy = fc
  .tuple(
    fc.uniqueArray(argument, { maxLength: 3, selector: ({ key }) => key }),
    fc.constantFrom(...CALLS),
    test,
  )
  .map(([passed, call, test]) => {
    const codes = passed.map(({ code }) => code);
    const body = [
      ...passed.map(({ above }) => above).filter(Boolean),
      call.replace('TEST', test).replace('ALL', codes.join(', ')).replace('REST', codes.slice(1).join(', ')),
    ].join('\n');
    const modules = ['functools', 'os', 'pkgutil', 'runpy', 'setuptools'].filter((it) =>
      body.includes(`${it}.`),
    );
    const imports = modules.map((it) => `import ${it}\n`).join('');
    return `${imports}from setuptools import Extension, find_packages, setup\n\n${body}\n`;
  });
