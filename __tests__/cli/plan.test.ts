import { join } from 'node:path';
import { codesOf, git, INI, ini2toml, makeCheckout, reportOf, TOML } from '../support/cli';
import { makeFolder, namesIn, read, snapshot } from '../support/folders';

const ALL = ['.', '--update-references', '--delete-ini'];
const USUAL = {
  'pants.ini': `# See pants.ci.ini.\n${INI}`,
  'pants.ci.ini': INI,
  'ci/remote.cfg': INI,
  'ci.sh': "PANTS_CONFIG_FILES=\"['pants.ci.ini', 'ci/remote.cfg']\" ./pants\n",
  Dockerfile: 'COPY pants.ini /app/\n',
};
const OBSTRUCTED = { ...USUAL, 'version.sh': 'grep pants_version pants.ini\n' };

describe('with an obstacle', () => {
  test('no flag writes the TOML, and warns with the line, the reason and the remedy', () => {
    const report = reportOf(makeCheckout(OBSTRUCTED), ['pants.ini']);
    const obstacle = {
      code: 'obstacle',
      severity: 'warning',
      file: 'version.sh',
      line: 1,
      hint: expect.stringContaining('TOML'),
    };
    expect(report).toMatchObject({ exitCode: 0, files: [{ status: 'written', diagnostics: [obstacle] }] });
  });

  test('--update-references renames only for an INI that has none', () => {
    const folder = makeCheckout(OBSTRUCTED);
    expect(ini2toml(folder, ['.', '--update-references']).status).toBe(0);
    expect(read(folder, 'Dockerfile')).toBe(USUAL.Dockerfile);
    expect(read(folder, 'ci.sh')).toContain("['pants.ci.toml', 'ci/remote.cfg.toml']");
  });

  test('--delete-ini leaves that build root untouched, finishes the others, and says all that --force would do', () => {
    const folder = makeCheckout({ ...OBSTRUCTED, 'pants.toml': '# Mine.', 'other/pants.ini': INI });
    const { status, stderr } = ini2toml(folder, ALL);
    expect(status).toBe(2);
    expect(snapshot(folder)).toEqual({ ...OBSTRUCTED, 'pants.toml': '# Mine.', 'other/pants.toml': TOML });
    expect(stderr).toMatch(
      /--force, .*replace pants.toml, losing .*rename \d mentions; delete pants.ini, .*; risk a break at 1 obstacle/,
    );
  });

  test('--force renames what is safe, deletes, and lists the obstacle without rewriting it', () => {
    const folder = makeCheckout(OBSTRUCTED);
    const { status, stderr } = ini2toml(folder, [...ALL, '--force']);
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('version.sh:1:') });
    expect(snapshot(folder)).toMatchObject({
      Dockerfile: 'COPY pants.toml /app/\n',
      'version.sh': OBSTRUCTED['version.sh'],
    });
    expect(namesIn(folder)).not.toContain('pants.ini');
  });

  test.each([
    ['a loop', 'for d in a b; do cp $d/pants.ini out/; done'],
    ['a change of folder', 'cd b && grep x pants.ini'],
  ])('%s holds back each build root that it may mean', (_, script) => {
    const files = {
      'pants.ini': INI,
      'a/pants.ini': INI,
      'a/v.sh': 'grep x pants.ini',
      'b/pants.ini': INI,
      'all.sh': script,
    };
    const folder = makeCheckout(files);
    ini2toml(folder, ALL);
    expect(snapshot(folder)).toEqual(files);
  });

  test('a pants.ini that is handed to Pants belongs to the build above it', () => {
    const script = './pants --pants-config-files=ci/pants.ini';
    const folder = makeCheckout({
      'pants.ini': '[GLOBAL]\npants_version: 1.3.0\n',
      'ci/pants.ini': INI,
      'ci.sh': script,
    });
    ini2toml(folder, ['.', '--update-references']);
    expect(read(folder, 'ci.sh')).toBe(script);
  });
});

test('the flags in separate runs end as they do together, and one more run has nothing to do', () => {
  const [together, apart] = [makeCheckout(USUAL), makeCheckout(USUAL)];
  expect(ini2toml(together, ALL).status).toBe(0);
  const runs = [['--delete-ini'], [], ['--update-references'], ['--delete-ini']];
  expect(runs.map((flags) => ini2toml(apart, ['.', ...flags]).status)).toEqual([2, 0, 0, 0]);
  expect(snapshot(apart)).toEqual(snapshot(together));
  expect(namesIn(apart)).toEqual([
    'Dockerfile',
    'ci.sh',
    'ci/remote.cfg.toml',
    'pants.ci.toml',
    'pants.toml',
  ]);
  expect(ini2toml(apart, ALL)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Nothing to migrate'),
  });
  expect(reportOf(apart)).toMatchObject({ exitCode: 0, diagnostics: [{ code: 'already-migrated' }] });
});

test('the configs that a run did not take are named', () => {
  const folder = makeCheckout({
    ...USUAL,
    'pants.ini': "[GLOBAL]\npantsrc_files: +['%(buildroot)s/site.rc']\n",
    '.pants.rc': INI,
  });
  const left = reportOf(folder).diagnostics.filter(({ code }) => code === 'config-left-behind');
  expect(left.map(({ file, message }) => file ?? message.split(' ')[3])).toEqual([
    'pants.ci.ini',
    'ci/remote.cfg',
    '.pants.rc',
    'site.rc',
  ]);
});

