// Has the real setuptools build generated packages before and after their migration, and after an edit that the check passes.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { packageFiles, projectEdit } from '../generators/setup-cfg';
import { reportOf } from '../support/cli';
import { makeFolder, namesIn, read, removeFolder, ROOT } from '../support/folders';
import { type Case, inFolders, judgeCases, runInBatches, type Count } from '../support/judged-runs';

const CASES = Number(process.env.SETUPTOOLS_CASES ?? 60);
const JUDGE = join(ROOT, '..', 'shared', 'setuptools', 'judge');
/** A check compares values. Which setuptools an edit of the user's needs is no part of it. */
const WRONG_PASS = /^meaning: (?!the TOML needs)/;
const TOOLS = ['--tools', 'setuptools'];

function textsIn(folder: string, name: string) {
  return Object.fromEntries(namesIn(join(folder, name)).map((it) => [it, read(folder, name, it)]));
}

/** Puts an edited TOML beside the whole setup.cfg. Where the check passes that, the migration is finished. */
function passingEdits(written: Case[], editOf: (name: string) => (toml: string) => string): Case[] {
  const folder = makeFolder(
    inFolders(
      written.map(({ name, before, after }) => {
        // No check can know what a [build-system] of the user's own said before.
        const toml = after['pyproject.toml'];
        const start = before['pyproject.toml']?.includes('[build-system]') ? toml.indexOf('[project]') : 0;
        return [
          name,
          { ...before, 'pyproject.toml': toml.slice(0, start) + editOf(name)(toml.slice(start)) },
        ];
      }),
    ),
  );
  const checks = reportOf(folder, ['--check', ...TOOLS, '.']).files;
  const passed = written.filter(({ name }) =>
    checks.some(({ ini, status }) => ini === `${name}/setup.cfg` && status === 'passed'),
  );
  reportOf(folder, [...TOOLS, '--delete-ini', ...passed.map(({ name }) => name)]);
  const finished = passed.map((it) => ({ ...it, after: textsIn(folder, it.name) }));
  removeFolder(folder);
  return finished;
}

function runBatch(seed: number, count: number, add: Count): string[] {
  const samples = fc.sample(fc.noBias(fc.tuple(packageFiles, projectEdit)), { seed, numRuns: count });
  const folder = makeFolder(inFolders(samples.map(([files], index) => [String(index), files])));
  const written: Case[] = [];
  const crashes: string[] = [];
  const explained = new Set<string>();
  for (const { ini, status, diagnostics } of reportOf(folder, [...TOOLS, '--delete-ini', '.']).files) {
    const name = String(parseInt(ini));
    const [before] = samples[Number(name)];
    const failure = diagnostics.find(({ severity }) => severity === 'error');
    if (diagnostics.some(({ code }) => code === 'key-stays')) explained.add(name);
    add(failure ? `refused as ${failure.code}` : 'written');
    if (status !== 'error') written.push({ name, before, after: textsIn(folder, name) });
    else if (/^(internal|toml-)/.test(failure.code))
      crashes.push(`${failure.message}\n${before['setup.cfg']}`);
  }
  removeFolder(folder);

  const passed = passingEdits(written, (name) => samples[Number(name)][1]);
  add('edits that pass the check', passed.length);
  // The judge knows fewer reasons for a key to stay. Such a key changes no wheel, and the report must have named it.
  const cautious = new Set<string>();
  const isFault = (finding: string, name: string) => {
    const isExplained = finding.startsWith('missing: ') && explained.has(name);
    if (isExplained) cautious.add(name);
    return !isExplained && !finding.startsWith('skipped: ');
  };
  const outputs = judgeCases(JUDGE, written, isFault);
  add('with a key that stays, which the judge would move', cautious.size);
  add('rejected by the tool', outputs.skipped);
  const wrongPasses = judgeCases(JUDGE, passed, (it) => WRONG_PASS.test(it)).faults.map(
    (it) => `wrong pass: ${it}`,
  );
  return [...crashes, ...outputs.faults, ...wrongPasses];
}

if (!existsSync(JUDGE))
  process.stderr.write('Skipping the generated packages: the folder ../shared is absent.\n');

(existsSync(JUDGE) ? test : test.skip)(
  'setuptools builds the same wheel from each TOML that is written or that passes the check',
  () => expect(runInBatches('setuptools', CASES, runBatch)).toBeGreaterThan(CASES / 3),
  3 * 60 * 60 * 1000,
);
