// Packages that look as if they could be proved. What each test expects is what the real setuptools does.
import { migrate, verify } from '../../src';

const CORE = '[metadata]\nname = shop\nversion = 1.0\n';
const LEGACY = 'build-backend = "setuptools.build_meta:__legacy__"';

const optionsFor = (files = {}) => ({ tools: ['setuptools'], fileName: 'setup.cfg', files });
const convert = (ini: string, files = {}) => migrate(ini, optionsFor(files));
const errorOf = ({ diagnostics }) => diagnostics.find(({ severity }) => severity === 'error');
const withScript = (code: string, ini = CORE) =>
  convert(ini, { 'setup.py': `from setuptools import setup\n${code}\n` });

describe('a keyword of setup()', () => {
  test.each([
    'setup(long_description=A if B else None)',
    'setup(long_description=os.environ.get("A"))',
    'setup(long_description=A and "text")',
    'setup(description=about["summary"])',
    'a = None\nif B: a = "text"\nsetup(author=a)',
    'a = "text"\nif B:\n    b, a = f()\nsetup(license=a)',
    'a = "text"\ndef main(a=None):\n    setup(maintainer=a)',
    'a = ">=3"\nfrom b import c, a\nsetup(python_requires=a)',
    'a = None\nexec(open("a.py").read())\nsetup(description=a)',
    'def read():\n    if A:\n        return "text"\nsetup(long_description=read())',
    'if A:\n    setup(classifiers=["B"])\nelse:\n    setup()',
  ])('is refused where it may be None or absent: %j', (code) => {
    expect(errorOf(withScript(code))).toMatchObject({
      code: 'unproved',
      message: expect.stringMatching(/may be None/),
    });
  });

  test.each([
    'setup(long_description=open("a").read())',
    'setup(long_description=os.environ.get("A") or "")',
    'with open("a") as f:\n    a = f.read()\na += "b"\nsetup(long_description=a)',
    'try:\n    a: str = f"{b}"\nexcept OSError:\n    a = ""\nsetup(long_description=a)',
    'def read(name):\n    with open(name) as f:\n        return f.read()\nsetup(long_description=read("a"))',
    'if A:\n    setup(long_description="a")\nelse:\n    setup(long_description="b" + c)',
    'django.setup()\nsetup(long_description="a")',
  ])('is dynamic where it is always given: %j', (code) => {
    expect(withScript(code).toml).toContain('dynamic = ["readme"]');
  });

  test('may be None where setup.cfg then gives the field', () => {
    const { toml } = withScript('setup(description=f())', `${CORE}description = Shop\n`);
    expect(toml).toContain('dynamic = ["description"]');
  });

  test.each([
    ['ext_modules=[a] if B else None', /searches for packages/],
    ['include_package_data=f()', /neither True nor False/],
    ['include_package_data=1', /neither True nor False/],
    ['entry_points=f()', /one text/],
    ['entry_points={"a": []} if B else None', /or None/],
    ['options={"options": {"packages": "a"}}', /may set keys/],
    ['options=dict(metadata=dict(author="A"))', /may set keys/],
    ['command_options=f()', /may set keys/],
  ])('is refused where no TOML is right for every value: %s', (keyword, message) => {
    expect(errorOf(withScript(`setup(${keyword})`))).toMatchObject({
      line: 2,
      message: expect.stringMatching(message),
    });
  });

  test.each([
    ['ext_modules=[]', '\npackages = []'],
    ['ext_modules=cythonize(a), packages=f()', '\npy-modules = []'],
    ['ext_modules=f(), packages=find_packages()', 'include-package-data = false'],
    ['include_package_data=bool(f())', '[project]'],
    ['entry_points=dict(f())', '"scripts", "gui-scripts", "entry-points"'],
    ['options={"bdist_wheel": {"universal": a}}', '[project]'],
    ['licence="MIT"', 'dynamic = ["license"]'],
  ])('gets the TOML that is right for every value: %s', (keyword, toml) => {
    expect(withScript(`setup(${keyword})`).toml).toContain(toml);
  });

  test.each([
    ['setup = partial(setup, author="A")\nsetup()', /another name/],
    ['import skbuild\nskbuild.setup(author="A")', /comes from skbuild/],
  ])('is refused where the call is hidden: %j', (code, message) => {
    expect(errorOf(withScript(code)).message).toMatch(message);
  });

  test('does not overflow the stack, however deep its brackets or its chain of names', () => {
    const chain = Array.from({ length: 5000 }, (_, at) => `a${at + 1} = a${at}\n`).join('');
    for (const code of [
      `${chain}setup(author=a5000)`,
      `setup(author=${'('.repeat(9000)}a${')'.repeat(9000)})`,
    ])
      expect(errorOf(withScript(code)).code).toMatch(/^(unproved|limit-exceeded)$/);
  });
});

