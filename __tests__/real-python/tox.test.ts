// Has the real tox read generated files before and after their migration, and after an edit that the check passes.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { toxIni, toxTomlEdit } from '../generators/tox-ini';
import { reportOf, runProgram } from '../support/cli';
import { makeFolder, read, removeFolder, ROOT, writeFiles } from '../support/folders';

const CASES = Number(process.env.TOX_CASES ?? 100);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const BATCH = 100;
const JUDGE = join(ROOT, '..', 'shared', 'tox', 'judge');

/** The judge's file of variables gives values with a space, which is the one doubt that the report names. */
const SPLIT_VARIABLE = /"\(from", "\.env\)".* became .*"\(from \.env\)"/;

type Case = { name: string; ini: string; toml: string };

/** The judge's findings of some kinds, each with its files. `skipped` counts the files that tox itself rejects. */
function judge(cases: Case[], kinds: RegExp) {
  const folder = makeFolder(
    Object.fromEntries(
      cases.flatMap(({ name, ini, toml }) => [
        [`before/${name}/tox.ini`, ini],
        [`after/${name}/tox.toml`, toml],
      ]),
    ),
  );
  const { stdout, stderr } = runProgram(JUDGE, ['compare', 'before', 'after'], folder, {
    timeout: 20 * 60 * 1000,
  });
  removeFolder(folder);
  const [, skipped] = /(\d+) skipped\n$/.exec(stdout) ?? [];
  if (skipped === undefined) throw new Error(`The judge failed: ${stderr}`);
  const faults = cases.flatMap((it) => {
    const finding = stdout
      .split('\n')
      .find(
        (line) =>
          line.startsWith(`${it.name}: `) && !SPLIT_VARIABLE.test(line) && kinds.test(line.split(': ')[1]),
      );
    return finding ? `${finding}\n${it.ini}\n${it.toml}` : [];
  });
  return { faults, skipped: Number(skipped) };
}

function runBatch(seed: number, count: number, counts: Record<string, number>): string[] {
  const add = (label: string, amount = 1) => (counts[label] = (counts[label] ?? 0) + amount);
  const samples = fc.sample(fc.noBias(fc.tuple(toxIni, toxTomlEdit)), { seed, numRuns: count });
  const folder = makeFolder(Object.fromEntries(samples.map(([ini], index) => [`${index}/tox.ini`, ini])));
  const written: Case[] = [];
  const crashes: string[] = [];
  for (const { ini, status, diagnostics } of reportOf(folder, ['--tools', 'tox', '.']).files) {
    const name = String(parseInt(ini));
    const failure = diagnostics.find(({ severity }) => severity === 'error');
    add(failure ? `refused as ${failure.code}` : 'written');
    if (status !== 'error')
      written.push({ name, ini: read(folder, ini), toml: read(folder, name, 'tox.toml') });
    else if (/^(internal|toml-)/.test(failure.code)) crashes.push(`${failure.message}\n${read(folder, ini)}`);
  }
  const edited = written.map((it) => ({ ...it, toml: samples[Number(it.name)][1](it.toml) }));
  writeFiles(folder, Object.fromEntries(edited.map(({ name, toml }) => [`${name}/tox.toml`, toml])));
  const checks = reportOf(folder, ['--check', '--tools', 'tox', '.']).files;
  const passed = edited.filter(({ name }) =>
    checks.some(({ ini, status }) => ini === `${name}/tox.ini` && status === 'passed'),
  );
  removeFolder(folder);
  add('edits that pass the check', passed.length);
  const outputs = judge(written, /^(meaning|missing|other|comment|idiom)$/);
  add('rejected by tox', outputs.skipped);
  const wrongPasses =
    passed.length > 0 ? judge(passed, /^meaning$/).faults.map((it) => `wrong pass: ${it}`) : [];
  return [...crashes, ...outputs.faults, ...wrongPasses];
}

if (!existsSync(JUDGE))
  process.stderr.write('Skipping the generated tox files: the folder ../shared is absent.\n');

(existsSync(JUDGE) ? test : test.skip)(
  'tox reads the same from each TOML that is written or that passes the check',
  () => {
    const counts: Record<string, number> = {};
    const faults: string[] = [];
    for (let done = 0; done < CASES; done += BATCH)
      faults.push(...runBatch(SEED * 1_000_000 + done, Math.min(BATCH, CASES - done), counts));
    process.stderr.write(`tox, ${CASES} cases: ${JSON.stringify({ ...counts, faults: faults.length })}\n`);
    if (faults.length > 0)
      throw new Error(
        faults
          .sort((a, b) => a.length - b.length)
          .slice(0, 30)
          .join('\n=====\n'),
      );
    expect(counts.written - counts['rejected by tox']).toBeGreaterThan(CASES / 3);
  },
  3 * 60 * 60 * 1000,
);
