// Has the real tox read files before and after their migration, and after an edit that the check passes. Half of the
// files are damaged. The oldest tox that a TOML admits reads it too.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { NEWEST_RELEASE } from '../../src/dialects/python/tools/tox/releases';
import { RELEASES_WITH_FEATURES } from '../../src/dialects/python/tools/tox/write/features';
import { groupBy } from '../../src/groups';
import { damage } from '../generators/damage';
import { toxIni, toxTomlEdit } from '../generators/tox-ini';
import { reportOf } from '../support/cli';
import { FIXTURES, makeFolder, read, removeFolder, writeFiles } from '../support/folders';
import { type Count, runInBatches } from '../support/long-runs';
import { SHARED } from '../support/outside';
import {
  type Answer,
  askTox,
  differencesBetween,
  misreadingsOf,
  unlistedNamesFor,
} from '../support/real-tox';

const CASES = Number(process.env.TOX_CASES ?? 100);
/** The real tox takes seconds for a file with more environments, and such a file shows nothing that a small one does not. */
const MOST_ENVIRONMENTS = 40;

type Case = { name: string; ini: string; toml: string; limits: string };

function realFiles(): string[] {
  const corpora = ['tox', 'python-tools', 'setuptools'].map((tool) => join(SHARED, tool, 'corpus'));
  const folders = corpora.filter(existsSync).flatMap((it) => readdirSync(it).map((name) => join(it, name)));
  const paths = [join(FIXTURES, 'package'), ...folders].map((folder) => join(folder, 'tox.ini'));
  return paths.filter(existsSync).map((path) => read(path));
}

const damaged = fc
  .tuple(fc.oneof(toxIni, fc.constantFrom(...realFiles())), damage)
  .map(([ini, makeSlip]) => makeSlip(ini));

const show = ({ ini, toml }: Case, faults: string[]) =>
  faults.length > 0 ? [`${faults[0]}\n--- tox.ini\n${ini}\n--- tox.toml\n${toml}`] : [];

function questionOf({ ini, toml }: Case, format: 'ini' | 'toml', text: string) {
  return { files: { [`tox.${format}`]: text }, texts: ini + toml, unlisted: unlistedNamesFor(ini) };
}

const askAbout = (release: string, cases: Case[], format: 'ini' | 'toml') =>
  askTox(
    release,
    cases.map((it) => questionOf(it, format, it[format])),
  );

function migrateAll(folder: string, add: Count): { written: Case[]; crashes: string[] } {
  const [written, crashes]: [Case[], string[]] = [[], []];
  for (const { ini, status, diagnostics, proof } of reportOf(folder, ['--tools', 'tox', '.']).files) {
    const name = String(parseInt(ini));
    const failure = diagnostics.find(({ severity }) => severity === 'error');
    add(failure ? `refused as ${failure.code}` : 'written');
    const limits = JSON.stringify(proof?.limits ?? []);
    if (status !== 'error')
      written.push({
        name,
        ini: read(folder, ini),
        toml: read(folder, name, 'tox.toml'),
        limits,
      });
    else if (/^(internal|toml-)/.test(failure.code) || failure.line === undefined)
      crashes.push(`${failure.code} on line ${failure.line}: ${failure.message}\n${read(folder, ini)}`);
  }
  return { written, crashes };
}

function faultsAtMinimum(cases: Case[], newest: Map<Case, Answer>, add: Count) {
  const byMinimum = groupBy(cases, ({ toml }) => /"tox>=([\d.]+)"/.exec(toml)[1]);
  return [...byMinimum].flatMap(([release, group]) => {
    // Any other minimum is the INI's own.
    if (!RELEASES_WITH_FEATURES.includes(release)) return [];
    add('read at their minimum', group.length);
    const tomls = new Map(askAbout(release, group, 'toml').map((it, index) => [group[index], it]));
    const doubtful = group.filter((it) => misreadingsOf(tomls.get(it), undefined, newest.get(it)).length > 0);
    return askAbout(release, doubtful, 'ini').flatMap((ini, index) => {
      const it = doubtful[index];
      return show(it, misreadingsOf(tomls.get(it), ini, newest.get(it))).map(
        (text) => `tox ${release}: ${text}`,
      );
    });
  });
}

function runBatch(seed: number, count: number, add: Count): string[] {
  const sample = <T>(arbitrary: fc.Arbitrary<T>, numRuns: number) =>
    fc.sample(fc.noBias(arbitrary), { seed, numRuns });
  const inis = [...sample(toxIni, Math.ceil(count / 2)), ...sample(damaged, Math.floor(count / 2))];
  const edits = sample(toxTomlEdit, count);
  const folder = makeFolder(Object.fromEntries(inis.map((ini, index) => [`${index}/tox.ini`, ini])));
  const { written, crashes } = migrateAll(folder, add);

  const listings = askTox(
    NEWEST_RELEASE,
    written.map(({ ini }) => ({ files: { 'tox.ini': ini }, texts: '' })),
  );
  const rejected = written.flatMap((it, index) =>
    show(
      it,
      listings[index].failure && !it.limits.includes('fails')
        ? [`proved, though tox rejects it: ${listings[index].failure}`]
        : [],
    ),
  );
  const cases = written.filter((_, index) => listings[index].listed?.length <= MOST_ENVIRONMENTS);
  add('compared', cases.length);
  const before = new Map(askAbout(NEWEST_RELEASE, cases, 'ini').map((it, index) => [cases[index], it]));
  const after = new Map(askAbout(NEWEST_RELEASE, cases, 'toml').map((it, index) => [cases[index], it]));
  const differences = (it: Case, answer) =>
    differencesBetween(before.get(it), answer).filter(
      (line) => !(it.limits.includes('Windows') && /^on Windows/.test(line)),
    );
  const wrongOutputs = cases.flatMap((it) => show(it, differences(it, after.get(it))));

  const editOf = (it: Case) => edits[Number(it.name)](it.toml);
  writeFiles(folder, Object.fromEntries(cases.map((it) => [`${it.name}/tox.toml`, editOf(it)])));
  const checks = reportOf(folder, ['--check', '--tools', 'tox', '.']).files;
  removeFolder(folder);
  const passed = cases.filter(({ name }) =>
    checks.some(({ ini, status }) => ini === `${name}/tox.ini` && status === 'passed'),
  );
  add('edits that pass the check', passed.length);
  const wrongPasses = askTox(
    NEWEST_RELEASE,
    passed.map((it) => questionOf(it, 'toml', editOf(it))),
  ).flatMap((answer, index) =>
    show({ ...passed[index], toml: editOf(passed[index]) }, differences(passed[index], answer)),
  );
  return [
    ...crashes,
    ...checks.flatMap(({ diagnostics }) =>
      diagnostics.flatMap(({ code, message }) =>
        code === 'internal' ? `the check crashes: ${message}` : [],
      ),
    ),
    ...rejected,
    ...wrongOutputs,
    ...wrongPasses.map((it) => `wrong pass: ${it}`),
    ...faultsAtMinimum(cases, after, add),
  ];
}

test(
  'tox reads the same from each TOML that is written or that passes the check',
  () => expect(runInBatches('tox', CASES, runBatch).compared).toBeGreaterThan(CASES / 3),
  3 * 60 * 60 * 1000,
);
