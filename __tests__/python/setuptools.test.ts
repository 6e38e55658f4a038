import { migrate, resolve, verify } from '../../src';
import { codesOf, ini2toml, makeCheckout, reportOf } from '../support/cli';
import { namesIn, read, snapshot, writeFiles } from '../support/folders';

const TOOLS = ['--tools', 'setuptools'];
const FINISH = [...TOOLS, '.', '--update-references', '--delete-ini'];
const CORE = '[metadata]\nname = shop\nversion = 1.0\n';
const MODERN = '[options]\npython_requires = >=3.10\n';
const script = (keywords: string) => `from setuptools import setup\n\nsetup(${keywords})\n`;

const optionsFor = (files = {}) => ({ tools: ['setuptools'], fileName: 'setup.cfg', files });
const convert = (ini: string, files = {}) => migrate(ini, optionsFor(files));
const errorOf = (ini: string, files = {}) =>
  convert(ini, files).diagnostics.find(({ severity }) => severity === 'error');
const diagnosticsOf = (report) => report.files.flatMap(({ diagnostics }) => diagnostics);

/** The two config files after the whole job. */
function finish(ini: string, files = {}) {
  const folder = makeCheckout({ 'setup.cfg': ini, ...files });
  const report = reportOf(folder, FINISH);
  expect(report.exitCode).toBe(0);
  const left = namesIn(folder).includes('setup.cfg') ? read(folder, 'setup.cfg') : undefined;
  return { folder, report, left, toml: read(folder, 'pyproject.toml') };
}

describe('the TOML', () => {
  test.each([
    [
      'one person',
      'author = Ana Li\nauthor_email = a@b.org',
      'authors = [{ name = "Ana Li", email = "a@b.org" }]',
    ],
    ['an alias', 'home-page = https://b.org', '[project.urls]\nHomepage = "https://b.org"'],
    ['a placeholder', 'description = 100%% %(name)s', 'description = "100% shop"'],
    ['keywords, which no space divides', 'keywords = a b, c', 'keywords = ["a b", "c"]'],
    ['a comment beside a requirement', '[options]\ninstall_requires =\n  a>=1  # Why.', '  "a>=1",  # Why.'],
    ['the default of package data', '[options]\npackages = shop', 'include-package-data = false'],
    ['the default of a search', '[options]\npackages = find:', 'namespaces = false'],
    ['a boolean that is not one to setuptools', '[options]\nzip_safe = on', 'zip-safe = false'],
    [
      'a group with a dot',
      '[options.entry_points]\na.b = c = d:e',
      '[project.entry-points."a.b"]\nc = "d:e"',
    ],
    ['requirements from a file', '[options]\ninstall_requires = file: a.txt', '"setuptools>=62.6"'],
    ['a key that setuptools ignores', '[options]\ntests_require = a', '# tests_require = a'],
    ['a key in the wrong section', 'python_requires = >=3.9', '# python_requires = >=3.9'],
  ])('spells %s', (_, ini, toml) => {
    expect(convert(`${CORE}${ini}\n`).toml).toContain(toml);
  });

  test('an existing file keeps its text, and its requirement on setuptools gains a floor', () => {
    const rest = '\n[tool.black]\nline-length  =  99\n';
    const { toml } = convert(`${CORE}[options]\nsetup_requires =\n  cython\n  setuptools>=40\n`, {
      'pyproject.toml': `[build-system]\nrequires = ["setuptools >= 42", "wheel"]  # Why.\n${rest}`,
    });
    expect(toml).toMatch(
      /^\[build-system\]\nrequires = \["setuptools >= 61.2", "wheel", "cython"\] {2}# Why/,
    );
    expect(toml).toContain(rest);
    expect(toml.indexOf('[project]')).toBeLessThan(toml.indexOf('[tool.black]'));
  });

  test.each([
    ['a literal', '__version__ = "1.0"\n', '"setuptools.build_meta"'],
    ['an import', 'from shop.about import __version__\n', '"setuptools.build_meta:__legacy__"'],
  ])('a version that is %s gets the backend that can read it', (_, module, backend) => {
    const ini = '[metadata]\nname = shop\nversion = attr: shop.__version__\n';
    expect(finish(ini, { 'shop/__init__.py': module }).toml).toContain(`build-backend = ${backend}\n`);
  });

  test('a boolean with a comment after it stays false, keeps that comment, and gets a warning', () => {
    const { toml, diagnostics } = convert(`${CORE}[options]\nzip_safe = True  # Why.\n`);
    expect(toml).toContain('# zip_safe = True  # Why.\nzip-safe = false\n');
    expect(diagnostics).toMatchObject([{ code: 'surprising-value', line: 5 }]);
  });

  test('CRLF gives the same TOML, and a byte order mark its own message', () => {
    expect(convert(CORE.replaceAll('\n', '\r\n')).toml).toBe(convert(CORE).toml);
    expect(errorOf(`\uFEFF${CORE}`).code).toBe('byte-order-mark');
  });
});