describe('what takes part in the build', () => {
  const ATTRIBUTE = CORE.replace('1.0', 'attr: shop.VERSION');
  const requiring = (text: string) => `[build-system]\nrequires = [${text}]\n`;

  test.each([
    ['is not required', `${requiring('"setuptools"')}[tool.setuptools_scm]\n`, ''],
    ['has a marker', `${requiring(`"setuptools_scm; os_name == 'nt'"`)}[tool.setuptools_scm]\n`, ''],
    ['may be switched off', requiring('"setuptools_scm"'), 'use_scm_version=f()'],
  ])('a version stays beside a plugin that %s', (_, pyproject, keyword) => {
    const { diagnostics } = convert(ATTRIBUTE, {
      'pyproject.toml': pyproject,
      'setup.py': `setup(${keyword})`,
    });
    expect(diagnostics).toMatchObject([{ code: 'key-stays', line: 3 }]);
  });

  test.each([
    'import pkgutil\nsetup(version=pkgutil.get_data("shop", "V").decode())',
    'import runpy\nsetup()',
    'from importlib import resources\nsetup()',
    'try: import shop\nexcept ImportError: pass\nsetup()',
    'import os, shop\nsetup()',
    'setup(version=eval(open("a").read()))',
  ])('a script that may need its folder keeps the legacy backend: %j', (code) => {
    expect(withScript(code).toml).toContain(LEGACY);
  });

  test('a plain script does not', () => {
    expect(withScript('setup(long_description=open("a").read())').toml).toContain('build_meta"\n');
  });

  test.each([
    ['is outside package_dir', '[options]\npackage_dir = =src\n', 'VERSION = "1"\n'],
    ['has an annotation', '', 'import shop.a\nVERSION: str = "1"\n'],
    ['only shows a literal in its docstring', '', '"""\nVERSION = "1"\n"""\nfrom shop.a import VERSION\n'],
  ])('an attribute keeps the legacy backend if its module %s', (_, options, module) => {
    expect(convert(ATTRIBUTE + options, { 'shop/__init__.py': module }).toml).toContain(LEGACY);
  });
});

describe('the stated minimum', () => {
  test.each([
    '[options]\npackages = shop-stubs',
    '[options]\npy_modules = a-b',
    '[options]\npackage_dir = a-b = lib',
    '[options.package_data]\nshop-stubs = *.pyi',
    '[options.extras_require]\ntype-check = file: a.txt',
  ])('does not rise for a name that can stay in setup.cfg: %j', (ini) => {
    const { toml, diagnostics } = convert(`${CORE}${ini}\n`);
    expect(diagnostics).toMatchObject([
      { code: 'key-stays', message: expect.stringContaining('older releases') },
    ]);
    expect(toml).toMatch(/"setuptools>=61.2"/);
  });

  test.each([
    ['long_description="A"', '', '62'],
    ['', 'project_urls = license = https://b.org', '62.6'],
    ['license_files=["A"]', '', '67.8'],
  ])('rises where there is no other spelling: %s%s', (keyword, ini, version) => {
    expect(withScript(`setup(${keyword})`, `${CORE}${ini}\n`).toml).toContain(`"setuptools>=${version}"`);
  });
});

test('a NOTICE, which early releases would leave out of the wheel, raises the minimum', () => {
  expect(convert(CORE, { NOTICE: 'Ours.' }).toml).toContain('"setuptools>=67.8"');
});

test.each([
  ['author =\n  Ana\n  Bo', /several lines/],
  ['license_expression = MIT', /before 3.9/],
  ['[optionspackage_data]\n* = a', /for \[options.package_data\]/],
])('%j is refused with its line', (text, message) => {
  expect(errorOf(convert(`${CORE}${text}\n`))).toMatchObject({
    line: 4,
    message: expect.stringMatching(message),
  });
});

