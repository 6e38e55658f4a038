// Generates packages with a setup.cfg, out of the forms that real ones have, and edits to the TOML that is made of them.
import fc from 'fast-check';
import { oneEditOf } from './edits';
import { setupPy } from './setup-py';

const oneOf = (...texts: string[]) => fc.constantFrom(...texts);
const rarely = (usual: fc.Arbitrary<string>, rare: fc.Arbitrary<string>, weight = 4) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });
const sometimes = (part: fc.Arbitrary<string>, weight = 2) => rarely(oneOf(''), part, weight);
const mostly = (part: fc.Arbitrary<string>) => rarely(part, oneOf(''));
const inOrder = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(''));
const inAnyOrder = (...parts: fc.Arbitrary<string>[]) =>
  fc
    .tuple(...parts)
    .chain((texts) => fc.shuffledSubarray(texts, { minLength: texts.length }).map((it) => it.join('')));

const above = sometimes(oneOf('# Why.\n', '; An "old" note: 100%\n', '\n', '\n# A\n#   B\n'), 7);
const key = (names: string, value: fc.Arbitrary<string>) =>
  inOrder(
    above,
    oneOf(...names.split(' ')),
    rarely(oneOf(' = '), oneOf('=', ': ')),
    rarely(value, oneOf(''), 30),
    oneOf('\n'),
  );
const text = (names: string, ...values: string[]) => key(names, oneOf(...values));

/** On one line, or a member on each line with comments between. */
function list(members: string[], separator = ', ') {
  const some = fc.shuffledSubarray(members, { minLength: 1, maxLength: Math.min(members.length, 3) });
  const between = sometimes(oneOf('\n    # Between.', '\n', '\n# At the edge.', '\n    ; gone'), 5);
  return fc.tuple(some, fc.nat(5), between).map(([chosen, layout, comment]) => {
    // setuptools fails on a marker in the line of its key, and damaged files bring enough of such failures.
    if (layout < 2 && chosen.join().includes(';')) return `\n    ${chosen.join('\n    ')}`;
    if (layout === 0) return chosen.join(separator);
    return (layout === 1 ? '' : '\n    ') + chosen.join(`${comment}\n    `);
  });
}

const requirements = list(
  [
    'attrs>=21',
    'rich',
    'click >= 8, < 9  # for the shell',
    'tomli; python_version < "3.11"',
    "colorama;os_name=='nt'",
    'requests[socks,security]~=2.28',
    'wick @ https://example.org/wick.zip#sha256=00ff',
    'Ruamel.YAML (>=0.17)',
    'six \\\n      >=1.16',
  ],
  '; ',
);
const yesOrNo = oneOf('True', 'false', '1', 'yes', 'on', 'True # why', '0');
const names = oneOf(
  'Ana Li',
  'Ana Díaz',
  'Ana Li, Bo Wu',
  'A. Li',
  'The "Shop" team',
  'Shop, Inc.',
  'Ana and Bo',
  'Ana (lead)',
);
const addresses = oneOf(
  'ana@example.org',
  'ana@example.org',
  'a@example.org, b@example.org',
  'Ana <ana@example.org>',
  '"Li, Ana" <ana@example.org>',
  'ana at example.org',
);
const urls = rarely(
  oneOf('https://example.org/shop', 'https://example.org/a%%20b?c=1#d'),
  oneOf('example.org', 'https://example.org/%(name)s', '/docs'),
);

