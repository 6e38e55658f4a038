// Each test damages a write on its way to the disk, as a fault in any writer would, and expects the gate to refuse it.
import TOML from '@iarna/toml';
import fc from 'fast-check';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { migrate } from '../src';
import { Conversion } from '../src/dialects/pants/conversion';
import * as pythonRewriter from '../src/dialects/python/rewrite/migrate-folder';
import { Journal } from '../src/plan/journal';
import { runTask } from '../src/run/run-task';
import { complete } from '../src/work';
import { type Files, makeFolder, removeFolder, snapshot } from './support/folders';

const PANTS = {
  task: { dialect: 'pants' },
  files: {
    'pants.ini': `# Our build.\n[GLOBAL]\npants_version: 1.30.4\n; Talk less.\nlevel: warn\nplugins: +[\n    'a',  # Slow one.\n  ]\n`,
    'pants.ci.ini': '[GLOBAL]\n# Goes on top of pants.ini.\ncolors: False\n',
    'ci.sh': '#!/bin/sh\n./pants --pants-config-files=pants.ci.ini test --strict\n',
  },
};
const NODE = {
  task: { dialect: 'node' },
  files: {
    'app.ini': '; Where we listen.\nport = 80 ; Needs root.\n\n[db]\nhosts[] = a\nhosts[] = b\n',
    'README.md': 'Edit app.ini first.\n',
  },
};
const TOOLS = {
  task: { dialect: 'python' },
  files: {
    'pyproject.toml': `# Ours.\n[project]\nname = "shop"\nrequires-python = ">=3.8"\ndependencies = ["attrs", "coverage"]\n
[tool.black]\n# Wide screens.\nline-length = 99\n\n# Once in mypy.ini.\n[tool.other]\nlevel = 1\n`,
    'setup.cfg':
      '# Ours.\n[flake8]\n# Too noisy.\nignore = E2\n\n[coverage:run]\n# Both ways.\nbranch = True\n',
    'mypy.ini': '[mypy]\n# No excuses.\nstrict = True\n',
    'requirements.txt': 'coverage==7.0\nrequests\n',
    Makefile: 'lint:\n\tmypy --config-file mypy.ini --strict .\n',
    'MANIFEST.in': 'include README.md mypy.ini pyproject.toml\n',
  },
};
const PACKAGE = {
  task: { dialect: 'python', tools: ['setuptools'] },
  files: {
    'pyproject.toml': '[build-system]\nrequires = [\n  "setuptools>=40",\n  "cython",  # For speed.\n]\n',
    'setup.cfg': `[metadata]\nname = shop\nversion = 1.0\nlicense = Ours alone\n
[options]\npy_modules = shop\nsetup_requires = numpy\ninstall_requires =\n    attrs  # For records.\n`,
  },
};
const NEW_PACKAGE = { ...PACKAGE, files: { 'setup.cfg': PACKAGE.files['setup.cfg'] } };
const TOX = {
  task: { dialect: 'python', tools: ['tox'] },
  files: {
    'tox.ini': `[tox]\nenvlist = py311\n\n[testenv]\n# All of them.\ncommands = pytest -q\n
[flake8]\n# Too noisy.\nignore = E2\n\n[pytest]\naddopts = -x\n`,
    'setup.py': 'from setuptools import setup\nsetup(name="shop")\n',
  },
};
const SHADOWED = {
  task: { dialect: 'python' },
  files: {
    '.coveragerc': '[run]\nbranch = True\n',
    'setup.cfg': '[coverage:run]\nomit = a\n\n[flake8]\nignore = E2\n',
  },
};

const SKIP = Symbol('the write is left out');
type Damage = (text: string) => string | undefined | typeof SKIP;

afterEach(() => jest.restoreAllMocks());

