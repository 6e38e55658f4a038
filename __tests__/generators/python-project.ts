import fc from 'fast-check';

// Projects whose INI files use each type of option of each tool, with the values that people get wrong.

const one = fc.constantFrom;
const rarely = <T>(usual: fc.Arbitrary<T>, odd: fc.Arbitrary<T>, weight = 12) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: odd, weight: 1 });

const boolean = rarely(
  one('True', 'false', 'yes', 'No', '1', '0', 'on', 'OFF'),
  one('True  # why', 'y', '', '2'),
  60,
);
const integer = rarely(one('0', '2', '88', '007', '1_0', '+3', '-1'), one('2.0', 'two'), 60);
const text = one(
  'plain',
  '3.10',
  '007',
  'true',
  'a # b',
  'a; b',
  '"quoted"',
  "it's",
  'C:\\dir',
  '100%%',
  'é→😀',
  '',
  'a,b',
  "'''",
  'x"""y',
);
const member = one(
  'a',
  'b.c',
  'src/*',
  '2048',
  'a b',
  '"q r"',
  "it's",
  'x#y',
  '\\d+',
  'k=v',
  'a:b',
  'é',
  'True',
  '*.py',
);
const regex = one(
  'pragma: no cover',
  '^\\s{4,8}x',
  'a # b',
  'if x == [\'"]y[\'"]:',
  '\\.\\.\\.',
  'end$',
  "'",
  'a, b',
  '\\$$x',
);
const withVariable = one('${PLACE}/x', '$PLACE/y', '${PLACE-there}', '$$HOME', 'a${PLACE}');

const listOf = (members: fc.Arbitrary<string>, ...separators: string[]) =>
  fc
    .tuple(
      one('', '', '\n'),
      fc.array(fc.tuple(members, one(...separators, '\n# between\n', '\n\n', '\n; also\n', '\n')), {
        maxLength: 4,
      }),
      fc.boolean(),
    )
    .map(
      ([start, items, keepsLast]) =>
        start +
        items
          .flat()
          .slice(0, keepsLast ? undefined : -1)
          .join(''),
    );
const words = listOf(member, ' ', '  ');
const commas = listOf(member, ',', ', ', ',\n');

type Options = Record<string, fc.Arbitrary<string>>;

const PYTEST: Options = {
  addopts: words,
  testpaths: words,
  pythonpath: words,
  markers: commas,
  filterwarnings: listOf(regex, '\n'),
  env: commas,
  xfail_strict: boolean,
  log_cli: boolean,
  minversion: one('7.10', '6'),
  log_format: one('%(name)s 100%', '%H:%M'),
  junit_suite_name: text,
  Plugin_Option: fc.oneof(text, words),
  'plugin.dotted': boolean,
};
const PER_MODULE: Options = {
  ignore_errors: boolean,
  disallow_untyped_defs: boolean,
  allow_untyped_defs: boolean,
  no_implicit_optional: boolean,
  Warn_Unreachable: boolean,
  follow_imports: one('skip', 'silent', 'never'),
  always_true: commas,
  disable_error_code: listOf(one('misc', 'attr-defined'), ',', ', ').map((it) =>
    it.replace(/(?<=\w)(?=\n)/g, ','),
  ),
};
const MYPY: Options = {
  ...PER_MODULE,
  strict: boolean,
  show_error_codes: boolean,
  python_version: one('3.10', '3.12', '3.9', '3'),
  mypy_path: listOf(fc.oneof(member, withVariable), ':', ', '),
  files: commas,
  exclude: fc.oneof(
    regex,
    listOf(regex, '\n| ').map((it) => `(?x)(${it}\n)`),
  ),
  cache_dir: fc.oneof(text, withVariable),
  verbosity: integer,
  gone_option: text,
};
const COVERAGE: Record<string, Options> = {
  run: {
    branch: rarely(boolean, one('${PLACE-True}')),
    source: listOf(rarely(member, withVariable, 4), ',', ', '),
    data_file: fc.oneof(text, withVariable),
    context: text,
    plugins: one('my.plugin', 'other'),
    gone: text,
  },
  report: {
    exclude_lines: listOf(regex, '\n'),
    partial_branches: regex,
    fail_under: one('90', '99.50', '1e1', '.5'),
    precision: integer,
    show_missing: boolean,
    omit: commas,
  },
  html: { title: text, directory: text },
  paths: { source: commas, Other: commas, '1': commas },
  'my.plugin': { level: text, flag: boolean, cost: one('$$5') },
};
const ISORT: Options = {
  profile: one('black', 'django'),
  line_length: integer.map((it) => it.replace(/^[-+0-2].*/, '99')),
  multi_line_output: one('3', '0', 'VERTICAL', '5'),
  force_grid_wrap: one('True', 'false', '3'),
  indent: one('4', "'    '", 'tab', '"\t"'),
  comment_prefix: one('"  #"', "' # '"),
  known_first_party: commas,
  known_local: commas,
  forced_separate: commas,
  skip: commas,
  combine_as_imports: boolean,
  import_heading_stdlib: rarely(text, one('%(profile)s', '50%'), 30),
};

const comments = one('', '', '', '\n', '# why\n', '; note\n', '\n# apart\n\n', '  # indented\n');

