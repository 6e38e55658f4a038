import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { runWithTools, toolFolders } from '../../scripts/python-tools/install';
import { pyprojectEdit, pythonProject } from '../generators/python-project';
import { reportOf } from '../support/cli';
import { makeFolder, read, removeFolder, writeFiles } from '../support/folders';

const CASES = Number(process.env.PYTHON_CASES ?? 400);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const BATCH = 200;

type Files = Record<string, string>;

function layOut(projects: Files[]) {
  return makeFolder(
    Object.fromEntries(
      projects.flatMap((files, index) =>
        Object.entries(files).map(([name, text]) => [`${index}/${name}`, text]),
      ),
    ),
  );
}

function filesIn(folder: string, index: number): Files {
  return Object.fromEntries(
    readdirSync(join(folder, `${index}`)).map((name) => [name, read(folder, `${index}`, name)]),
  );
}

function askTools(projects: Files[]) {
  const folder = layOut(projects.map((files) => ({ ...files, '.git/HEAD': '' })));
  writeFiles(folder, { 'pytest.ini': '' });
  const answers = JSON.parse(
    runWithTools('read_projects.py', JSON.stringify(projects.map((_, index) => join(folder, `${index}`)))),
  );
  removeFolder(folder);
  return answers;
}

/** A tool that fails on the INI has no config to keep. */
function differences(before, after): string[] {
  return Object.keys(before).flatMap((tool) =>
    before[tool].fails || before[tool]['skips a file']
      ? []
      : Object.keys({ ...before[tool], ...after[tool] })
          .filter((name) => !isDeepStrictEqual(before[tool][name], after[tool][name]))
          .map(
            (name) =>
              `${tool} ${name}: ${JSON.stringify([before[tool][name], after[tool][name]]).slice(0, 200)}`,
          ),
  );
}

/** The code of each project's first error. */
function errorsIn(report): Map<number, string> {
  const failed = report.files.filter(({ status }) => /error|failed/.test(status));
  return new Map(
    failed.map(({ ini, diagnostics }) => [
      parseInt(ini),
      diagnostics.find(({ severity }) => severity === 'error').code,
    ]),
  );
}

/** Migrates each project, edits its TOML, and gives what the real tools and the check make of both. */
function outcomesOf(seed: number, count: number): (string | object)[] {
  const cases = fc.sample(fc.noBias(fc.tuple(pythonProject, pyprojectEdit)), { seed, numRuns: count });
  const projects = cases.map(([files]) => files);
  const folder = layOut(projects);
  const run = (...flags: string[]) => errorsIn(reportOf(folder, ['--dialect', 'python', '.', ...flags]));
  const refused = run('--delete-ini');
  const failsCheck = run('--check');
  const finished = projects.map((_, index) => filesIn(folder, index));
  const kept = projects.map((files, index) => ({ ...finished[index], ...files, ...pick(finished[index]) }));
  const editedToml = finished.map((files, index) => pick(files, cases[index][1]));
  for (const [index, files] of kept.entries()) {
    rmSync(join(folder, `${index}`), { recursive: true });
    writeFiles(join(folder, `${index}`), { ...files, ...editedToml[index] });
  }
  const failsEdited = run('--check');
  removeFolder(folder);
  const edited = finished.map((files, index) => ({ ...files, ...editedToml[index] }));
  const answers = askTools([...projects, ...finished, ...kept, ...edited]);

  return projects.flatMap((files, index): (string | object)[] => {
    const [before, ...others] = [0, 1, 2, 3].map((stage) => answers[stage * count + index]);
    const [whenGone, whenKept, whenEdited] = others.map((after) => differences(before, after));
    const code = refused.get(index);
    if (code) {
      const isRejected = Object.values<object>(before).some((it) => it['fails'] || it['skips a file']);
      if (!isDeepStrictEqual(finished[index], files) || code === 'internal')
        return [{ fault: `bad refusal: ${code}`, files }];
      return [isRejected ? 'refused, and a tool rejects it too' : `refused: ${code}`];
    }
    if (isDeepStrictEqual(finished[index], files)) return ['nothing to move'];
    const toml = finished[index]['pyproject.toml'];
    const lost =
      Object.values(files)
        .join('\n')
        .match(/why$|between|beside/gm)?.length ?? 0;
    const found =
      Object.values(finished[index])
        .join('\n')
        .match(/why|between|beside/g)?.length ?? 0;
    if (whenGone.length + whenKept.length > 0 || failsCheck.has(index) || found < lost)
      return [
        { fault: [...whenGone, ...whenKept].slice(0, 2), failsCheck: failsCheck.get(index), files, toml },
      ];
    if (edited[index]['pyproject.toml'] === toml) return ['identical'];
    if (!failsEdited.has(index) && whenEdited.length > 0)
      return ['identical', { passed: whenEdited.slice(0, 2), files, edited: editedToml[index] }];
    return [
      'identical',
      !failsEdited.has(index) ? 'both pass' : whenEdited.length > 0 ? 'both fail' : 'only the check fails',
    ];
  });
}

function pick(files: Files, edit = (toml: string) => toml): Files {
  return 'pyproject.toml' in files ? { 'pyproject.toml': edit(files['pyproject.toml']) } : {};
}

test('the tools read what is written as they do the INI, and no edit that they read otherwise passes', () => {
  const outcomes: (string | object)[] = [];
  for (let done = 0; done < CASES; done += BATCH)
    outcomes.push(...outcomesOf(SEED * 1_000_000 + done, Math.min(BATCH, CASES - done)));
  const faults = outcomes.filter((it) => typeof it !== 'string').map((it) => JSON.stringify(it));
  const count = (label: string) => outcomes.filter((it) => it === label).length;
  const labels = [...new Set(outcomes.filter((it) => typeof it === 'string'))].sort();
  process.stderr.write(
    `${CASES} projects: ${labels.map((label) => `${count(label)} ${label}`).join('; ')}; ${faults.length} faults\n`,
  );
  expect(faults.sort((a, b) => a.length - b.length).slice(0, 6)).toEqual([]);
  expect(count('identical')).toBeGreaterThan(CASES * 0.7);
  expect(Math.min(count('both pass'), count('both fail'))).toBeGreaterThan(CASES * 0.05);
});

test.each(toolFolders())('the table of option types in %s is what the tool says', (folder) => {
  expect(runWithTools('option_types.py', folder)).toEqual(read(folder, 'option-types.json'));
});
