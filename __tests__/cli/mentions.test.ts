import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { git, INI, makeCheckout, reportOf } from '../support/cli';
import { read } from '../support/folders';

/** For each rule: its class, and files in which it decides every mention. */
const RULES: Record<string, [string, [name: string, text: string][]]> = {
  'handed-to-pants': [
    'rename',
    [
      ['ci.sh', './pants --pants-config-files=pants.ci.ini test ::'],
      ['ci.sh', 'export PANTS_CONFIG_FILES="${BUILD_DIR}/pants.ci.ini"'],
      ['ci.sh', 'PANTS_CONFIG_FILES="${PANTS_CONFIG_FILES:-pants.ci.ini}" ./pants'],
      ['ci.sh', './pants --config-override "$(git rev-parse --show-toplevel)/pants.ci.ini"'],
      ['.travis.yml', `env:\n  - PANTS_CONFIG_FILES="['pants.ini', 'pants.ci.ini']"`],
      ['ci.yml', 'env:\n  PANTS_CONFIG_FILES: ${{ github.workspace }}/pants.ci.ini'],
      ['pod.yml', '- name: PANTS_CONFIG_FILES\n  value: pants.ci.ini'],
      ['Dockerfile', 'ENV PANTS_CONFIG_FILES /app/pants.ci.ini'],
      ['ci.py', 'run(["./pants", "--pants-config-files", "pants.ci.ini"])'],
      ['ci.py', 'os.environ["PANTS_CONFIG_FILES"] = "pants.ci.ini"'],
      ['Jenkinsfile', "sh './pants --pants-config-files=pants.ci.ini test ::'"],
    ],
  ],
  copied: [
    'rename',
    [
      ['Dockerfile', 'COPY --chown=app pants \\\n  pants.ini /build/'],
      ['Dockerfile', 'COPY ["pants.ini", "/app/pants.ini"]'],
      ['pack.sh', 'out=$(mktemp -d) && cp -p "$ROOT/pants.ini" "$out"'],
      ['ci.yml', '- run: cp pants.ini dist/'],
      ['pack.sh', 'cp pants.ini dist/pants.ini'],
      ['compose.yml', 'volumes:\n  - ./pants.ini:/app/pants.ini:ro'],
      ['package.json', '{"scripts": {"pack": "mkdir -p dist && cp pants.ini dist"}}'],
      ['pack.sh', 'install -m 644 -t out pants.ini'],
      ['Dockerfile', 'WORKDIR /app\nCOPY pants.ini /app'],
      ['ci.yml', 'steps:\n  - run: >\n      cp pants.ini dist/'],
    ],
  ],
  hashed: [
    'rename',
    [
      ['ci.yml', "key: ${{ hashFiles('pants', 'pants.ini') }}"],
      ['ci.yml', 'key: v1-{{ checksum "pants.ini" }}'],
      ['key.sh', "key=$(sha256sum pants.ini | cut -d' ' -f1)"],
      ['key.sh', 'cat pants.ini | md5sum'],
    ],
  ],
  named: [
    'rename',
    [
      ['root.sh', 'while [ ! -f pants.ini ]; do cd ..; done'],
      ['pack.sh', 'tar czf out.tgz src pants.ini'],
      ['ci.sh', 'if git diff --quiet HEAD~ -- pants.ini; then exit; fi'],
    ],
  ],
  listed: [
    'rename',
    [
      [
        'BUILD',
        "files(\n  name='config',\n  sources=[\n    'pants',  # The launcher.\n    'pants.ini',\n  ],\n)",
      ],
      ['BUILD', "files(source = 'pants.ini')"],
      ['ci.yml', "on:\n  push:\n    paths:\n      - 'src/**'\n      - pants.ini"],
      ['ci.yml', 'cache:\n  key:\n    files: [pants, pants.ini]'],
      ['nodemon.json', '{"watch": ["src", "pants.ini"]}'],
      ['MANIFEST.in', 'include pants.ini'],
      ['CODEOWNERS', '/pants.ini @build'],
      ['Makefile', 'dist: pants.ini\n\t./pants binary ::'],
    ],
  ],
  label: ['rename', [['ci.yml', '- name: Check pants.ini for typos']]],
  'followed-variable': [
    'rename',
    [
      ['ci.sh', 'OVERLAY=pants.ci.ini\n./pants --pants-config-files="$OVERLAY"\ncp ${OVERLAY} out/'],
      ['Makefile', 'EXTRA := pants.ci.ini\ntest:\n\t./pants --pants-config-files=$(EXTRA)'],
    ],
  ],
  prose: [
    'rename',
    [
      ['README.md', 'The version is pinned in **pants.ini**, see [it](pants.ini).'],
      ['ci.sh', 'make  # as pants.ini says'],
      ['task.py', 'def f():\n    """Reads what pants.ini sets."""'],
      ['Task.java', '/*\n * See pants.ini.\n */'],
      ['ivy.xml', '<!-- As in\n pants.ini -->'],
    ],
  ],
  'prose-names-both': ['review', [['README.md', 'We move from pants.ini\n\nto pants.toml.']]],
  'prose-shows-ini': [
    'review',
    [
      ['guide.md', 'In `pants.ini`:\n\n    [cache]\n    read: False'],
      ['guide.rst', 'Set `skip: True` in pants.ini.'],
      ['guide.rst', '.. literalinclude:: pants.ini\n   :language: ini'],
      ['guide.md', '    grep pants_version pants.ini'],
      ['task.py', '# In pants.ini:\n#   [cache]\n#   read: False'],
    ],
  ],
  'prose-pattern': ['review', [['README.md', 'Overlays are named pants.*.ini.']]],
  history: [
    'leave',
    [
      ['CHANGELOG.md', 'Added pants.ini'],
      ['notes/1.25.x.rst', 'Added pants.ini'],
    ],
  ],
  launcher: ['leave', [['pants', '#!/bin/sh\n[ -f pants.toml ] || grep pants_version pants.ini']]],
  'tool-list': [
    'leave',
    [
      ['.editorconfig', '[*.ini]'],
      ['hook.sh', 'npx ini2toml --check pants.ini'],
    ],
  ],
  'in-an-ini': ['leave', [['pants.other.ini', '# Extends pants.ini']]],
  'old-launcher': ['obstacle', [['pants', '#!/bin/sh\n[ -f pants.ini ] && grep pants_version pants.ini']]],
  'config-value': ['obstacle', [['pants.other.ini', "[GLOBAL]\npantsrc_files: +['pants.ci.ini']"]]],
  'reads-content': [
    'obstacle',
    [
      ['v.sh', 'v="$(grep pants_version pants.ini | cut -d: -f2)"'],
      ['v.sh', 'cat pants.ini | wc -l'],
      ['v.sh', 'while read line; do :; done < pants.ini'],
      ['v.py', 'config.read("pants.ini")'],
      ['ci.yml', '- run: grep pants_version checkout/pants.ini'],
      ['v.sh', 'grep pants_version ../shop/pants.ini'],
      ['Makefile', 'V := $(shell true)\nv:\n\t@awk "/version/" pants.ini'],
    ],
  ],
  'unnamed-read': ['obstacle', [['v.sh', 'grep -h "^pants_version:" pants.*']]],
  'git-filter': ['obstacle', [['.gitattributes', 'pants.ci.ini filter=git-crypt']]],
  'writes-content': [
    'obstacle',
    [
      ['setup.sh', "echo '[cache]' >> pants.ini"],
      ['setup.sh', "sed -i 's/a/b/' pants.ini"],
      ['setup.sh', 'cp template.cfg pants.ini'],
      ['test.py', 'open(join(root, "pants.ini"), "w")'],
    ],
  ],
  pattern: [
    'obstacle',
    [
      ['pack.sh', 'cp pants*.ini out/'],
      ['pack.sh', "find . -name '*.ini'"],
      ['pack.sh', 'cp *.{ini,cfg} out/'],
      ['ci.sh', 'PANTS_CONFIG_FILES="pants.${STAGE}.ini"'],
      ['ci.sh', 'EXT=ini\ncat pants.$EXT'],
      ['ci.py', 'name = "pants.{}.ini".format(stage)'],
      ['ci.py', "name = 'pants.' + stage + '.ini'"],
      ['ci.py', 'name = "pants.%s.ini" % stage'],
      ['ci.js', 'const name = `${base}.ini`;'],
      ['hooks.yml', 'files: ^pants\\.ini$'],
      ['hooks.yml', 'files: \\.(ini|cfg)$'],
      ['.gitattributes', '*.ini filter=crypt'],
      ['pack.sh', 'files=$(ls *.ini)'],
      ['Makefile', 'CONFIGS = $(wildcard *.ini)'],
      ['ci.yml', "key: ${{ hashFiles('pants*.ini') }}"],
    ],
  ],
  'names-both': ['obstacle', [['pick.sh', 'cp pants.ini pants.toml out/']]],
  variable: [
    'obstacle',
    [
      ['ci.sh', 'export CONFIG=pants.ini\ncp $CONFIG out/'],
      ['ci.sh', 'CONFIG=pants.ini\ngrep x $CONFIG'],
      ['ci.sh', 'CONFIG=pants.ini'],
    ],
  ],
  'program-string': [
    'obstacle',
    [
      ['Names.java', 'String NAME = "pants.ini"; // The config.'],
      ['test.py', 'TEXT = """\n# pants.ini\n"""'],
      ['release.json', '{"files": ["pants.ini"], "from": "version: .*", "to": "version: 2"}'],
      ['test.py', 'NAMES = "pants\\npants.ini"'],
      ['BUILD', "tool(sources='a', config='pants.ini')"],
    ],
  ],
  doctest: ['obstacle', [['doc.py', 'def f():\n    """\n    >>> open("pants.ini")\n    """']]],
  ambiguous: [
    'obstacle',
    [
      ['ci.sh', './pants --pants-config-files=$HOME/pants.ci.ini'],
      ['is-pants.sh', 'test -f "$1/pants.ini"'],
      ['ci.sh', './pants --pants-config-files=/opt/shop/pants.ci.ini'],
      ['ci.sh', './pants --pants-config-files=$SHARED_CONFIG/pants.ci.ini'],
      ['ci.sh', 'ROOT=/srv/shop\ntest -f $ROOT/pants.ini'],
      ['ci.sh', 'cd /srv/shop\ntest -f pants.ini'],
    ],
  ],
  unrecognised: [
    'obstacle',
    [
      ['ci.sh', './check pants.ini'],
      ['ci.sh', 'cp pants.ini backup.cfg'],
      ['ci.sh', 'cp pants.ini settings'],
      ['ci.sh', 'cp pants.ini $DEST'],
      ['ci.sh', 'cp pants.ini /etc/shop/'],
      ['ci.sh', 'cp pants.ini ../../elsewhere/'],
      ['ci.sh', 'scp pants.ini build-host:shop/'],
      ['ci.sh', 'tar -C out -xf all.tar pants.ini'],
      ['Dockerfile', 'COPY pants.ini /settings'],
      ['Dockerfile', 'COPY --from=tools pants.ini /app/'],
      ['compose.yml', 'volumes:\n  - /etc/shop/pants.ini:/app/pants.ini'],
      ['compose.yml', 'volumes:\n  - ./pants.ini:/etc/shop/pants.ini'],
      ['ci.yml', '- uses: shop/read-config@v1\n  with:\n    files: pants.ini'],
      ['ci.sh', 'cp $SECRETS/pants.ini .'],
      ['ci.sh', 'ls pants.ini | xargs grep x'],
      ['Makefile', 'version: pants.ini\n\tgrep version $<'],
      ['ci.yml', 'with:\n  config: pants.ini'],
      ['ci.yml', 'with:\n  find: "level: info"\n  include: pants.ini'],
      ['.pre-commit-config.yaml', '- id: lint\n  files: pants.ini'],
      ['sum.sh', 'md5sum pants.ini | cut -c-32 > got\necho d41d8cd98f00b204e9800998ecf8427e | cmp - got'],
      ['page.html', '<p>\n<script>\nfetch("pants.ini")\n</script>'],
      ['fix.patch', '--- a/pants.ini\n+++ b/pants.ini'],
      ['v.bat', 'findstr version %~dp0pants.ini'],
      ['ci.sh', './check file://$PWD/pants.ini'],
    ],
  ],
};

