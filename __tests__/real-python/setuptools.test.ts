// Has the real setuptools read packages before and after their migration, and after an edit that the check passes.
// Every second package is damaged. The newest release judges, and so do the oldest that `requires` admits and one between.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import {
  NEWEST_RELEASE,
  NEWEST_WITH_SCM,
  OLD_RELEASES,
  readPackages,
} from '../../scripts/python-tools/setuptools';
import { allowsOnlyBefore } from '../../src/dialects/python/target/constraints';
import { isBefore } from '../../src/versions';
import { damage } from '../generators/damage';
import { packageFiles, projectEdit } from '../generators/setup-cfg';
import { generatedTree, treeFor } from '../generators/setup-tree';
import { reportOf } from '../support/cli';
import { makeFolder, read, removeFolder, ROOT, writeFiles } from '../support/folders';
import { differenceOf } from './setuptools-answers';

const CASES = Number(process.env.SETUPTOOLS_CASES ?? 100);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const BATCH = 250;
const MOST_FAULTS = 60;
const TOOLS = ['--tools', 'setuptools'];
const CONFIG_FILES = ['setup.cfg', 'setup.py', 'pyproject.toml'];
const CORPUS = join(ROOT, '..', 'shared', 'setuptools', 'corpus');
/** These failures come from the files around the config, which the proof does not cover. */
const OUTSIDE_THE_CONFIG =
  /package directory .* does not exist|Multiple top-level|ModuleNotFoundError|has no attribute '\w*'$|Version loaded from .*: *$|contains no modules/;
/** These come from a keyword of setup.py that turns out to be None or False, which no reading of the script can rule out. */
const IN_SETUP_PY = /version_keyword expects|NoneType|\(got None\)/;

type Texts = Record<string, string>;
type Case = { name: string; folder: string; before: Texts; after?: Texts; edited?: Texts; refusal?; meant? };

function configIn(folder: string): Texts {
  const names = CONFIG_FILES.filter((name) => existsSync(join(folder, name)));
  return Object.fromEntries(names.map((name) => [name, read(folder, name)]));
}

function putConfig(folder: string, files: Texts) {
  for (const name of CONFIG_FILES) rmSync(join(folder, name), { force: true });
  writeFiles(folder, files);
}

/** Real packages are one more source of damaged input, where they are at hand. Their scripts are never taken. */
const REAL = (existsSync(CORPUS) ? readdirSync(CORPUS) : [])
  .map((name) => configIn(join(CORPUS, name)))
  .filter((files) => files['setup.cfg'] && !files['setup.py']);

const counts: Record<string, number> = {};
const count = (label: string) => (counts[label] = (counts[label] ?? 0) + 1);

function migrateAll(root: string, cases: Case[]) {
  for (const { ini, diagnostics } of reportOf(root, [...TOOLS, '--delete-ini', '--force', '.']).files) {
    const item = cases[parseInt(ini)];
    item.refusal ??= diagnostics.find(({ severity }) => severity === 'error');
    item.after = item.refusal ? undefined : configIn(item.folder);
  }
}

/** Puts an edited TOML beside the whole setup.cfg. Where the check passes that, the migration is finished. */
function editAll(root: string, cases: Case[], editOf: (name: string) => (toml: string) => string) {
  for (const { name, folder, before, after } of cases) {
    // No check can know what a [build-system] of the user's own said before.
    const toml = after['pyproject.toml'];
    const start = before['pyproject.toml']?.includes('[build-system]') ? toml.indexOf('[project]') : 0;
    putConfig(folder, {
      ...before,
      'pyproject.toml': toml.slice(0, start) + editOf(name)(toml.slice(start)),
    });
  }
  const checks = reportOf(root, ['--check', ...TOOLS, ...cases.map(({ name }) => name)]).files;
  const passed = cases.filter(({ name }) =>
    checks.some(({ ini, status }) => ini === `${name}/setup.cfg` && status === 'passed'),
  );
  if (passed.length > 0)
    reportOf(root, [...TOOLS, '--delete-ini', '--force', ...passed.map(({ name }) => name)]);
  for (const item of passed) item.edited = configIn(item.folder);
}

const needsScm = ({ before }: Case) => /(?<!tool\.)setuptools[-_]scm/.test(Object.values(before).join());