describe('the proof', () => {
  const INI = `${CORE}url = https://b.org\n[options]\npackages = find:\ninstall_requires = attrs\n`;
  const { toml, proof } = convert(INI);

  test('names the equivalences that it used', () => {
    expect(proof.equivalences).toEqual(['Home-page becomes a Project-URL']);
    expect(convert(CORE).proof.equivalences).toBeUndefined();
  });

  test.each([
    ['install_requires', '"attrs"', '"cattrs"'],
    ['include_package_data', 'include-package-data = false', ''],
    ['packages', 'namespaces = false', ''],
    ['project_urls', 'Homepage', 'Source'],
  ])('finds a difference in %s', (option, from, to) => {
    const { differences } = verify(INI, toml.replace(from, to), optionsFor()).proof;
    expect(differences).toContainEqual(expect.objectContaining({ option }));
  });

  test('a malformed requirement on setuptools does not stand for one of setup_requires', () => {
    const ini = `${CORE}[options]\nsetup_requires =\n  setuptools>=70\n  setuptools>=40,<200\n`;
    const written = convert(ini).toml;
    expect(verify(ini, written, optionsFor()).ok).toBe(true);
    expect(verify(ini, written.replace('>=40', ''), optionsFor()).ok).toBe(false);
  });

  test('both formats resolve to the same settings', () => {
    const ini = `${CORE}[options]\ninstall_requires = attrs\n`;
    const { options } = resolve(ini, 'ini', optionsFor());
    expect(options).toContainEqual(expect.objectContaining({ option: 'install_requires', value: ['attrs'] }));
    expect(resolve(convert(ini).toml, 'toml', { tools: ['setuptools'] }).options).toEqual(options);
  });
});

