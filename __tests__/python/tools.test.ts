import { migrate, resolve, verify } from '../../src';

const python = { dialect: 'python' } as const;

function tomlOf(ini: string, fileName?: string) {
  const result = migrate(ini, { ...python, fileName });
  if (!result.ok) throw new Error(result.diagnostics[0].message);
  return result.toml;
}

describe('a value is written in the type of its option', () => {
  test.each([
    ['[pytest]\naddopts = -m "not slow" -ra', `addopts = '-m "not slow" -ra'`],
    ['[pytest]\nmarkers = slow, network', 'markers = ["slow, network"]'],
    ['[pytest]\nxfail_strict = y', 'xfail_strict = true'],
    ['[pytest]\nminversion = 7.10', 'minversion = "7.10"'],
    ['[pytest]\nShop_Retries = 03', 'Shop_Retries = "03"'],
    ['[pytest]\nshop_offline = false', 'shop_offline = "false"'],
    ['[pytest]\nregions =\n  north\n\n  south', 'regions = """\nnorth\nsouth"""'],
    ['[pytest]\nlog_format = 100%% %(name)s', 'log_format = "100%% %(name)s"'],
    ['[mypy]\npython_version = 3.10', 'python_version = "3.10"'],
    ['[mypy]\nNo_Implicit_Optional = on', 'no_implicit_optional = true'],
    ['[mypy]\nmypy_path = a:b, c', 'mypy_path = ["a", "b", "c"]'],
    ['[mypy]\nalways_true = a, b,', 'always_true = ["a", "b"]'],
    ['[mypy]\nexclude = ^a{1,2}\\.py$ # b', "exclude = '^a{1,2}\\.py$ # b'"],
    ['[mypy]\nnum_workers = 4', 'num_workers = 4'],
    [
      '[mypy]\n[mypy.plugins.django-stubs]\ndjango_settings_module = "a.b"',
      '[tool.django-stubs]\ndjango_settings_module = "a.b"',
    ],
    ['[report]\nfail_under = 99.50\nprecision = 02', 'fail_under = 99.5\nprecision = 2'],
    ['[report]\nexclude_also = a, b', "exclude_also = ['a, b']"],
    ['[run]\nbranch = ${B-True}', 'branch = "${B-true}"'],
    [
      '[run]\nplugins = a.b\n[a.b]\nflag = True\ncost = $$5',
      '[tool.coverage.a.b]\nflag = "True"\ncost = "$5"',
    ],
    ['[isort]\nforce_grid_wrap = True', 'force_grid_wrap = 2'],
    ['[isort]\nmulti_line_output = 3', 'multi_line_output = 3'],
    ['[isort]\nmulti_line_output = GRID', 'multi_line_output = "GRID"'],
    ["[isort]\nindent = '  '", 'indent = "  "'],
    ['[isort]\nknown_mine = 2048, a b', 'known_mine = ["2048", "a b"]'],
    ['[isort]\nline_length = 90\nwrap_length = %(line_length)s', 'wrap_length = 90'],
  ])('%j', (ini, expected) => {
    expect(tomlOf(ini)).toContain(`${expected}\n`);
  });
});

test('a list keeps its lines and its comments', () => {
  expect(
    tomlOf('; Top.\n[pytest]  ; Beside.\naddopts = -v\n    # Why.\n    -p x\n\n    -q\n    # -x\n# Next.\n'),
  ).toBe(
    '# Top.\n[tool.pytest.ini_options]  # Beside.\naddopts = [\n  "-v",\n  # Why.\n  "-p", "x",\n\n  "-q",\n  # -x\n]\n# Next.\n',
  );
});

test('an empty file that ends a search becomes an empty table', () => {
  expect(tomlOf('', 'pytest.ini')).toBe('[tool.pytest.ini_options]\n');
  expect(tomlOf('[mypy-a]\n', 'mypy.ini')).toBe('[tool.mypy]\n\n[[tool.mypy.overrides]]\nmodule = "a"\n');
});

test('each table gets what it inherited from DEFAULT', () => {
  expect(tomlOf('[DEFAULT]\nignore_errors = 1\n[mypy]\n[mypy-a]\nignore_errors = 0\n', 'setup.cfg')).toBe(
    '[tool.mypy]\nignore_errors = true\n\n[[tool.mypy.overrides]]\nmodule = "a"\nignore_errors = false\n',
  );
});