const metadata = inAnyOrder(
  text('name name name Name', 'shop', 'Shop_Front', 'shop.web'),
  mostly(
    text(
      'version',
      '1.0',
      '2.0.0-rc1',
      'v1.2.dev3',
      'attr: shop.__version__',
      'attr: shop.about.VERSION',
      'file: VERSION',
    ),
  ),
  sometimes(
    text(
      'description summary',
      'Sells "things" \\ 100%%',
      'One\n  two',
      'C# # too',
      'file: ABOUT.txt',
      'Café',
    ),
    1,
  ),
  sometimes(
    text(
      'long_description long-description',
      'file: README.md',
      'file:README.rst',
      'file: README.md, CHANGES.md',
      'file: README',
      'file: READ.me',
      'Plain',
      'A\n\n  B "c" \\',
    ),
    1,
  ),
  sometimes(
    text(
      'long_description_content_type',
      'text/markdown',
      'text/x-rst',
      'text/plain',
      'text/markdown; charset=UTF-8',
    ),
  ),
  sometimes(key('url home-page home_page', urls), 1),
  sometimes(key('download_url', urls), 6),
  sometimes(
    key(
      'project_urls',
      list([
        'Source = https://example.org/s',
        'Homepage = https://example.org/h',
        'Homepage = https://example.org/shop',
        'Bug Tracker=https://example.org/b?a=1',
        'CI: main = https://example.org/c',
        'license = https://example.org/l',
        'Download = https://example.org/d',
      ]),
    ),
  ),
  ...['author', 'maintainer'].flatMap((role, index) => [
    sometimes(key(role, names), 1 + index * 3),
    sometimes(key(`${role}_email ${role}-email`, addresses), 1 + index * 3),
  ]),
  sometimes(
    text(
      'license',
      'MIT',
      'MIT License',
      'BSD',
      'Apache 2.0',
      'Apache License, Version 2.0',
      'mit OR apache-2.0',
      'GPLv3+',
      'BSD-3-Clause',
      'GPL-2.0',
    ),
    1,
  ),
  sometimes(text('license_expression', 'MIT', 'mit'), 25),
  sometimes(text('license_file', 'LICENSE', 'COPYING.txt'), 6),
  sometimes(key('license_files', list(['LICENSE', 'NOTICE*', 'docs/*.txt'])), 3),
  sometimes(key('keywords', list(['shop', 'web store', 'a, b', 'C#']))),
  sometimes(
    key(
      'classifiers classifier',
      rarely(
        list([
          'Topic :: Utilities',
          'Programming Language :: C#',
          'License :: OSI Approved :: MIT License',
          'License :: OSI Approved',
          'License :: OSI Approved :: BSD License',
        ]),
        oneOf('file: classifiers.txt'),
        8,
      ),
    ),
    1,
  ),
  sometimes(key('platforms platform', list(['any', 'linux', 'OS X'])), 6),
  sometimes(key('provides obsoletes requires', list(['till', 'till.web (1.0)'])), 15),
  sometimes(text('description-file python_requires github_project install_requires', 'README.md'), 8),
);

const options = inAnyOrder(
  mostly(
    text('python_requires python-requires', '>=3.10', '>= 3.9, <4', '>=3.8', '~=3.11', '>=2.7, !=3.0.*'),
  ),
  mostly(
    rarely(
      text(
        'packages',
        'find:',
        'find:',
        'find_namespace:',
        'shop',
        'shop, shop.web',
        'shop, shop-stubs',
        '\n    shop\n    shop/web',
      ),
      text('py_modules', 'shop', 'shop, till'),
    ),
  ),
  sometimes(text('package_dir', '=src', '\n    = src', 'shop = lib', '=.')),
  sometimes(
    key('install_requires', rarely(requirements, oneOf('file: requirements.txt', 'file: a.in, b.in'), 6)),
    1,
  ),
  sometimes(
    key(
      'setup_requires',
      list(['setuptools>=42', 'setuptools', 'wheel', 'cython>=3  # for speed', 'setuptools>=40,<200'], '; '),
    ),
    5,
  ),
  sometimes(key('include_package_data', yesOrNo)),
  sometimes(key('zip_safe zip-safe', yesOrNo), 3),
  sometimes(key('scripts', list(['bin/run', 'bin/stop.sh'])), 8),
  sometimes(text('cmdclass', 'build_py = tasks.Build'), 20),
  sometimes(text('tests_require test_suite keywords dependency_links eager_resources', 'pytest'), 5),
);

const section = (name: string, ...keys: fc.Arbitrary<string>[]) =>
  inOrder(oneOf('\n'), above, oneOf(`[${name}]\n`), ...keys);
const globs = list(['*.txt', 'py.typed', 'data/*.json']);
const entryPoints = list([
  'shop = shop.cli:main',
  'shop-admin=shop.cli:admin [web]',
  '.txt = shop.web',
  'A b = shop:C.d',
]);

