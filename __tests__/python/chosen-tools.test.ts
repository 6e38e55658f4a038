import { parse } from 'yaml';
import { migrate, resolve, verify } from '../../src';
import { migrateFolder } from '../../src/dialects/python/rewrite/migrate-folder';
import { folderOfTexts } from '../../src/dialects/python/texts';
import { ALL_TOOLS, INI_FILES, OUTPUT_FILES } from '../../src/dialects/python/tools';
import { codesOf, ini2toml, INI, makeCheckout, reportOf } from '../support/cli';
import { namesIn, read, ROOT, snapshot, writeFiles } from '../support/folders';

const FINISH = ['.', '--update-references', '--delete-ini'];
const MYPY = '[mypy]\nstrict = True\n';
const PYTEST = '[tool:pytest]\ntestpaths = tests\n';
const SHARED = `${MYPY}\n${PYTEST}`;

describe('--tools', () => {
  test('moves only the tools that it names, and a later run moves the rest', () => {
    const folder = makeCheckout({ 'setup.cfg': SHARED, '.coveragerc': '[run]\nbranch = True\n' });
    const report = reportOf(folder, ['--tools', 'mypy', ...FINISH]);
    expect(report).toMatchObject({
      exitCode: 0,
      dialect: 'python',
      written: ['pyproject.toml', 'setup.cfg'],
    });
    expect([read(folder, 'setup.cfg'), read(folder, 'pyproject.toml')]).toEqual([
      PYTEST,
      '[tool.mypy]\nstrict = true\n',
    ]);
    expect(reportOf(folder, ['--tools', 'all', ...FINISH]).written).toEqual(['pyproject.toml']);
    expect(namesIn(folder)).toEqual(['pyproject.toml']);
  });

  test("is the way on where one tool's obstacle holds back the others", () => {
    const folder = makeCheckout({
      'setup.cfg': SHARED,
      '.coveragerc': '[run]\nbranch = True\n',
      'requirements.txt': 'coverage~=4.5\n',
    });
    expect(reportOf(folder, ['--dialect', 'python', ...FINISH])).toMatchObject({ exitCode: 2, written: [] });
    expect(reportOf(folder, ['--tools', 'pytest, mypy', ...FINISH]).exitCode).toBe(0);
    expect(namesIn(folder)).toEqual(['.coveragerc', 'pyproject.toml', 'requirements.txt']);
  });

  test('chooses what is printed, what a dry run shows, and what is checked', () => {
    const folder = makeCheckout({ 'setup.cfg': SHARED });
    const before = snapshot(folder);
    expect(ini2toml(folder, ['--tools', 'mypy', '--stdout', 'setup.cfg']).stdout).toBe(
      '[tool.mypy]\nstrict = true\n',
    );
    expect(ini2toml(folder, ['--tools', 'mypy', '-'], { input: SHARED }).stdout).toBe(
      '[tool.mypy]\nstrict = true\n',
    );
    const dry = reportOf(folder, ['--tools', 'pytest', '--dry-run']);
    expect([dry.written, dry.diff.includes('mypy'), snapshot(folder)]).toEqual([
      ['pyproject.toml'],
      false,
      before,
    ]);
    writeFiles(folder, {
      'pyproject.toml': '[tool.mypy]\nstrict = true\n[tool.pytest.ini_options]\ntestpaths = ["x"]\n',
    });
    const checked = ['mypy', 'pytest', 'all'].map(
      (tools) => reportOf(folder, ['--check', '--tools', tools]).exitCode,
    );
    expect(checked).toEqual([0, 1, 1]);
  });

  test.each([
    [['--tools', 'pytset'], /no tool "pytset"; the tools are pytest, mypy, coverage, isort[^]*mean pytest/],
    [['--tools', ','], /no tool is named/],
    [['--tools', 'mypy', '--dialect', 'pants'], /only in the python dialect/],
  ])('refuses %j', (args, message) => {
    const { status, stderr } = ini2toml(makeCheckout({ 'setup.cfg': SHARED }), args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe('the hook for all tools', () => {
  const hook = parse(read(ROOT, '.pre-commit-hooks.yaml')).find(({ id }) => id === 'ini2toml-check-all');

  test("watches every tool's files", () => {
    const paths = [...INI_FILES, ...OUTPUT_FILES].flatMap((name) => [name, `sub/${name}`]);
    expect(paths.filter((path) => !new RegExp(hook.files).test(path))).toEqual([]);
  });

  test('passes over the files of other programs', () => {
    const files = {
      'Cargo.toml': 'broken',
      'pants.ini': INI,
      '.bashrc': 'ls\n',
      'mypy.ini': MYPY,
      'pyproject.toml': '[tool.mypy]\n',
    };
    const report = reportOf(makeCheckout(files), [...hook.entry.split(' ').slice(1), ...Object.keys(files)]);
    expect(report.files).toMatchObject([{ ini: 'mypy.ini', status: 'failed' }]);
    expect(codesOf(report)).toContain('toml-differs');
  });
});

describe('the API', () => {
  test('takes tools, and lists the files that it writes', () => {
    const text = '[project]\nname = "shop"\n\n[tool.mypy]\nstrict = true\n';
    const files = { 'pyproject.toml': '[project]\nname = "shop"\n' };
    expect(migrate(SHARED, { tools: ['mypy'], files })).toMatchObject({
      toml: text,
      written: [{ file: 'pyproject.toml', text }],
    });
    expect([['mypy'], ['all']].map((tools) => verify(SHARED, text, { tools }).ok)).toEqual([true, false]);
    expect(resolve(SHARED, 'ini', { tools: ['pytest'] })).toMatchObject({
      options: [{ option: 'testpaths' }],
    });
    expect(migrate(INI)).toMatchObject({ written: [{ file: 'pants.toml' }] });
    expect(migrate('a = 1\n', { dialect: 'node', fileName: 'app.ini' })).toMatchObject({
      written: [{ file: 'app.toml', text: 'a = "1"\n' }],
    });
  });

  test('knows that a tool takes a neighbouring file first', () => {
    const result = migrate(MYPY, { tools: ['mypy'], fileName: 'setup.cfg', files: { 'mypy.ini': MYPY } });
    expect(result).toMatchObject({ ok: false, diagnostics: [{ code: 'nothing-to-move' }] });
  });

  test.each([
    { tools: 'mypy' },
    { tools: ['mipy'] },
    { tools: ['mypy'], dialect: 'node' },
    { tools: ['all'], files: new Map() },
  ])('throws on %j', (options) => expect(() => migrate(MYPY, options)).toThrow(TypeError));
});

test('a tool that merges its files is moved from one INI, and refused where two have sections', () => {
  const tool = { ...ALL_TOOLS.find(({ name }) => name === 'mypy'), merges: true };
  const move = (texts) => {
    const folder = folderOfTexts(new Map(Object.entries(texts)), { chosen: [tool], all: [tool] });
    return migrateFolder(folder, Object.keys(texts), { project: { meets: () => true } }).outputs.get(
      'pyproject.toml',
    ).text;
  };
  expect(move({ 'setup.cfg': MYPY })).toBe('[tool.mypy]\nstrict = true\n');
  expect(() => move({ 'mypy.ini': MYPY, 'setup.cfg': MYPY })).toThrow(
    'merges this section with the one in mypy.ini',
  );
});

test('a live INI that the command does not name is not called unread', () => {
  const folder = makeCheckout({ 'pytest.ini': '[pytest]\ntestpaths = tests\n', 'mypy.ini': MYPY });
  const { stdout, stderr } = ini2toml(folder, ['pytest.ini']);
  expect(stdout + stderr).toMatch(/mypy\.ini.*the command does not name this file/);
});