test('a pattern that comes again loses its earlier options, and keeps its place in the order', () => {
  const toml = tomlOf('[mypy]\n[mypy-*.a,*.b]\nignore_errors = 1\n[mypy-*.a]\nstrict_optional = 0\n');
  expect(toml.replace(/^(#|\[).*\n|^\n/gm, '')).toBe(
    'module = ["*.a", "*.b"]\nmodule = "*.b"\nignore_errors = true\nmodule = "*.a"\nstrict_optional = false\n',
  );
});

test.each([
  ['[mypy]\nstrict = True  # why', 'unreadable-option', 2],
  ['[mypy]\ngone = 1', 'unreadable-option', 2],
  ['[mypy]\n[mypy-a, b]', 'surprising-value', 2],
  ['[mypy]\n[mypy-a]\npython_version = 3.12', 'surprising-value', 3],
  ['[mypy]\nfiles =\n  a\n  b', 'surprising-value', 2],
  ['[mypy]\n[mypy-a,b]\n[mypy-a]', 'repeated-section', 2],
  ['[pytest]\nnorecursedirs = a, b', 'surprising-value', 2],
  ['[pytest]\ntestpaths =\n  a  # why', 'inline-comment', 3],
  ['[isort]\nprofile = a\nprofile = black', 'repeated-option', 2],
  ['[run]\nbranch = 1\n[coverage:run]\ntimid = 1\n[html]\ntitle = a', 'dead-section', 1],
])('%j converts, with the warning %s', (ini, code, line) => {
  expect(migrate(ini, python)).toMatchObject({
    ok: true,
    diagnostics: [{ code, line, severity: 'warning' }],
  });
});

test.each([
  ['pytest.ini', '[pytest]\na = 1\na = 2', 'ini-syntax', 3],
  ['pytest.ini', '[pytest]\n  a = 1', 'ini-syntax', 2],
  ['pytest.ini', '[pytest]\na = 1\fb', 'ini-syntax', 2],
  ['setup.cfg', '[pytest]\na = 1', 'ini-syntax', 1],
  ['setup.cfg', '[mypy]\n[flake8]\n[flake8]', 'ini-syntax', 3],
  ['mypy.ini', '\uFEFF[mypy]', 'byte-order-mark', 1],
  ['mypy.ini', '[mypy]\nexclude =', 'unsupported-value', 2],
  ['mypy.ini', '[mypy]\n[mypy-a]\nstrict = 1\n[mypy-a,b]', 'unproved', 2],
  ['.coveragerc', '[run]\nsource = $SRC', 'unsupported-value', 2],
  ['.isort.cfg', '[settings]\nline_length = 88 # why', 'unreadable-option', 2],
  ['.isort.cfg', '[settings]\nprofile = 5%', 'unreadable-option', 2],
  ['.isort.cfg', '[settings]\nprofile = %(profile)s', 'unreadable-option', 2],
  ['setup.cfg', '[flake8]\na = 1', 'nothing-to-move', undefined],
])('%s with %j is refused', (fileName, ini, code, line) => {
  const { ok, diagnostics } = migrate(ini, { ...python, fileName });
  expect([ok, diagnostics[0].code, diagnostics[0].line]).toEqual([false, code, line]);
});

describe('a TOML by hand', () => {
  const OVERRIDES = (...tables: string[]) =>
    `[tool.mypy]\n${tables.map((it) => `[[tool.mypy.overrides]]\n${it}\n`).join('')}`;

  test.each([
    ['[mypy]\nno_implicit_optional = 1', '[tool.mypy]\nimplicit_optional = false'],
    ['[mypy]\nfiles = a, b', '[tool.mypy]\nfiles = "a,b"'],
    ['[mypy]\nstrict = True # why', '[tool.mypy]'],
    [
      '[mypy]\n[mypy-a,b]\nignore_errors = 1',
      OVERRIDES('module = "b"\nignore_errors = true', 'module = "a"\nignore_errors = true'),
    ],
    ['[pytest]\naddopts = -a -b', '[tool.pytest.ini_options]\naddopts = "-a  -b"'],
    ['[pytest]\naddopts = -a -b', '[tool.pytest]\naddopts = ["-a", "-b"]'],
    ['[mypy]\n[mypy-a, b]', OVERRIDES('module = "a"')],
    ['[isort]\nskip = a, b', '[tool.isort]\nskip = ["b", "a"]'],
    ['[report]\nfail_under = 90', 'tool.coverage.report.fail_under = 90.0\r\n'],
  ])('passes: %j as %j', (ini, toml) => {
    expect(verify(ini, toml, python)).toMatchObject({ ok: true });
  });

  test.each([
    ['[mypy]\npython_version = 3.10', '[tool.mypy]\npython_version = 3.10'],
    ['[mypy]\n[mypy-*.a]\n[mypy-*.b]', OVERRIDES('module = "*.b"', 'module = "*.a"')],
    [
      '[mypy]\n[mypy-a,b]\nignore_errors = 1\n[mypy-a]',
      OVERRIDES('module = ["a", "b"]\nignore_errors = true', 'module = "a"'),
    ],
    [
      '[mypy]\n[mypy-a]\nignore_errors = 1',
      OVERRIDES('module = "a"\nignore_errors = false', 'module = "a"\nignore_errors = true'),
    ],
    ['[mypy]\n[pydantic-mypy]\ninit_typed = 1', '[tool.mypy]\n[tool.pydantic-mypy]\ninit_typed = "true"'],
    ['[pytest]\naddopts = -a -b', '[tool.pytest.ini_options]\naddopts = ["-a -b"]'],
    ['[pytest]\naddopts = -a', '[tool.pytest]\naddopts = "-a"'],
    ['[pytest]', '[tool.black]'],
    ['[mypy]\n[pydantic-mypy]\ninit_typed = 2', '[tool.mypy]\n[tool.pydantic-mypy]\ninit_typed = 2'],
    ['[mypy]\n[mypy- a]\ndisable_error_code = misc', OVERRIDES('module = " a"\ndisable_error_code = ["x"]')],
    ['[run]\nbranch = 1', '[tool.coverage.run]\nbranch = 1'],
    ['[run]\nomit = a', '[tool.coverage.run]\nomit = "a"'],
    ['[paths]\na = x\nb = y', '[tool.coverage.paths]\nb = ["y"]\na = ["x"]'],
    ['[isort]\nforce_grid_wrap = True', '[tool.isort]\nforce_grid_wrap = true'],
    ['[isort]\nsections = A, B', '[tool.isort]\nsections = ["B", "A"]'],
  ])('fails: %j as %j', (ini, toml) => {
    expect(verify(ini, toml, python).ok).toBe(false);
  });
});

describe('an existing pyproject.toml', () => {
  const into = (pyproject: string) => migrate('[mypy]\nstrict = 1\n', { ...python, pyproject });

  test.each([
    ['[a]\nx=1', '[a]\nx=1\n\n[tool.mypy]\nstrict = true\n'],
    ['[tool.a]\r\nx=1\r\n', '[tool.a]\r\nx=1\r\n\r\n[tool.mypy]\r\nstrict = true\r\n'],
    [
      '[tool.a]\nx=[\n]\n# under\n\n# above\n[b]\n',
      '[tool.a]\nx=[\n]\n# under\n\n[tool.mypy]\nstrict = true\n\n# above\n[b]\n',
    ],
    ['[tool.mypy]\nstrict="yes"', '[tool.mypy]\nstrict="yes"'],
  ])('keeps every byte: %j', (before, toml) => {
    expect(into(before)).toMatchObject({ ok: true, toml });
  });

  test.each([
    ['[tool.mypy]\nstrict = false', 'toml-differs', 1],
    ['[a]\nx = ', 'toml-syntax', 2],
    ['tool = { black = {} }', 'output-conflict', 1],
    ['[tool]\nmypy = 1', 'toml-misread', 2],
  ])('is refused: %j', (before, code, line) => {
    expect(into(before)).toMatchObject({ ok: false, diagnostics: [{ code, line, format: 'toml' }] });
  });
});

test('resolve gives the same options for both formats', () => {
  const ini = '[tool:pytest]\ntestpaths = a b\n[mypy]\n[mypy-a]\nallow_untyped_defs = 1\n';
  const options = [
    { section: 'tool.pytest.ini_options', option: 'testpaths', value: ['a', 'b'], inherited: false },
    { section: 'tool.mypy.overrides: a', option: 'disallow_untyped_defs', value: false, inherited: false },
  ];
  expect(resolve(ini, 'ini', python)).toMatchObject({ options });
  expect(resolve(tomlOf(ini), 'toml', python)).toMatchObject({ options });
});

test('settings of Pants, and a name that no tool looks for, are the mistake of the caller', () => {
  expect(() => migrate('[mypy]', { ...python, exact: true })).toThrow(TypeError);
  expect(() => migrate('[mypy]', { ...python, fileName: 'my.ini' })).toThrow(/fileName must be one of/);
});

test("mypy's overrides are counted before any is written", () => {
  const many = (count: number, make: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => make(index));
  const ini = `[mypy-${many(20_000, (it) => `m${it}`).join()}]\n${many(2000, (it) => `o${it} = 1\n`).join('')}`;
  expect(migrate(ini, { dialect: 'python', fileName: 'mypy.ini' })).toMatchObject({
    diagnostics: [{ code: 'limit-exceeded' }],
  });
});