/** Finishes a migration, with the damage done to each write of one file. No text stands for a deletion. */
function runDamaged(
  { task, files }: { task: object; files: Files },
  name: string,
  damage: Damage,
  more = {},
) {
  const folder = makeFolder(files);
  const before = snapshot(folder);
  const { update } = Journal.prototype;
  const spy = jest.spyOn(Journal.prototype, 'update').mockImplementation(function (wanted, inis) {
    if (wanted.path !== join(folder, name)) return update.call(this, wanted, inis);
    const text = damage(wanted.after?.toString() ?? '');
    if (text !== SKIP)
      update.call(this, { ...wanted, after: text === undefined ? text : Buffer.from(text) }, inis);
  });
  const flags = {
    mode: 'migrate',
    exclude: [],
    isDialectGiven: true,
    updateReferences: true,
    deleteIni: true,
  };
  const report = complete(runTask({ paths: [folder], ...flags, ...task, ...more } as never));
  spy.mockRestore();
  const after = snapshot(folder);
  removeFolder(folder);
  return { report, before, after };
}

function expectRefusal({ report, before, after }: ReturnType<typeof runDamaged>) {
  const errors = [...report.files.flatMap((it) => it.diagnostics), ...report.diagnostics];
  expect(errors).toContainEqual(expect.objectContaining({ code: 'unproved', severity: 'error' }));
  expect(JSON.stringify(errors)).not.toContain('With --force');
  expect({ exitCode: report.exitCode, files: after }).toEqual({ exitCode: 2, files: before });
}

const swap =
  (old: string | RegExp, text: string): Damage =>
  (whole) =>
    whole.replace(old, text);