const NO_MENTIONS: [string, string][] = [
  ['pack.sh', 'cp pants.* pants.{ini,toml} mypy/*.ini tox.ini out/'],
  ['BUILD', "resources(sources=globs('*.ini'))"],
  ['main.js', "load().ini; settings.init(); name = 'mypy-' + v + '.ini';"],
  ['v.sh', 'grep "^pants_version *=" pants.*'],
  ['README.md', 'Theirs is in upstream/pants.ini'],
  ['README.md', 'Pants reads .ini files, as in https://example.test/pants.ini'],
];

const cases = Object.entries(RULES).flatMap(([rule, [kind, files]]) =>
  files.map(([name, text]) => ({ rule, kind, name, text })),
);
const files = [...cases, ...NO_MENTIONS.map(([name, text]) => ({ name, text }))];

describe.each(['tracked', 'untracked'])('in %s files', (state) => {
  let references;
  beforeAll(() => {
    const each = files.map(({ name, text }, index) => [`case${index}/${name}`, text]);
    const folder = makeCheckout({ 'pants.ini': INI, 'pants.ci.ini': INI, ...Object.fromEntries(each) });
    symlinkSync('pants.ini', join(folder, 'link.cfg'));
    if (state === 'tracked') git(folder, ['add', '-A']);
    references = reportOf(folder, ['pants.ini', 'pants.ci.ini']).references;
  });
  const rulingsIn = (index: number) => [
    ...new Set(
      references.filter(({ file }) => file.startsWith(`case${index}/`)).map((it) => `${it.class} ${it.rule}`),
    ),
  ];

  test.each(cases.map((it, index) => ({ ...it, index })))('$rule: $name $text', ({ rule, kind, index }) => {
    expect(rulingsIn(index)).toEqual([`${kind} ${rule}`]);
  });

  test.each(NO_MENTIONS.map((it, index) => [...it, index] as const))(
    'no mention: %s %s',
    (_name, _text, index) => {
      expect(rulingsIn(cases.length + index)).toEqual([]);
    },
  );

  test('a link is an obstacle', () => {
    expect(references).toContainEqual(
      expect.objectContaining({ file: 'link.cfg', class: 'obstacle', rule: 'link' }),
    );
  });
});

