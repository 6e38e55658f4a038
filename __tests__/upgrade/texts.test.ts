import fc from 'fast-check';
import { migrate, verify } from '../../src';
import { realConfigs } from '../generators/real-config';
import { read, ROOT } from '../support/folders';

const OLD = '[GLOBAL]\npants_version: 1.3.0\n';
const NEW = '[GLOBAL]\npants_version: 1.26.0\n';

function upgrade(ini: string, pantsVersion?: string) {
  const result = migrate(ini, { upgrade: true, pantsVersion });
  if (!result.ok || !result.upgrade) throw new Error(result.diagnostics[0].message);
  return { ...result, ...result.upgrade, kinds: result.upgrade.changes.map(({ kind }) => kind) };
}

describe('the pin', () => {
  test.each([
    [OLD, NEW],
    ['[DEFAULT]\npants_version = 0.0.80\n', '[DEFAULT]\npants_version = 1.26.0\n'],
    ['[jvm]\nmax_subprocess_args: 9\n', `${NEW}\n[jvm]\nmax_subprocess_args: 9\n`],
    [OLD.replaceAll('\n', '\r\n'), NEW.replaceAll('\n', '\r\n')],
  ])('of %j is set', (before, ini) => {
    expect(upgrade(before)).toMatchObject({ ini, pantsVersion: '1.26.0', kinds: ['pin'] });
  });

  test('stays where it reads TOML, and follows a target that is given', () => {
    expect(upgrade('[GLOBAL]\npants_version: 1.29.0\n')).toMatchObject({
      pantsVersion: '1.29.0',
      changes: [],
    });
    expect(upgrade(OLD, '1.30.4').toml).toContain('pants_version = "1.30.4"');
  });

  test('is never taken to Pants 2', () => {
    expect(() => upgrade(OLD, '2.17.1')).toThrow(/no further than Pants 1\.30/);
  });

  test('is left alone without the option', () => {
    expect(migrate(OLD)).toEqual(expect.not.objectContaining({ upgrade: expect.anything() }));
    expect(migrate(OLD)).toMatchObject({ toml: expect.stringContaining('1.3.0') });
  });
});

test.each([
  [
    'a section is renamed in place',
    '# Why.\n[scala-platform]\nversion: 2.12\n',
    '# Why.\n[scala]\nversion: 2.12\n',
    ['renamed'],
  ],
  [
    'so is a subsystem that is scoped to it',
    '[cache.compile.zinc]\nread: True\n',
    '[cache.compile.rsc]\nread: True\n',
    ['renamed'],
  ],
  [
    'an option moves with its comment',
    '[binaries]\n# Why.\nfetch_timeout_secs: 5\n',
    '# Why.\nbinaries_fetch_timeout_secs: 5\n',
    ['renamed'],
  ],
  [
    'one item becomes a list',
    '[python-setup]\ninterpreter_requirement: CPython>=3\n',
    "[python-setup]\ninterpreter_constraints: ['CPython>=3']\n",
    ['renamed'],
  ],
  [
    'the old name wins where both are set',
    '[scala]\nversion: 2.11\n[scala-platform]\nversion: 2.12\n',
    /# version: 2.11\n[^]*\nversion: 2.12\n/,
    ['superseded', 'renamed'],
  ],
  [
    'a retired section becomes a comment',
    '[idea]\nx: 1\n',
    /no longer has this section.\n# \[idea\]\n# x: 1\n$/,
    ['retired'],
  ],
  [
    'so does one that is in no record',
    '[shop]\nx: 1\n',
    /does not know this section.\n# \[shop\]\n/,
    ['unknown'],
  ],
  [
    'unless a plugin may define it',
    "plugins: ['shop']\n[shop]\nx: 1\n",
    "plugins: ['shop']\n[shop]\nx: 1\n",
    [],
  ],
  [
    'a reference to a comment keeps its value',
    '[jvm]\ngone: 9\nmax_subprocess_args: %(gone)s\n',
    /\nmax_subprocess_args: 9\n/,
    ['unknown', 'inlined'],
  ],
  [
    'the section of a plugin that is not loaded',
    '[go-distribution]\nversion: 1.8\n',
    /needs pantsbuild.pants.contrib.go/,
    ['not-loaded'],
  ],
  [
    'a contrib backend becomes its plugin',
    "backend_packages: +['pants.contrib.go']\n",
    /plugins: \+\['pantsbuild.pants.contrib.go==%\(pants_version\)s'\]/,
    ['plugin'],
  ],
  [
    'a contrib plugin follows the pin',
    "plugins: ['pantsbuild.pants.contrib.go==1.3.0']\n",
    /go==%\(pants_version\)s/,
    ['plugin'],
  ],
])('%s', (_, before, after, kinds) => {
  const result = upgrade(OLD + before);
  expect(result.ini).toMatch(after);
  expect(result.kinds).toEqual(['pin', ...kinds]);
  expect(verify(result.ini, result.toml).ok).toBe(true);
  expect(upgrade(result.ini)).toMatchObject({ ini: result.ini, changes: [] });
});

