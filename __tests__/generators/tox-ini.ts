// Generates tox.ini files out of the forms that real ones have, and edits to the TOML that is made of them.
import fc from 'fast-check';
import { oneEditOf } from './edits';

const oneOf = (...texts: string[]) => fc.constantFrom(...texts);
const joined = (part: fc.Arbitrary<string>, separator: string, maxLength: number) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator));
const rarely = (usual: fc.Arbitrary<string>, rare: fc.Arbitrary<string>, weight = 4) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });

const condition = rarely(
  oneOf(''),
  oneOf(
    'cov',
    '!cov',
    'py311',
    'py312-cov',
    'dj4,dj5',
    'dj{4,5}',
    '!py311-!dj4',
    'lint',
    'extra',
    'py{311,312}-dj5',
    'linux',
    '3.12',
  ).map((it) => `${it}: `),
  2,
);
const comment = rarely(oneOf(''), oneOf('  # why', ' # a: b, "c"'), 8);

const word = rarely(
  oneOf(
    'tests',
    '-q',
    '--cov=src',
    'a.py',
    '{toxinidir}/docs',
    '{envtmpdir}',
    '-m',
    '{envname}',
    'x=1',
    '{toxworkdir}{/}b',
  ),
  oneOf(
    '{posargs}',
    '{posargs:tests}',
    '{posargs:-x "a b"}',
    '[]',
    '{env:A}',
    '{env:A:}',
    '{env:B:one}',
    '{env:C:one two}',
    '--to={env:A:x}',
    '"{env:A:}"',
    '{posargs:{env:B:}}',
    '"a b"',
    "'c d'",
    'a\\ b',
    '"it\'s"',
    "'{0}'",
    '\\{x\\}',
    'a\\#b',
    '""',
    '{tty:--color:}',
    '{tty:on:off}',
    '{[base]words}',
    '{[base]name}',
    'pre{[base]name}',
    '{unknown}',
    'a{:}b',
    'é',
    '{env:D:{env:A:z}}',
    '"{posargs}"',
    'c:\\dir',
    '.[dev]',
    '{env:PORT}',
    '{[base]deps}',
    '{[base]braces}',
    '{}',
    '"{"',
    '{a,b}',
    '{env:B:\\{0\\}}',
    '{glob:*.py}',
    '{toxinidir}\\docs',
    'a#b',
    '{[testenv:lint]envdir}',
  ),
  2,
);
const command = fc
  .tuple(
    oneOf('', '', '', '- ', '-', '! '),
    oneOf('pytest', 'python', '{envpython}', '{env:RUN:python}'),
    joined(word, ' ', 3),
    fc.nat(9),
    condition,
    word,
  )
  .map(
    ([prefix, program, words, shape, inner, last]) =>
      `${prefix}${program} ${words}${shape > 0 ? '' : ` \\\n        ${inner}${last}`}`,
  );

/** A value on its key's line, or on lines of its own with conditions and comments. */
function lines(line: fc.Arbitrary<string>) {
  const own = rarely(
    fc.tuple(condition, line, comment).map((parts) => parts.join('')),
    oneOf('# a note'),
    9,
  );
  return rarely(
    joined(own, '\n    ', 4).map((text) => `\n    ${text}`),
    line.map((text) => ` ${text}`),
    3,
  );
}
const single = (value: fc.Arbitrary<string>) =>
  fc.tuple(condition, value).map(([when, text]) => (when ? `\n    ${when}${text}` : ` ${text}`));

