import fc from 'fast-check';
import { realConfigs, tomlEdit } from '../generators/real-config';
import { reportOf } from '../support/cli';
import { makeFolder, read, removeFolder, writeFiles } from '../support/folders';
import { differencesTo, VERSIONS, type Stack } from '../support/real-pants';

const CASES = Number(process.env.PANTS_CASES ?? 150);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const BATCH = 250;

/** Migrates each case as a build root, edits one TOML of it, and gives what Pants and the check make of both. */
async function outcomesOf(version: string, seed: number, count: number) {
  const cases = fc.sample(fc.noBias(fc.tuple(realConfigs(version), tomlEdit, fc.boolean())), {
    seed,
    numRuns: count,
  });
  const files = cases.flatMap(([configs], index) =>
    Object.entries(configs).flatMap(([name, text]) => (text ? [[`${index}/${name}`, text]] : [])),
  );
  const folder = makeFolder(Object.fromEntries(files));
  const troubledIn = (report) =>
    new Set(report.files.filter(({ status }) => /error|failed/.test(status)).map(({ ini }) => parseInt(ini)));
  const refused = troubledIn(reportOf(folder, ['.']));
  const failsCheck = troubledIn(reportOf(folder, ['.', '--check']));
  const migrated = [...cases.entries()].filter(([index]) => !refused.has(index));
  const stackOf = ([index, [configs]]: (typeof migrated)[number]): Stack =>
    ['pants', 'pants.ci']
      .filter((name) => configs[`${name}.ini`])
      .map((name) => [name, configs[`${name}.ini`], read(folder, `${index}/${name}.toml`)]);
  const written = migrated.map(stackOf);
  for (const [at, [index, [, edit, inOverlay]]] of migrated.entries()) {
    const [name, , toml] = written[at].at(inOverlay ? -1 : 0) as Stack[number];
    writeFiles(folder, { [`${index}/${name}.toml`]: edit(toml) });
  }
  const edited = migrated.map(stackOf);
  const failsEdited = troubledIn(reportOf(folder, ['.', '--check']));
  removeFolder(folder);

  const [ofWritten, ofEdited] = await Promise.all([
    differencesTo(version, written),
    differencesTo(version, edited),
  ]);
  const judged = migrated.flatMap(([index], at): (string | object)[] => {
    const [before, after] = [ofWritten[at], ofEdited[at]];
    if (!before || !after) return ['not loaded by Pants'];
    if (before.length > 0 || failsCheck.has(index))
      return [{ fault: before.slice(0, 2), stack: written[at] }];
    if (!failsEdited.has(index) && after.length > 0)
      return ['identical', { passed: after.slice(0, 2), stack: edited[at] }];
    const verdict = !failsEdited.has(index)
      ? 'both pass'
      : after.length > 0
        ? 'both fail'
        : 'only the check fails';
    return ['identical', ...(String(edited[at]) === String(written[at]) ? [] : [verdict])];
  });
  return [...judged, ...Array(refused.size).fill('refused')];
}

test.each(VERSIONS)(
  'Pants %s reads what is written as it does the INI, and no edit that it reads otherwise passes',
  async (version) => {
    const outcomes: (string | object)[] = [];
    for (let done = 0; done < CASES; done += BATCH)
      outcomes.push(...(await outcomesOf(version, SEED * 1_000_000 + done, Math.min(BATCH, CASES - done))));
    const faults = outcomes.filter((it) => typeof it !== 'string').map((it) => JSON.stringify(it));
    const count = (label: string) => outcomes.filter((it) => it === label).length;
    const labels = [...new Set(outcomes.filter((it) => typeof it === 'string'))].sort();
    process.stderr.write(
      `Pants ${version}, ${CASES} cases: ${labels.map((label) => `${count(label)} ${label}`).join(', ')}, ${faults.length} faults\n`,
    );
    expect(faults.sort((a, b) => a.length - b.length).slice(0, 4)).toEqual([]);
    expect(count('identical')).toBeGreaterThan(CASES * 0.85);
    expect(Math.min(count('both pass'), count('both fail'))).toBeGreaterThan(CASES * 0.05);
  },
);