function section(name: fc.Arbitrary<string> | string, options: Options, most = 4) {
  const line = (key: string) =>
    fc
      .tuple(comments, one(' = ', '=', ': '), options[key], one('    ', '\t', ' '))
      .map(
        ([above, sign, value, indent]) => `${above}${key}${sign}${value.replaceAll('\n', `\n${indent}`)}\n`,
      );
  const body = fc
    .shuffledSubarray(Object.keys(options), { maxLength: Math.min(most, Object.keys(options).length) })
    .chain((keys) => fc.tuple(...keys.map(line)));
  return fc
    .tuple(
      comments,
      typeof name === 'string' ? fc.constant(name) : name,
      one('', '', '  # beside'),
      body,
      comments,
    )
    .map(
      ([above, header, trailer, lines, below]) => `${above}[${header}]${trailer}\n${lines.join('')}${below}`,
    );
}

const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(''));
const maybe = (part: fc.Arbitrary<string>, weight = 1) => rarely(fc.constant(''), part, weight);

const patterns = fc
  .shuffledSubarray(['a', 'a.*', 'a.b', '*.tests', 'a.*.tests', 'c.*', 'd/e', ' c', '*.b.*'], {
    minLength: 1,
    maxLength: 3,
  })
  .map((some) => `mypy-${some.join(',')}`);
const mypySections = joined(
  section('mypy', MYPY),
  fc
    .array(section(patterns, { ...PER_MODULE, python_version: one('3.11') }, 3), { maxLength: 4 })
    .map((all) => all.join('')),
  maybe(section('pydantic-mypy', { init_typed: boolean }), 5),
);
const coverageSections = (prefix: string) =>
  joined(...Object.entries(COVERAGE).map(([name, options]) => maybe(section(prefix + name, options))));
const defaults = maybe(section('DEFAULT', { ignore_errors: boolean }), 12);
const flake8 = maybe(section('flake8', { select: commas }));

const FILES = {
  'pytest.ini': section(rarely(one('pytest'), one('tool:pytest')), PYTEST),
  'mypy.ini': joined(defaults, mypySections),
  '.coveragerc': joined(defaults, coverageSections(''), maybe(section('coverage:run', COVERAGE.run), 8)),
  '.isort.cfg': joined(section('settings', ISORT), maybe(section(one('isort', 'settings'), ISORT), 4)),
  'setup.cfg': joined(
    maybe(section('tool:pytest', PYTEST)),
    flake8,
    maybe(mypySections),
    maybe(coverageSections('coverage:')),
    maybe(section(one('isort', 'tool:isort'), ISORT)),
  ),
  'tox.ini': joined(
    flake8,
    maybe(section('pytest', PYTEST)),
    maybe(coverageSections('coverage:')),
    maybe(section('isort', ISORT)),
  ),
};

const asSaved = rarely(
  fc.constant((it: string) => it),
  one(
    (it: string) => it.replaceAll('\n', '\r\n'),
    (it: string) => it.trimEnd(),
    (it: string) => `\uFEFF${it}`,
  ),
  8,
);
const pyproject = one(
  '[project]\nname = "x"',
  '[tool.black]\r\nline-length = 9\r\n\r\n[build-system]\r\nrequires = []\r\n',
  '[tool.other]\ntext = """\n[tool.mypy]\n"""\n# under\n\n# above\n[project]\n',
  '',
);

/** The files of one project, by name. */
export const pythonProject: fc.Arbitrary<Record<string, string>> = fc
  .subarray(Object.keys(FILES), { minLength: 1, maxLength: 3 })
  .chain((names) =>
    fc.record({
      ...Object.fromEntries(
        names.map((name) => [name, fc.tuple(FILES[name], asSaved).map(([it, save]) => save(it))]),
      ),
      'pyproject.toml': fc.option(pyproject, { freq: 2, nil: undefined }),
    }),
  )
  .map(
    (files) =>
      Object.fromEntries(Object.entries(files).filter(([, it]) => it !== undefined)) as Record<
        string,
        string
      >,
  );

const LINE_EDITS: ((line: string) => string)[] = [
  () => '',
  (line) => line.replace(/= "(.*)"$/, '= $1'),
  (line) => line.replace(/= (true|false|[\d.]+)$/, '= "$1"'),
  (line) => line.replace(/= (true|false)$/, (_, word) => `= ${Number(word === 'true')}`),
  (line) => line.replace(/true|false/, (word) => String(word !== 'true')),
  (line) => line.replace(/= \[(.*)\]$/, (_, all) => `= "${all.replaceAll('"', '')}"`),
  (line) => line.replace(/= (".*")$/, '= [$1]'),
  (line) => line.replace(/(".*?"), (".*?")/, '$2, $1'),
  (line) => line.replace(/", "/, ','),
  (line) => line.replace(/"(\w)/, '" $1'),
  (line) => line.replace(/^disallow_/, 'allow_').replace(/^no_/, ''),
  (line) => line.replace('.ini_options', ''),
  (line) => line.replace(/^ {2}".*/, '$&\n$&'),
  (line) => line.replace(/^\w/, (first) => first.toUpperCase()),
];

/** What a person might do to the TOML by hand. Some of these edits are harmless, and most are not. */
export const pyprojectEdit: fc.Arbitrary<(toml: string) => string> = fc
  .tuple(fc.nat(LINE_EDITS.length), fc.nat(1000))
  .map(([kind, choice]) => (toml: string) => {
    if (kind === LINE_EDITS.length)
      return toml
        .split(/(?=^\[\[)/m)
        .sort((a, b) => Number(a[1] === '[' && b[1] === '[') * -1)
        .join('\n');
    const lines = toml.split(/\r?\n/);
    const fitting = [...lines.keys()].filter((at) => LINE_EDITS[kind](lines[at]) !== lines[at]);
    const chosen = fitting[choice % fitting.length];
    return lines.map((line, at) => (at === chosen ? LINE_EDITS[kind](line) : line)).join('\n');
  });