describe('a plugin that the upgrade adds', () => {
  const GO = "'pantsbuild.pants.contrib.go==%(pants_version)s'";
  const withPlugins = (value: string) =>
    upgrade(`${OLD}backend_packages: +['pants.contrib.go']\nplugins: ${value}\n`);

  test.each([
    ["['a']", `[${GO}, 'a']`],
    ['[]', `[${GO}]`],
    ["+['a'],-['b']", `+[${GO}, 'a'],-['b']`],
    ["-['a']", `+[${GO}],-['a']`],
    ['a==1.0', `+[${GO}, 'a==1.0']`],
    ["[  # Why.\n    'a',\n  ]", `[  # Why.\n    ${GO},\n    'a',\n  ]`],
  ])('joins the plugins %j', (before, after) => {
    expect(withPlugins(before).ini).toContain(`\nplugins: ${after}\n`);
  });

  test('is named in a warning where the list is not written out', () => {
    expect(withPlugins('%(pants_version)s').diagnostics).toContainEqual(
      expect.objectContaining({ code: 'upgrade-by-hand', hint: expect.stringContaining('contrib.go') }),
    );
  });
});

test('a list of backends from when it was an addition still adds', () => {
  const list = "backend_packages: ['shop']\n";
  expect(upgrade(`[GLOBAL]\npants_version: 1.0.0\n${list}`).toml).toContain(
    'backend_packages.add = ["shop"]',
  );
  expect(upgrade(OLD + list).toml).toContain('backend_packages = ["shop"]');
});

test('a change gives its line in the old file, and the release that states it', () => {
  expect(upgrade('[idea]\n\n[scala-platform]\nversion: 2.12\n').changes.at(-1)).toMatchObject({
    line: 3,
    old: '[scala-platform]',
    new: '[scala]',
    statedIn: '1.8.0.dev0',
  });
});

test('a contrib plugin that the target lacks is refused', () => {
  const ini = `${OLD}plugins: ['pantsbuild.pants.contrib.cpp==1.3.0']\n`;
  expect(migrate(ini, { upgrade: true, pantsVersion: '1.30.4' })).toMatchObject({
    ok: false,
    diagnostics: [{ code: 'upgrade-blocked', line: 3, message: expect.stringContaining('1.28') }],
  });
});

test.each([
  ['missing-backend', "backend_packages: +['pants.backend.pyton']", '1.26.0'],
  ['backend-off', 'backend_packages: []\n[markdown]\nopen: True', '1.30.4'],
  ['invalid-choice', 'level: warning', '2.17.1'],
])('without the option, %s is warned of', (code, lines, version) => {
  expect(migrate(`[GLOBAL]\npants_version: ${version}\n${lines}\n`).diagnostics).toMatchObject([{ code }]);
});

test('the section of a contrib plugin that the file loads is known', () => {
  const ini = `${NEW}plugins: ['pantsbuild.pants.contrib.go==1.26.0']\n[go-distribution]\nversion: 1.8\n`;
  expect(migrate(ini).diagnostics).toEqual([]);
});

test('an upgrade loses no comment, and a second one changes nothing', () => {
  const oldNames = fc.shuffledSubarray([
    '[scala-platform]\n# a\nversion: 2.12\n',
    '# b\n[binaries]\n# c\nbaseurls: [\n    # d\n    "x",\n  ]\n',
    '[idea]  # e\nx: 1\n; f\n',
    '[compile.zinc]\n# g\njavac_plugins: ["y"]\nworker_count: 2\n',
    '[test.pytest]\n# h\noptions: ["-v"]\n',
  ]);
  const commentsOf = (text: string) => (text.match(/[#;] [a-h]$/gm) ?? []).map((it) => it.slice(2)).sort();
  const cases = fc.sample(fc.tuple(realConfigs('1.26.0'), oldNames), { seed: 1, numRuns: 150 });
  const results = cases.flatMap(([configs, sections]) => {
    const before = `${configs['pants.ini'].replace('1.26.0', '1.3.0')}\n${sections.join('')}`;
    const result = migrate(before, { upgrade: true });
    if (!result.ok) return [];
    expect(commentsOf(result.toml)).toEqual(commentsOf(before));
    expect(upgrade(result.upgrade?.ini ?? '').changes).toEqual([]);
    return result;
  });
  expect(results.length).toBeGreaterThan(120);
});

test('the example in the manual is what the upgrade writes', () => {
  const [, ini, toml] = /```ini\n(.*?)```\s*```toml\n(.*?)```/s.exec(read(ROOT, 'docs/upgrading.md')) ?? [];
  expect(upgrade(ini).toml).toBe(toml);
});