test.each([['tests/**'], ['tests'], ['./tests/'], ['data', '*.py']])(
  '--exclude %s leaves paths out of everything',
  (...globs) => {
    const left = { 'tests/data/pants.ini': 'broken', 'tests/test.py': 'open("pants.ini")' };
    const folder = makeCheckout({ 'pants.ini': INI, ...left });
    const flags = globs.flatMap((glob) => ['--exclude', glob]);
    expect(ini2toml(folder, [...flags, ...ALL]).status).toBe(0);
    expect(snapshot(folder)).toEqual({ 'pants.toml': TOML, ...left });
    expect(ini2toml(folder, ['--check', '.', 'tests/data/pants.ini', ...flags]).status).toBe(0);
  },
);

describe('git', () => {
  test('a TOML that it would ignore is an obstacle', () => {
    const folder = makeCheckout({ 'pants.ini': INI, '.gitignore': 'dist\n*.toml\n' });
    const { exitCode, files } = reportOf(folder, ALL);
    expect([exitCode, files[0].diagnostics[0]]).toMatchObject([
      2,
      { code: 'git-ignore', file: '.gitignore', line: 2 },
    ]);
  });

  test.each([
    ['pants.me.ini', 'pants.me.toml'],
    ['*.ini', '/pants.me.toml'],
  ])('the TOML of an INI that %s ignores needs the line %s', (pattern, line) => {
    const folder = makeCheckout({ 'pants.me.ini': INI, '.gitignore': `${pattern}\ndist\n` });
    const { status, stderr } = ini2toml(folder, ['pants.me.ini', '--force']);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(`: ${line}\n`) });
    expect(namesIn(folder)).toEqual(['.gitignore', 'pants.me.ini']);
    expect(ini2toml(folder, ['pants.me.ini', '--update-references', '--delete-ini']).status).toBe(0);
    expect(snapshot(folder)).toEqual({ '.gitignore': `${pattern}\n${line}\ndist\n`, 'pants.me.toml': TOML });
    expect(git(folder, ['status', '--short'])).toBe('?? .gitignore\n');
  });

  test('no line is added where another would undo it', () => {
    const folder = makeCheckout({ 'pants.me.ini': INI, '.gitignore': 'pants.me.*\n!*.toml\n' });
    expect(ini2toml(folder, ['pants.me.ini', '--update-references', '--force']).status).toBe(2);
    expect(namesIn(folder)).toEqual(['.gitignore', 'pants.me.ini']);
  });

  test('finds a mention in a tracked file that is UTF-16', () => {
    const folder = makeCheckout({
      'pants.ini': INI,
      'v.ps1': Buffer.from('\uFEFFGet-Content pants.ini', 'utf16le'),
    });
    git(folder, ['add', '-A']);
    expect(ini2toml(folder, ALL).status).toBe(2);
  });
});

describe('a Node program', () => {
  test('that parses a file it does not name keeps its INI', () => {
    const code = "const ini = require('ini');\nini.parse(fs.readFileSync(process.argv[2], 'utf8'));";
    const { status, stderr } = ini2toml(makeFolder({ 'app.ini': 'a', 'main.js': code }), [
      '--dialect',
      'node',
      ...ALL,
    ]);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('main.js:2:') });
  });

  test.each([
    ['^1.3.4', [1, 2, 3]],
    ['~2.0.0', [1, 2]],
    ['^4.1.0', []],
  ])('with ini %s is warned of the lines %j', (range, lines) => {
    const manifest = JSON.stringify({ dependencies: { ini: range } });
    const folder = makeFolder({ 'package.json': manifest, 'app.ini': '[s] \n  \na = 1 ; c\n' });
    const [{ diagnostics }] = reportOf(folder, ['--dialect', 'node', 'app.ini']).files;
    expect(diagnostics).toMatchObject(lines.map((line) => ({ code: 'old-ini-package', line })));
  });
});

describe('the report', () => {
  test('leads with what was done, shows new text, and only counts history', () => {
    const folder = makeCheckout({
      'pants.ini': INI.replace('level: info', 'pants_version: 1.30.4'),
      Dockerfile: USUAL.Dockerfile,
      'CHANGES.md': 'pants.ini\n'.repeat(60),
    });
    expect(ini2toml(folder, [...ALL, '--dry-run']).stderr).toMatch(
      /^Would write pants.toml.*Would delete pants.ini; rename the INI in Dockerfile/s,
    );
    expect(ini2toml(folder, [...ALL, '--verbose']).stderr.split('\n')).toEqual([
      'Wrote pants.toml. All 2 options are proved identical.',
      'Deleted pants.ini; renamed the INI in Dockerfile.',
      'The same: 1 as text, 1 as a list.',
      'Updated 1 line:',
      '  Dockerfile:1: COPY pants.toml /app/',
      'Left 60 mentions in CHANGES.md unchanged, because a changelog tells of the past.',
      '',
    ]);
  });

  test.each([[[]], [['.']], [['--check']]])('%j in a subfolder points to the build root', (args) => {
    const report = reportOf(join(makeCheckout({ 'pants.ini': INI, 'src/app/x': '' }), 'src/app'), args);
    expect(codesOf(report)).toHaveLength(1);
    expect(JSON.stringify(report)).toContain('The build root has ../../pants.ini');
  });

  test.each([
    ['if [ -f pants.ini ]; then sed x pants.ini; else sed x pants.toml; fi', false],
    ['if [ -f pants.toml ]; then f=pants.toml; else f=pants.ini; fi', true],
    ['[ -f pants.ini ] && f=pants.ini\n[ -f pants.toml ] && f=pants.toml', true],
  ])('beside the launcher %j, the INI is no longer read: %s', (pants, isUnread) => {
    expect(ini2toml(makeFolder({ 'pants.ini': INI, pants })).stderr.includes('now ignores')).toBe(isUnread);
  });
});
