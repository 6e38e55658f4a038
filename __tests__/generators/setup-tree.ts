// Makes the files that a package has beside its config, so that setuptools finds modules, data and a readme.
type Texts = Record<string, string>;

const TOP: Texts = {
  ...Object.fromEntries(
    'README README.md README.rst READ.me CHANGES.md ABOUT.txt LICENSE docs/terms.txt bin/run fast.c'
      .split(' ')
      .map((name) => [name, `The text of ${name}`]),
  ),
  'MANIFEST.in': 'global-include *.json\n',
  VERSION: '4.1\n',
  'classifiers.txt': 'Topic :: Utilities\n',
  'requirements.txt': '# Why.\nidna>=3  # For names.\n\ntomli; python_version < "3.11"\n',
  'a.in': 'attrs\n',
  'b.in': 'rich\n',
  'test.in': 'pytest\n',
  'dev.in': '-r test.in\n',
  'tests/__init__.py': '',
};

const PACKAGE: Texts = {
  '__init__.py': '__version__ = "5.0"\n',
  'about.py': 'from shop import __version__ as VERSION\n',
  VERSION: '6.0',
  'notes.txt': '',
  'data/prices.json': '',
  'web/__init__.py': '',
  'plugins/extra.py': '',
};

/** The files for a generated package. Only the folders that its config names are there. */
export function generatedTree(config: string): Texts {
  const folders = [
    'shop',
    ...Object.entries({ src: 'src/shop', lib: 'lib', 'shop-stubs': 'shop-stubs' }).flatMap(
      ([word, folder]) => (new RegExp(`\\b${word}\\b`).test(config) ? folder : []),
    ),
  ];
  const root = folders.includes('src/shop') ? 'src/' : '';
  return {
    ...TOP,
    ...(config.length % 4 === 0 && { NOTICE: 'A notice', 'COPYING.txt': 'Terms' }),
    ...Object.fromEntries(
      folders.flatMap((folder) => Object.entries(PACKAGE).map(([name, text]) => [`${folder}/${name}`, text])),
    ),
    [`${root}till.py`]: '',
    [`${root}tasks.py`]: 'from setuptools.command.build_py import build_py\n\nclass Build(build_py): pass\n',
  };
}

/** Stand-ins for the packages and the version that a real setup.cfg names. */
export function treeFor(setupCfg: string): Texts {
  const root = /^(package_dir|where) *=\s*=? *src/m.test(setupCfg) ? 'src/' : '';
  const listed = /^packages *=(.*(\n[ \t].*)*)/m.exec(setupCfg)?.[1].match(/[\w.]+/g) ?? [];
  const [, module = 'shop', name = '__version__'] = /attr: *([\w.]+)\.(\w+)/.exec(setupCfg) ?? [];
  const modules = [module, ...listed.filter((it) => !it.startsWith('find'))];
  return {
    ...TOP,
    ...Object.fromEntries(
      modules.map((it) => [`${root}${it.replaceAll('.', '/')}/__init__.py`, `${name} = "5.0"\n`]),
    ),
  };
}
