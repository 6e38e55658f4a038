// Has the real tox read generated files before and after their migration, and after an edit that the check passes.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { toxIni, toxTomlEdit } from '../generators/tox-ini';
import { reportOf } from '../support/cli';
import { makeFolder, read, removeFolder, ROOT, writeFiles } from '../support/folders';
import { type Case, type Count, inFolders, judgeCases, runInBatches } from '../support/judged-runs';

const CASES = Number(process.env.TOX_CASES ?? 100);
const JUDGE = join(ROOT, '..', 'shared', 'tox', 'judge');

/** The judge's file of variables gives values with a space, which is the one doubt that the report names. */
const SPLIT_VARIABLE = /\(from", "\.env\).* became .*\(from \.env\)/;

const findings = (kinds: RegExp) => (line: string) => kinds.test(line) && !SPLIT_VARIABLE.test(line);

function runBatch(seed: number, count: number, add: Count): string[] {
  const samples = fc.sample(fc.noBias(fc.tuple(toxIni, toxTomlEdit)), { seed, numRuns: count });
  const folder = makeFolder(Object.fromEntries(samples.map(([ini], index) => [`${index}/tox.ini`, ini])));
  const written: Case[] = [];
  const crashes: string[] = [];
  for (const { ini, status, diagnostics } of reportOf(folder, ['--tools', 'tox', '.']).files) {
    const name = String(parseInt(ini));
    const failure = diagnostics.find(({ severity }) => severity === 'error');
    add(failure ? `refused as ${failure.code}` : 'written');
    if (status !== 'error')
      written.push({
        name,
        before: { 'tox.ini': read(folder, ini) },
        after: { 'tox.toml': read(folder, name, 'tox.toml') },
      });
    else if (/^(internal|toml-)/.test(failure.code)) crashes.push(`${failure.message}\n${read(folder, ini)}`);
  }
  const edited = written.map((it) => ({
    ...it,
    after: { 'tox.toml': samples[Number(it.name)][1](it.after['tox.toml']) },
  }));
  writeFiles(folder, inFolders(edited.map(({ name, after }) => [name, after])));
  const checks = reportOf(folder, ['--check', '--tools', 'tox', '.']).files;
  const passed = edited.filter(({ name }) =>
    checks.some(({ ini, status }) => ini === `${name}/tox.ini` && status === 'passed'),
  );
  removeFolder(folder);
  add('edits that pass the check', passed.length);
  const outputs = judgeCases(JUDGE, written, findings(/^(meaning|missing|other|comment|idiom): /));
  add('rejected by the tool', outputs.skipped);
  const wrongPasses = judgeCases(JUDGE, passed, findings(/^meaning: /)).faults.map(
    (it) => `wrong pass: ${it}`,
  );
  return [...crashes, ...outputs.faults, ...wrongPasses];
}

if (!existsSync(JUDGE))
  process.stderr.write('Skipping the generated tox files: the folder ../shared is absent.\n');

(existsSync(JUDGE) ? test : test.skip)(
  'tox reads the same from each TOML that is written or that passes the check',
  () => expect(runInBatches('tox', CASES, runBatch)).toBeGreaterThan(CASES / 3),
  3 * 60 * 60 * 1000,
);