const setupCfg = inOrder(
  sometimes(oneOf('# The package.\n\n', '[flake8]\nmax-line-length = 99\n'), 5),
  section('metadata', metadata),
  inAnyOrder(
    section('options', options),
    sometimes(
      section(
        'options.packages.find',
        sometimes(text('where', 'src', '.', 'src, lib')),
        sometimes(key('include', list(['shop*', 'till']))),
        sometimes(key('exclude', list(['tests', 'tests.*', '*.tests'])), 1),
      ),
    ),
    sometimes(
      section(
        'options.extras_require',
        key('test Test_all', rarely(requirements, oneOf('file: test.in'), 8)),
        sometimes(
          key(
            'dev docs.html type-check a+b',
            rarely(requirements, oneOf('\n    %(test)s\n    ruff', 'file: dev.in')),
          ),
          1,
        ),
      ),
    ),
    sometimes(
      section(
        'options.entry_points',
        mostly(key('console_scripts', entryPoints)),
        sometimes(key('gui_scripts pytest11 shop.plugins a-b', entryPoints)),
      ),
    ),
    sometimes(section('options.package_data', key('* shop shop.web shop-stubs', globs)), 3),
    sometimes(section('options.exclude_package_data', key("* shop ''", globs)), 10),
    sometimes(section('options.data_files', key('share/shop etc', globs)), 10),
    sometimes(section('bdist_wheel', text('python_tag', 'py311')), 8),
  ),
);

const pyproject = inOrder(
  sometimes(oneOf('# Built with pip.\n')),
  mostly(
    inOrder(
      oneOf('[build-system]\nrequires = '),
      oneOf(
        '["setuptools"]',
        "['setuptools >= 40.8.0', 'wheel']",
        '[\n    "wheel",\n    "setuptools>=64"  # editable\n]',
        '["setuptools>=45,<76"]',
        '["setuptools>=80"]',
        '["setuptools", "setuptools-scm"]',
      ),
      oneOf('\n', '\nbuild-backend = "setuptools.build_meta"\n'),
    ),
  ),
  sometimes(oneOf('\n# Layout.\n[tool.black]\nline-length = 99\n', '\n[tool.setuptools_scm]\n'), 1),
);

/** The files of a package, by name. */
export const packageFiles = fc
  .tuple(setupCfg, sometimes(setupPy, 1), sometimes(pyproject))
  .map((texts) =>
    Object.fromEntries(
      ['setup.cfg', 'setup.py', 'pyproject.toml'].flatMap((name, at) =>
        texts[at] ? [[name, texts[at]]] : [],
      ),
    ),
  );

const REPLACEMENTS: [RegExp, string][] = [
  [/^[\w"].*[^[\n"]"?\n/gm, ''],
  [/^ {2}.*,.*\n/gm, ''],
  [/^(include-package-data|namespaces) = .*\n/gm, ''],
  [/= false/g, '= true'],
  [/= true/g, '= false'],
  [/", "/g, ', '],
  [/, "[\w-]+"/g, ''],
  [/>=/g, ' >= '],
  [/>=[\d.]+/g, ''],
  [/,<\d+/g, ''],
  [/", email = /g, '" }, { email = '],
  [/" \}, \{ email = /g, '", email = '],
  [/^Homepage/gm, 'homepage'],
  [/^Homepage/gm, 'Home'],
  [/text\/x-rst/g, 'text/markdown'],
  [/\{ file = ("[^"]*"), content-type = [^}]*\}/g, '$1'],
  [/^( {2}.*,\n)( {2}.*,\n)/gm, '$2$1'],
  [/(?<!["\w])"shop/g, '"Shop'],
  [/^\[project\]\n/gm, '$&keywords = ["new"]\n'],
  [/^\[project\]\n/gm, '$&license-files = []\n'],
  [/^\[project\.scripts\]/gm, '[project.gui-scripts]'],
  [/^\[tool\.setuptools\]\n/gm, '$&py-modules = []\n'],
];

export const projectEdit = oneEditOf(REPLACEMENTS);