describe('a copy', () => {
  const migrate = (script: string, more = {}, flags: string[] = []) => {
    const folder = makeCheckout({ 'pants.ini': INI, 'ci/pants.ci.ini': INI, 'pack.sh': script, ...more });
    const { exitCode } = reportOf(folder, ['.', '--update-references', '--delete-ini', ...flags]);
    return [exitCode, read(folder, 'pack.sh')];
  };

  test.each(['cp pants.ini dist/pants.ini', 'cp ci/pants.ci.ini \\\n  dist/pants.ci.ini'])(
    'is renamed at both ends: %j',
    (script) => expect(migrate(script)).toEqual([0, script.replaceAll('.ini', '.toml')]),
  );

  test('is an obstacle where it replaces an INI that stays', () => {
    const script = 'cp pants.ini old/pants.ini';
    expect(migrate(script, { 'old/pants.ini': INI }, ['--exclude', 'old'])).toEqual([2, script]);
    expect(migrate(script, { 'old/pants.ini': '[GLOBAL]\npants_version: 1.0.0' })).toEqual([2, script]);
  });

  test('is an obstacle where the copied file is read', () => {
    const script = 'cp ci/pants.ci.ini dist/\ngrep level dist/pants.ci.ini';
    expect(migrate(script)).toEqual([2, script]);
  });
});

test.each([
  ['ci.sh', 'PANTS_CONFIG_FILES=pants.ci.ini\ngrep level "$PANTS_CONFIG_FILES"'],
  ['level.sh', 'grep level: "${PANTS_CONFIG_FILES}"'],
  ['level.py', 'parser.read(os.environ["PANTS_CONFIG_FILES"])'],
])('a config is an obstacle where %s reads it through the variable that hands it to Pants', (name, text) => {
  const files = { 'pants.ci.ini': INI, 'ci.sh': 'export PANTS_CONFIG_FILES=pants.ci.ini', [name]: text };
  expect(reportOf(makeCheckout(files), ['.']).references).toMatchObject([
    { class: 'obstacle', rule: 'variable' },
  ]);
});