/** The oldest release that the new file admits, and a later one that changes from case to case. */
function oldJudgesOf({ name, after }: Case): string[] {
  const ranges = after['pyproject.toml'].match(/(?<=["']setuptools *)[<>=][^"']*/g) ?? [];
  const floors = ranges.flatMap((range) => />=? *([\d.]+)/.exec(range)?.[1] ?? []);
  const [oldest, ...later] = OLD_RELEASES.filter(
    (it) =>
      !floors.some((floor) => isBefore(it, floor)) && !ranges.some((range) => allowsOnlyBefore(range, it)),
  );
  return [oldest, later[Number(name) % later.length]];
}

function faultOf({ before, refusal }: Case, what: string, now: Texts = {}): string {
  const show = (texts: Texts) => Object.entries(texts).map(([name, text]) => `--- ${name}\n${text}`);
  const changed = Object.fromEntries(Object.entries(now).filter(([name, text]) => text !== before[name]));
  return [what, ...show(before), 'became', refusal?.message ?? '', ...show(changed)].join('\n');
}

function ask(release: string, cases: Case[], state: 'before' | 'after' | 'edited') {
  const asked = cases.filter((it) => it[state]);
  const answers = readPackages(
    release,
    asked.map((it) => ({ folder: it.folder, files: it[state] })),
  );
  return new Map<Case, { error?: string }>(asked.map((it, index) => [it, answers[index]]));
}

/** Gives the faults, and the cases that this release builds. */
function judge(release: string, cases: Case[]) {
  const isNewest = release.startsWith(NEWEST_RELEASE);
  const before = ask(release, cases, 'before');
  const built = cases.filter((it) => !before.get(it).error);
  const faults: string[] = [];
  for (const [item, { error }] of isNewest ? before : []) {
    const isInSetupPy = error && item.after && item.before['setup.py'] && IN_SETUP_PY.test(error);
    if (!error && item.refusal) faults.push(faultOf(item, 'wrong refusal: setuptools reads this'));
    else if (error && item.after && OUTSIDE_THE_CONFIG.test(error)) count('written, but lacks a file');
    else if (error && item.after && isInSetupPy) count('written, but setup.py fails');
    else if (error && item.after) faults.push(faultOf(item, `false proof: setuptools fails with ${error}`));
  }
  for (const state of isNewest ? (['after', 'edited'] as const) : (['after'] as const))
    for (const [item, answer] of ask(release, built, state)) {
      count(state === 'edited' ? 'edits that pass the check' : `compared on ${release}`);
      // Only the newest release has the plugin beside it.
      const difference = differenceOf(
        before.get(item),
        answer,
        (item.meant ??= before.get(item)),
        !isNewest && needsScm(item) ? ['Version'] : [],
      );
      const kind = state === 'edited' ? 'wrong pass' : 'wrong output';
      if (difference) faults.push(faultOf(item, `${kind} on ${release}: ${difference}`, item[state]));
    }
  return { faults, built };
}

function runBatch(seed: number, numRuns: number): string[] {
  const samples = fc.sample(fc.noBias(fc.tuple(packageFiles, projectEdit, damage, fc.nat())), {
    seed,
    numRuns,
  });
  const root = makeFolder();
  const cases = samples.map(([generated, , slip, choice], index): Case => {
    const real = index % 4 === 3 ? REAL[choice % REAL.length] : undefined;
    const clean = real ?? generated;
    const before = index % 2 === 0 ? clean : { ...clean, 'setup.cfg': slip(clean['setup.cfg']) };
    const tree = real ? treeFor(real['setup.cfg']) : generatedTree(Object.values(clean).join());
    const folder = join(root, String(index));
    writeFiles(folder, { ...tree, ...before });
    return { name: String(index), folder, before };
  });
  migrateAll(root, cases);
  for (const { refusal, after } of cases)
    count(refusal ? `refused as ${refusal.code}` : after ? 'written' : 'no work');
  const written = cases.filter(({ after }) => after?.['pyproject.toml']?.includes('[project]'));
  editAll(root, written, (name) => samples[Number(name)][1]);

  // A refusal with one of these codes claims that setuptools rejects the file.
  const judged = [
    ...written,
    ...cases.filter(({ refusal }) => /^(ini-syntax|unreadable-option)$/.test(refusal?.code)),
  ];
  const newest = [
    judge(
      NEWEST_RELEASE,
      judged.filter((it) => !needsScm(it)),
    ),
    judge(NEWEST_WITH_SCM, judged.filter(needsScm)),
  ];
  const built = newest.flatMap((it) => it.built).filter(({ after }) => after);
  const old = OLD_RELEASES.map((it) =>
    judge(
      it,
      built.filter((item) => oldJudgesOf(item).includes(it)),
    ),
  );
  removeFolder(root);
  const crashed = cases.filter(
    ({ refusal }) => refusal && (refusal.code.startsWith('internal') || !refusal.line),
  );
  return [
    ...crashed.map((it) => faultOf(it, 'crash, or an error with no line')),
    ...[...newest, ...old].flatMap((it) => it.faults),
  ];
}

test(
  'setuptools builds the same package from each TOML that is written or that passes the check',
  () => {
    const faults: string[] = [];
    for (let done = 0; done < CASES; done += BATCH)
      faults.push(...runBatch(SEED * 1_000_000 + done, Math.min(BATCH, CASES - done)));
    for (const fault of faults) count(/^[a-z ]+?(?= on |[:,])/.exec(fault)[0]);
    process.stderr.write(
      `setuptools, ${CASES} cases: ${JSON.stringify({ ...counts, faults: faults.length })}\n`,
    );
    const shortest = faults.sort((a, b) => a.length - b.length).slice(0, MOST_FAULTS);
    if (shortest.length > 0) throw new Error(shortest.join('\n=====\n'));
    expect(counts[`compared on ${NEWEST_RELEASE}`]).toBeGreaterThan(CASES / 4);
    expect(counts[`compared on ${OLD_RELEASES[0]}`]).toBeGreaterThan(CASES / 20);
  },
  3 * 60 * 60 * 1000,
);