describe('what stays in setup.cfg', () => {
  test('nothing, where the licence spells an SPDX name and the Python is new enough', () => {
    const classifier = 'classifiers = License :: OSI Approved :: MIT License\n';
    const { toml, left } = finish(`${CORE}license = MIT License\n${classifier}${MODERN}`);
    expect(left).toBeUndefined();
    expect(toml).toMatch(/"setuptools>=77"[^]*\nlicense = "MIT"\n/);
    expect(toml).not.toContain('License ::');
  });

  test.each([
    ['a licence that spells no SPDX name', 'license = BSD\n', MODERN, /SPDX/],
    [
      'a licence, under an old Python',
      'license = MIT\n',
      '[options]\npython_requires = >=3.8\n',
      /Python 3.9/,
    ],
    [
      'a licence that a classifier contradicts',
      'license = MIT\n',
      `classifiers = License :: Freeware\n${MODERN}`,
      /classifier/,
    ],
    ['an empty licence file', 'license_file =\n', MODERN, /empty/],
    ['a URL that TOML rejects', 'url = /shop\n', '', /whole URL/],
  ])('%s', (_, line, rest, reason) => {
    const { folder, report, left } = finish(CORE + line + rest);
    expect(left.trim()).toBe(`[metadata]\n${line}`.trim());
    expect(diagnosticsOf(report)).toMatchObject([
      { code: 'key-stays', line: 4, message: expect.stringMatching(reason) },
    ]);
    expect(reportOf(folder, ['--check', ...TOOLS, '.']).exitCode).toBe(0);
    expect(reportOf(folder, FINISH)).toMatchObject({ exitCode: 0, written: [] });
  });

  test('the sections of commands and of other programs', () => {
    const rest = '[bdist_wheel]\nuniversal = 1\n\n[versioneer]\nVCS = git\n';
    expect(finish(`${CORE}\n${rest}`).left).toBe(rest);
  });

  test('extras that setup.py overrules, if their files go into the source archive', () => {
    const extras = '[options.extras_require]\ndev = file: dev.txt\n';
    expect(finish(`${CORE}\n${extras}`, { 'setup.py': script('extras_require={"a": ["b"]}') }).left).toBe(
      extras,
    );
  });

  test('a version that would overrule setuptools_scm, unless it is an attribute, which never counted', () => {
    const files = {
      'pyproject.toml': '[build-system]\nrequires = ["setuptools_scm"]\n[tool.setuptools_scm]\n',
    };
    expect(finish(CORE, files).left).toBe('[metadata]\nversion = 1.0\n');
    const { toml } = finish(CORE.replace('1.0', 'attr: shop.VERSION'), files);
    expect(toml).toMatch(/# version = attr: shop.VERSION\n/);
    expect(toml).toContain('dynamic = ["version"]');
  });

  test('everything, without --delete-ini, and the report names the keys that then count twice', () => {
    const ini = `${CORE}url = https://b.org\n`;
    const folder = makeCheckout({ 'setup.cfg': ini });
    expect(diagnosticsOf(reportOf(folder, [...TOOLS, '.']))).toMatchObject([
      { code: 'meaning-shift', message: expect.stringContaining('url (line 4)') },
    ]);
    expect(read(folder, 'setup.cfg')).toBe(ini);
  });
});

describe('setup.py', () => {
  test('what it gives is dynamic, and what it overrules becomes a comment', () => {
    const { toml } = convert(`${CORE}description = Old\n`, {
      'setup.py': script('name="shop", description="New", install_requires=read("a.txt")'),
    });
    expect(toml).toContain('name = "shop"');
    expect(toml).toContain('dynamic = ["description", "dependencies"]');
    expect(toml).toContain('# description = Old');
  });

  test.each([
    ['keywords that cannot be seen', script('**load()'), 'unproved', /cannot be seen/],
    ['pbr', script('pbr=True'), 'unproved', /pbr builds/],
    ['entry points as one text', script('entry_points="[a]\\nb = c"'), 'unproved', /one text/],
    ['too many calls', script(`${'a=setup('.repeat(30)}${')'.repeat(30)}`), 'limit-exceeded', /20 calls/],
    ['too many keywords', script('a=1,'.repeat(201)), 'limit-exceeded', /200 keywords/],
  ])('is refused with its line for %s', (_, text, code, message) => {
    const folder = makeCheckout({ 'setup.cfg': CORE, 'setup.py': text });
    const before = snapshot(folder);
    expect(diagnosticsOf(reportOf(folder, [...FINISH, '--force']))).toMatchObject([
      { file: 'setup.py', line: 3, code, message: expect.stringMatching(message) },
    ]);
    expect(snapshot(folder)).toEqual(before);
  });

  test('is never run', () => {
    const { folder } = finish(CORE, { 'setup.py': `open("ran", "w")\n${script('')}` });
    expect(namesIn(folder)).not.toContain('ran');
  });
});

test.each([
  [
    'another backend',
    CORE,
    '[build-system]\nrequires = []\nbuild-backend = "hatchling.build"\n',
    /hatchling/,
  ],
  [
    'a [project] that differs',
    CORE,
    '[project]\nname = "shop"\nversion = "2.0"\n',
    /differs from it in .*version/,
  ],
  ['a cap on setuptools', CORE, '[build-system]\nrequires = ["setuptools<60"]\n', /below 61.2/],
  ['a name in quotes', CORE.replace('shop', '"shop"'), '', /a name of letters/],
  [
    'a class that is imported too early',
    `${CORE}[options]\ncmdclass = a = b.C\npackages = shop\n`,
    '',
    /searches/,
  ],
])('refuses %s', (_, ini, pyproject, message) => {
  expect(errorOf(ini, { 'pyproject.toml': pyproject }).message).toMatch(message);
});

describe('the repository', () => {
  const READER =
    'import configparser\nc = configparser.ConfigParser()\nc.read("setup.cfg")\nprint(c["metadata"])\n';

  test.each([
    ['docs/conf.py', READER],
    ['.bumpversion.cfg', '[bumpversion]\ncurrent_version = 1.0\n\n[bumpversion:file:setup.cfg]\n'],
    ['Makefile', 'lock:\n\tpip-compile setup.cfg\n'],
    ['.pre-commit-config.yaml', 'repos:\n  - repo: a\n    hooks:\n      - id: setup-cfg-fmt\n'],
    ['requirements.txt', 'setuptools==58.0\n'],
  ])('%s is an obstacle, although the file stays', (name, text) => {
    const folder = makeCheckout({ 'setup.cfg': `${CORE}\n[flake8]\nignore = E1\n`, [name]: text });
    const before = snapshot(folder);
    const { status, stderr } = ini2toml(folder, FINISH);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${name}:`)]);
    expect(snapshot(folder)).toEqual(before);
  });

  test('bump2version is an obstacle from inside setup.cfg too', () => {
    const bump = '[bumpversion]\ncurrent_version = 1.0\n\n[bumpversion:file:setup.cfg]\n';
    expect(reportOf(makeCheckout({ 'setup.cfg': `${CORE}\n${bump}` }), FINISH).exitCode).toBe(2);
  });

  test('a test that writes a setup.cfg of its own is none', () => {
    const own = 'def test_version(tmp_path):\n    (tmp_path / "setup.cfg").write_text("")\n';
    expect(finish(`${CORE}\n[flake8]\nignore = E1\n`, { 'tests/test_a.py': own }).left).toContain('[flake8]');
  });

  test('CI on a Python that cannot read [project] is refused', () => {
    const folder = makeCheckout({
      'setup.cfg': CORE,
      '.travis.yml': 'language: python\npython:\n  - "3.6"\n',
    });
    expect(codesOf(reportOf(folder, FINISH))).toContain('old-tool');
    expect(namesIn(folder)).not.toContain('pyproject.toml');
  });
});

describe('with all tools', () => {
  const ALL = ['--tools', 'all', '.', '--update-references', '--delete-ini'];
  const FILES = {
    'setup.cfg': `[tool:pytest]\ntestpaths = tests\n\n${CORE}`,
    'tox.ini': '[tox]\nenvlist = py312\n',
  };

  test('no INI is left, and the package comes ahead of the tools', () => {
    const folder = makeCheckout(FILES);
    expect(reportOf(folder, ALL)).toMatchObject({ exitCode: 0, remaining: [] });
    expect(read(folder, 'pyproject.toml').match(/^\[.*/gm)).toEqual([
      '[build-system]',
      '[project]',
      '[tool.setuptools]',
      '[tool.pytest.ini_options]',
    ]);
  });

  test('a tool that must refuse gives the command that moves the rest', () => {
    const folder = makeCheckout({ ...FILES, 'setup.py': script('pbr=True') });
    const { exitCode, next } = reportOf(folder, ALL);
    expect([exitCode, next.command]).toEqual([2, expect.stringContaining('--tools pytest,tox')]);
    expect(reportOf(folder, next.command.split(' ').slice(1)).exitCode).toBe(0);
    expect(read(folder, 'setup.cfg')).toBe(CORE);
  });

  test('a section of tox.ini goes into setup.cfg in a second run', () => {
    const folder = makeCheckout({ ...FILES, 'tox.ini': `${FILES['tox.ini']}\n[pep8]\nignore = E1\n` });
    const first = reportOf(folder, ALL);
    expect(diagnosticsOf(first).map(({ hint }) => hint)).toContain(
      'Move the other tools first, and then tox.',
    );
    const second = reportOf(folder, first.next.command.split(' ').slice(1));
    expect(reportOf(folder, second.next.command.split(' ').slice(1)).exitCode).toBe(0);
    expect(read(folder, 'setup.cfg')).toBe('[pep8]\nignore = E1\n');
  });

  test('the check fails until the package has moved, and again once the two files differ', () => {
    const folder = makeCheckout({ 'setup.cfg': CORE });
    const check = () => reportOf(folder, ['--check', '--tools', 'all', 'setup.cfg']).exitCode;
    expect(check()).toBe(1);
    reportOf(folder, [...TOOLS, '.']);
    expect(check()).toBe(0);
    writeFiles(folder, { 'setup.cfg': CORE.replace('1.0', '1.1') });
    expect(check()).toBe(1);
  });

  test('a run on one file without --tools gives a command for the whole folder', () => {
    const folder = makeCheckout({ ...FILES, 'setup.cfg': CORE });
    expect(reportOf(folder, ['setup.cfg'])).toMatchObject({
      written: [],
      next: { command: 'ini2toml . --tools setuptools,tox --update-references --delete-ini' },
    });
  });
});