function keysOf(inherited: (key: string) => string[]) {
  const entry = (names: string[], value: fc.Arbitrary<string>) =>
    fc.tuple(oneOf(...names), value).map(([name, text]) => `${name} =${text}`);
  const flag = single(oneOf('true', 'True', 'false', 'yes', '0'));
  return [
    entry(
      ['deps'],
      lines(
        oneOf(
          'pytest',
          'django>=4,<5',
          'a[b]==1',
          '-r{toxinidir}/r.txt',
          '-c c.txt',
          "x; python_version<'3.12'",
          '{[base]deps}',
          'y=={[base]name}',
          '{env:A:z}',
          ...inherited('deps'),
        ),
      ),
    ),
    entry(['commands'], lines(rarely(command, oneOf('{[base]commands}', ...inherited('commands')), 6))),
    entry(['commands_pre', 'commands_post'], lines(command)),
    entry(
      ['setenv', 'set_env'],
      lines(
        oneOf(
          'A=1',
          'A = two words',
          'B={env:A:x}',
          'C=',
          'PORT={env:PORT:80}',
          'P={toxinidir}{:}lib',
          'Q="x"',
          'RUN=coverage run',
          'file|.env',
          '{[base]setenv}',
          "M=1; sys_platform == 'linux'",
          ...inherited('setenv'),
        ),
      ),
    ),
    entry(['passenv', 'pass_env'], lines(oneOf('CI', 'A, B', 'TOX_*', 'HOME', ...inherited('passenv')))),
    entry(['extras', 'allowlist_externals'], lines(oneOf('test', 'docs,cli', '{env:B:}', 'make'))),
    entry(
      ['description'],
      lines(oneOf('run it', 'under {basepython}', 'say "hi", {envname}', '{[base]name}', "it's \\ fine")),
    ),
    entry(['basepython', 'base_python'], single(oneOf('python3', 'python3.12', '{env:B:python3}'))),
    entry(['changedir', 'envdir'], single(oneOf('docs', '{toxinidir}/a b', '{env:A:.}', '{toxworkdir}/x'))),
    entry(['skip_install'], flag),
    entry(['usedevelop', 'ignore_outcome', 'recreate', 'sitepackages'], flag),
    entry(['depends'], lines(oneOf('py{311,312}', 'lint, docs', 'py311-dj{4,5}'))),
    entry(
      ['install_command'],
      oneOf(' pip install {opts} {packages}', ' python -m pip install -U {env:A:} {packages}'),
    ),
    entry(['platform', 'whitelist_externals', 'package'], single(oneOf('wheel', 'skip'))),
  ];
}

function section(header: fc.Arbitrary<string>, inherited: (key: string) => string[]) {
  const keys = keysOf(inherited).map((key, index) =>
    index < 2 ? rarely(key, oneOf(''), 2) : rarely(oneOf(''), key, 4),
  );
  return fc.tuple(header, ...keys).map((parts) => `${parts.filter(Boolean).join('\n')}\n`);
}

const BASE = `[base]
name = 1.2
words = src tests
braces = a\\{0\\}
deps =
    attrs >= 21
    cov: coverage
commands =
    python -V
    !cov: python -c "print(1)"
setenv =
    B = base
    cov: E = 1
`;

export const toxIni = fc
  .tuple(
    joined(
      oneOf('py{311,312}', 'py{311,312}-dj{4,5}', 'py312-cov', 'lint', 'docs', 'py3{11-13}{,-cov}', '3.12'),
      ', ',
      3,
    ),
    oneOf(
      '',
      '',
      'minversion = 4.0\n',
      'skipsdist = True\n',
      'requires =\n    tox>=4.2\n    virtualenv\n',
      'ignore_basepython_conflict = true\n',
      'labels =\n    all = py{311,312}, lint\n',
    ),
    section(oneOf('[testenv]'), () => []),
    fc.subarray([0, 1, 2], { maxLength: 2 }),
    fc.tuple(
      ...[
        oneOf('[testenv:lint]', '[testenv:{lint,docs}]'),
        oneOf('# Above.\n[testenv:py312-cov]', '[testenv:py{311,312}-dj5]'),
        oneOf('[testenv:extra]', '[testenv:3.12]', '[testenv:docs]\nbase = lint'),
      ].map((header) =>
        section(header, (key) => [`{[testenv]${key}}`, `{[testenv]${key}}`, `{[testenv:lint]${key}}`]),
      ),
    ),
  )
  .map(([names, core, usual, chosen, others]) => {
    const text = [`[tox]\nenvlist = ${names}\n${core}`, usual, ...chosen.map((index) => others[index])].join(
      '\n',
    );
    return text.includes('{[base]') ? `${text}\n${BASE}` : text;
  });

const REPLACEMENTS: [RegExp, string][] = [
  [/, extend = true/g, ''],
  [/factor\.\w+/g, 'factor.cov'],
  [/not /g, ''],
  [/ or /g, ' and '],
  [/true/g, 'false'],
  [/", "/g, ' '],
  [/^ {2}.*,\n/gm, ''],
  [/^\w.*[^[\n]\n/gm, ''],
  [/\{ replace = "posargs"[^}]*\}/g, '"{posargs}"'],
  [/\{ replace = "env", name = "(\w+)"[^}]*\}/g, '"{env:$1}"'],
  [/, (else|default) = ("[^"]*"|\[[^\]]*\])/g, ''],
  [/\{tox_root\}/g, '{toxinidir}'],
  [/^\[env\..*\]\n/gm, ''],
  [/\\/g, ''],
  [/set_env/g, 'setenv'],
  [/"-", /g, ''],
  [/\{env:(\w+):[^{}]*\}/g, '{env:$1}'],
];

export const toxTomlEdit = oneEditOf(REPLACEMENTS);