test('the check fails on a lost classifier of a licence, unless an SPDX expression took its place', () => {
  const ini = `${CORE}license = MIT\nclassifiers = License :: OSI Approved :: MIT License\n`;
  const { toml } = convert(ini);
  expect(verify(ini, toml, optionsFor()).ok).toBe(true);
  expect(verify(ini, toml.replace(/"License ::.*"/, ''), optionsFor()).ok).toBe(false);
});

test('requirements stay where old releases read them beside those of setup.py', () => {
  const ini = `${CORE}[options]\ninstall_requires = a\n`;
  const { diagnostics } = withScript(`setup(install_requires=["b; os_name == 'nt'"])`, ini);
  expect(diagnostics).toMatchObject([{ code: 'key-stays', line: 5 }]);
});

test('a malformed requirement of the build is an error with its line', () => {
  const files = { 'pyproject.toml': '[build-system]\nrequires = ["setuptools, wheel"]\n' };
  expect(errorOf(convert(CORE, files))).toMatchObject({ code: 'toml-misread', line: 2 });
});

describe('a value that setuptools rejects', () => {
  const requirements = (text: string) => `[options]\ninstall_requires =\n  attrs\n  ${text}`;

  test.each([
    ...['a = 1.20', 'a>=1.*', 'a~=1', 'a>=1 b', 'a[b', 'a>=1,,<2', '-e .', 'a# Why', 'a @', 'a (>=1'].map(
      requirements,
    ),
    ...['os_name', 'os_name == nt', 'os == "nt"', '(os_name == "nt"', 'os_name == "a" and'].map((it) =>
      requirements(`a; ${it}`),
    ),
    '[options]\nsetup_requires = a b',
    '[options]\npython_requires = 3.9',
    '[options]\npython_requires = >=3.6.*',
    '[options]\npackages = find',
    '[options.extras_require]\na = b\nc = d 1',
    '[options.entry_points]\na =\n  b = c\n  d',
    '[options.entry_points]\na =\n  b = c\n  b = d',
    '[options.entry_points]\na = b = c:d:e',
    'long_description = file: ../README.md',
    '[options.extras_require]\n>=1.16',
    'license_expression = Mine',
    'license_files = /LICENSE',
    'provides = a-b',
    'home-pag{e = a',
    'classifiers = License :: A}',
    '[bdist_wheel]\nuniversl = 1',
    '[bdist_wheel]\nuniversal = 1  # Why.',
  ])('is an error with its line: %j', (text) => {
    const ini = CORE + text;
    expect(errorOf(convert(`${ini}\n`))).toMatchObject({
      code: 'unreadable-option',
      line: ini.split('\n').length,
    });
  });

  test.each([
    'a (>=1,<2)',
    'a[b, c] ~= 1.2.post1',
    'a==1.*,!=1.3+local,',
    'a @ https://b.org/c;d ; os_name == "nt"',
    `a;(os.name=='nt' or "arm" not in platform_machine) and python_version<"3"`,
  ])('is not %j', (text) => {
    expect(convert(`${CORE}${requirements(text)}\n`).ok).toBe(true);
  });

  test('is found in a version, and in the files that keys name', () => {
    for (const version of ['1..0', 'attr: shop.VERSION  # Why.'])
      expect(errorOf(convert(CORE.replace('1.0', version))).line).toBe(3);
    const ini = `${CORE}[options]\ninstall_requires = file: a.txt\n`;
    expect(errorOf(convert(ini, { 'a.txt': '-r b.txt\n' })).message).toContain('"-r b.txt", from a file');
  });

  test('counts for nothing where setup.py overrules it', () => {
    expect(withScript('setup(version="2")', CORE.replace('1.0', 'none')).ok).toBe(true);
  });

  test('fails the check where both files have it', () => {
    const ini = `${CORE}${requirements('a==1')}\n`;
    const [badIni, badToml] = [ini, convert(ini).toml].map((text) => text.replace('==', '='));
    expect(verify(badIni, badToml, optionsFor()).ok).toBe(false);
  });
});

test.each(['\r\n', '\r'])('the line end %j gives the same TOML', (end) => {
  const ini = `# Why.\n${CORE}\n[options]\ninstall_requires =\n  a\n  b\n`;
  expect(convert(ini.replaceAll('\n', end)).toml).toBe(convert(ini).toml);
});
