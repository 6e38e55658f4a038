// Runs generated cases in batches, since starting a real program for each case would be slow.
import { writeFileSync } from 'node:fs';

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const BATCH = 200;
const MOST_FAULTS = 30;

export type Count = (label: string, amount?: number) => void;

/** Throws the shortest faults, if there are any, and writes all of them to $FAULTS_FILE. Gives the counts by label. */
export function runInBatches(
  tool: string,
  cases: number,
  runBatch: (seed: number, count: number, add: Count) => string[],
): Record<string, number> {
  const counts: Record<string, number> = {};
  const add: Count = (label, amount = 1) => (counts[label] = (counts[label] ?? 0) + amount);
  const faults: string[] = [];
  for (let done = 0; done < cases; done += BATCH)
    faults.push(...runBatch(SEED * 1_000_000 + done, Math.min(BATCH, cases - done), add));
  process.stderr.write(`${tool}, ${cases} cases: ${JSON.stringify({ ...counts, faults: faults.length })}\n`);
  faults.sort((a, b) => a.length - b.length);
  if (process.env.FAULTS_FILE) writeFileSync(process.env.FAULTS_FILE, JSON.stringify(faults));
  if (faults.length > 0) throw new Error(faults.slice(0, MOST_FAULTS).join('\n=====\n'));
  return counts;
}