describe.each([false, true])('with --force %s, the gate refuses a run in which', (force) => {
  test.each<[string, { task: object; files: Files }, string, Damage]>([
    ['name is dropped from [project]', TOOLS, 'pyproject.toml', swap('name = "shop"\n', '')],
    ['[tool.black] is altered', TOOLS, 'pyproject.toml', swap('99', '98')],
    ['[tool.black] gains a key', TOOLS, 'pyproject.toml', swap('99\n', '99\npreview = true\n')],
    ['a table of no tool is added', TOOLS, 'pyproject.toml', swap(/$/, '[tool.ruff]\n')],
    ['pyproject.toml is respelled', TOOLS, 'pyproject.toml', swap('"shop"', "'shop'")],
    ['pyproject.toml no longer parses', TOOLS, 'pyproject.toml', swap(/$/, '[')],
    ['cython is dropped from requires', PACKAGE, 'pyproject.toml', swap('"cython",', '')],
    ['setup_requires is dropped', PACKAGE, 'pyproject.toml', swap('"numpy",', '')],
    ['requires gains a stranger', PACKAGE, 'pyproject.toml', swap('"numpy",', '"numpy", "six",')],
    ['the floor is too low', PACKAGE, 'pyproject.toml', swap(/>=6[\d.]+/, '>=60')],
    ['the floor is too high', NEW_PACKAGE, 'pyproject.toml', swap(/>=6[\d.]+/, '>=80')],
    ['the backend is wrong', NEW_PACKAGE, 'pyproject.toml', swap('build_meta', 'build_meta:__legacy__')],
    ['a comment is dropped from requires', PACKAGE, 'pyproject.toml', swap('# For speed.', '')],
    ['setup.cfg is deleted with its [flake8]', TOOLS, 'setup.cfg', () => undefined],
    ['setup.cfg gains a section', TOOLS, 'setup.cfg', swap(/$/, '[pep8]\nignore = E1\n')],
    ['[flake8] becomes comments', TOOLS, 'setup.cfg', swap(/^(?=[[i])/gm, '# ')],
    ['a license that stays is gone', PACKAGE, 'setup.cfg', swap(/license.*\n/, '')],
    ['a license that stays goes with its file', PACKAGE, 'setup.cfg', () => undefined],
    ['a relocated [flake8] is skipped', TOX, '.flake8', () => SKIP],
    ['a relocated [flake8] is altered', TOX, '.flake8', swap('E2', 'E3')],
    ['the table of a tool that was not chosen is skipped', TOX, 'pyproject.toml', () => SKIP],
    ['a dead section comes alive', SHADOWED, 'setup.cfg', () => SKIP],
    ['adding an extra drops a dependency', TOOLS, 'pyproject.toml', swap('"attrs", ', '')],
    ['adding an extra drops a line', TOOLS, 'requirements.txt', swap('requests\n', '')],
    ['a rename drops --strict', TOOLS, 'Makefile', swap(' --strict', '')],
    ['a rename gives a file that is not written', TOOLS, 'Makefile', swap('pyproject', 'tox')],
    ['MANIFEST.in loses another entry', TOOLS, 'MANIFEST.in', swap(' README.md', '')],
    [
      'a rename in pyproject.toml alters another table',
      TOOLS,
      'pyproject.toml',
      swap('level = 1', 'level = 2'),
    ],
    ['a comment is dropped from pyproject.toml', TOOLS, 'pyproject.toml', swap('# Wide screens.\n', '')],
    ['a comment is dropped from setup.cfg', TOOLS, 'setup.cfg', swap('# Too noisy.\n', '')],
    [
      'a comment that pyproject.toml has too is dropped from setup.cfg',
      TOOLS,
      'setup.cfg',
      swap('# Ours.\n', ''),
    ],
    ['a comment is dropped from a moved section', TOOLS, 'pyproject.toml', swap('# No excuses.\n', '')],
    ['a comment is dropped beside a requirement', PACKAGE, 'pyproject.toml', swap('# For records.', '')],
    ['tox.toml states no minimum', TOX, 'tox.toml', swap(/requires.*/, '')],
    ['a command of tox loses a flag', TOX, 'tox.toml', swap(', "-q"', '')],
    ['an option of Pants is altered', PANTS, 'pants.toml', swap('warn', 'info')],
    ['a comment of Pants is dropped', PANTS, 'pants.toml', swap('# Slow one.', '')],
    ['the TOML of an overlay is skipped', PANTS, 'pants.ci.toml', () => SKIP],
    ['a rename for Pants drops --strict', PANTS, 'ci.sh', swap(' --strict', '')],
    ['a rename for Pants gives the wrong TOML', PANTS, 'ci.sh', swap('.ci.', '.')],
    ['an option of a Node program is altered', NODE, 'app.toml', swap('"b"', '"c"')],
    ['a comment of a Node program is dropped', NODE, 'app.toml', swap('# Needs root.', '')],
    ['a file with a mention is deleted', NODE, 'README.md', () => undefined],
  ])('%s', (_name, project, file, damage) => {
    expectRefusal(runDamaged(project, file, damage, { force }));
  });
});

test('the gate refuses a dry run as it does a real one', () => {
  const result = runDamaged(TOOLS, 'pyproject.toml', swap('99', '98'), { mode: 'dry-run' });
  expectRefusal(result);
  expect(result.report.diff).toBeFalsy();
});

test('a group that the gate refuses does not stop another', () => {
  const files = { 'a.ini': 'x = a\n', 'b.ini': 'x = b\n' };
  const { after } = runDamaged({ ...NODE, files }, 'a.toml', swap('"a"', '"c"'));
  expect(after).toEqual({ 'a.ini': 'x = a\n', 'b.toml': 'x = "b"\n' });
});

test('the gate refuses to delete a tox.ini that hides the settings of tox, although tox is not chosen', () => {
  const files = { 'tox.ini': '[pytest]\naddopts = -q\n', 'setup.cfg': '[tox:tox]\nenvlist = a\n' };
  expectRefusal(runDamaged({ ...TOOLS, files }, '', () => SKIP, { force: true }));
});

test.each([
  ['a dead section in an excluded file', SHADOWED.files, ['setup.cfg']],
  [
    'a rename in a table that copies its INI',
    {
      'mypy.ini': '[mypy]\nstrict = True\n',
      'pytest.ini': '[pytest]\naddopts = --mypy-config-file=mypy.ini\n',
      'pyproject.toml': '[tool.pytest.ini_options]\naddopts = "--mypy-config-file=mypy.ini"\n',
    },
    [],
  ],
])('the gate lets --force pass the obstacle of %s', (_name, files, exclude) => {
  const exitCodeOf = (force) =>
    runDamaged({ ...TOOLS, files }, '', () => SKIP, { force, exclude }).report.exitCode;
  expect([false, true].map(exitCodeOf)).toEqual([2, 0]);
});

describe('a text that is printed or returned passes the gate too', () => {
  const expectBothRefused = (project, name, options) => {
    expect(migrate(project.files[name], options)).toMatchObject({
      ok: false,
      diagnostics: [{ code: 'unproved' }],
    });
    const files = { [name]: project.files[name] };
    expectRefusal(runDamaged({ ...project, files }, '', () => SKIP, { mode: 'stdout', deleteIni: false }));
  };

  test.each(['# Talk less.', 'war'])('for Pants, without %s', (lost) => {
    const { migrate: original } = Conversion.prototype;
    jest.spyOn(Conversion.prototype, 'migrate').mockImplementation(function (text) {
      const draft = original.call(this, text);
      return { ...draft, toml: draft.toml.replace(lost, '') };
    });
    expectBothRefused(PANTS, 'pants.ini', {});
  });

  test('for Python', () => {
    const original = pythonRewriter.migrateFolder;
    jest.spyOn(pythonRewriter, 'migrateFolder').mockImplementation((...args) => {
      const draft = original(...args);
      for (const output of draft.outputs.values()) output.text = output.text.replace('true', 'false');
      return draft;
    });
    expectBothRefused(TOOLS, 'mypy.ini', { dialect: 'python' });
  });
});

/** What a reader of the file would get from it. This shares no code with the gate. */
function contentOf(name: string, text: string) {
  const comments = [...text.matchAll(/[#;]+(.*)/g)].map(([, it]) => it.trim().replace(/\s+/g, ' '));
  // tox knows both names of this key, and the gate only sets bounds to its minimum. No string here needs its spaces.
  const plain = text
    .replace(/^envlist\b/m, 'env_list')
    .replace(/tox>=4\.(2[1-9]|[3-7]\d)[\d.]*/, 'tox')
    .replace(/".*?"/g, (string) => string.replace(/(?<=["=]) | (?=[">])/g, ''));
  if (name.endsWith('.toml')) return { values: TOML.parse(plain), comments };
  if (!/^setup\.cfg$|^\.flake8$/.test(name)) return { values: text, comments: [] };
  return {
    values: text.split('\n').flatMap((line) => (/^\s*([#;]|$)/.test(line) ? [] : line.trimEnd())),
    comments,
  };
}

describe.each(Object.entries({ PANTS, NODE, TOOLS, PACKAGE, TOX }))(
  'with one byte damaged in a write of %s',
  (_name, project) => {
    test('the gate refuses, or the meaning and the comments are whole', () => {
      const clean = runDamaged(project, '', () => SKIP);
      expect(clean.report.exitCode).toBe(0);
      const written = Object.keys(clean.after).filter((name) => clean.after[name] !== clean.before[name]);
      const places = written.flatMap((name) => [...clean.after[name]].map((_, offset) => ({ name, offset })));
      const damages = fc.record({
        place: fc.constantFrom(...places),
        length: fc.constantFrom(0, 1),
        text: fc.constantFrom('', 'x', '7', ' ', '\n', '#', '"', ',', ']'),
        force: fc.boolean(),
      });
      const numRuns = Math.min(Number(process.env.PROPERTY_RUNS ?? 40), 3000);
      const faults: string[] = [];
      let refused = 0;
      for (const sample of fc.sample(fc.noBias(damages), {
        seed: Number(process.env.PROPERTY_SEED ?? 1),
        numRuns,
      })) {
        const {
          place: { name, offset },
          length,
          text,
          force,
        } = sample;
        const result = runDamaged(
          project,
          name,
          (it) => it.slice(0, offset) + text + it.slice(offset + length),
          { force },
        );
        if (result.report.exitCode !== 0) {
          expectRefusal(result);
          refused++;
          continue;
        }
        const [wanted, found] = [clean, result].map(({ after }) => contentOf(name, after[name]));
        const lost = wanted.comments.filter(
          (it) => !found.comments.join(' ').replace(/[#\s]/g, '').includes(it.replace(/\s/g, '')),
        );
        if (lost.length > 0 || !isDeepStrictEqual(found.values, wanted.values))
          faults.push(JSON.stringify(result.after[name].slice(Math.max(offset - 20, 0), offset + 20)));
      }
      expect(faults).toEqual([]);
      expect(refused).toBeGreaterThan(numRuns / 2);
    });
  },
);
