import fc from 'fast-check';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 400);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const BATCH = 2000;

/** What a case showed: a fault, or the label that it is counted under. */
export type Outcome = string | { fault: string; input: unknown };

/**
 * Checks seeded cases in batches, since starting Python for each would be slow. Fails with the shortest
 * faults, and gives the share of each label, so that a test can show it was not passed by default.
 */
export function checkInBatches<T>(arbitrary: fc.Arbitrary<T>, check: (cases: T[]) => Outcome[]) {
  const counts: Record<string, number> = {};
  const faults: string[] = [];
  for (let done = 0; done < RUNS; done += BATCH) {
    const cases = fc.sample(fc.noBias(arbitrary), {
      seed: SEED * 1_000_000 + done,
      numRuns: Math.min(BATCH, RUNS - done),
    });
    for (const outcome of check(cases)) {
      if (typeof outcome === 'string') counts[outcome] = (counts[outcome] ?? 0) + 1;
      else faults.push(JSON.stringify(outcome));
    }
  }
  if (process.env.PROPERTY_RUNS) {
    process.stderr.write(
      `${expect.getState().currentTestName}: ${JSON.stringify({ ...counts, faults: faults.length })}\n`,
    );
  }
  if (faults.length > 0) {
    throw new Error(
      `${faults.length} faults; the shortest:\n${faults
        .sort((a, b) => a.length - b.length)
        .slice(0, 8)
        .join('\n')}`,
    );
  }
  return (label: string) => (counts[label] ?? 0) / RUNS;
}
