// Runs generated cases in batches, and has a judge from ../shared compare each before and after its migration.
import { runProgram } from './cli';
import { makeFolder, removeFolder } from './folders';

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const BATCH = 100;
const MOST_FAULTS = 30;

type Texts = Record<string, string>;
export type Case = { name: string; before: Texts; after: Texts };
export type Count = (label: string, amount?: number) => void;

export function inFolders(folders: [string, Texts][]): Texts {
  return Object.fromEntries(
    folders.flatMap(([folder, texts]) =>
      Object.entries(texts).map(([name, text]) => [`${folder}/${name}`, text]),
    ),
  );
}

/** The judge's findings that are faults, each with its files. `skipped` counts the cases that the tool itself rejects. */
export function judgeCases(
  judge: string,
  cases: Case[],
  isFault: (finding: string, name: string) => boolean,
) {
  if (cases.length === 0) return { faults: [], skipped: 0 };
  const folder = makeFolder(
    inFolders(
      cases.flatMap(({ name, before, after }) => [
        [`before/${name}`, before],
        [`after/${name}`, after],
      ]),
    ),
  );
  const { stdout, stderr } = runProgram(judge, ['compare', 'before', 'after'], folder, {
    timeout: 20 * 60 * 1000,
  });
  removeFolder(folder);
  const [, skipped] = /(\d+) skipped\n$/.exec(stdout) ?? [];
  if (skipped === undefined) throw new Error(`The judge failed: ${stderr}`);
  const show = (texts: Texts) => Object.entries(texts).map(([name, text]) => `--- ${name}\n${text}`);
  const faults = cases.flatMap(({ name, before, after }) => {
    const finding = stdout
      .split('\n')
      .find((line) => line.startsWith(`${name}: `) && isFault(line.slice(name.length + 2), name));
    return finding ? [finding, ...show(before), 'became', ...show(after)].join('\n') : [];
  });
  return { faults, skipped: Number(skipped) };
}

/** Throws the shortest faults, if there are any. Gives the number of outputs that the judge has compared. */
export function runInBatches(
  tool: string,
  cases: number,
  runBatch: (seed: number, count: number, add: Count) => string[],
): number {
  const counts: Record<string, number> = {};
  const add: Count = (label, amount = 1) => (counts[label] = (counts[label] ?? 0) + amount);
  const faults: string[] = [];
  for (let done = 0; done < cases; done += BATCH)
    faults.push(...runBatch(SEED * 1_000_000 + done, Math.min(BATCH, cases - done), add));
  process.stderr.write(`${tool}, ${cases} cases: ${JSON.stringify({ ...counts, faults: faults.length })}\n`);
  const shortest = faults.sort((a, b) => a.length - b.length).slice(0, MOST_FAULTS);
  if (shortest.length > 0) throw new Error(shortest.join('\n=====\n'));
  return counts.written - counts['rejected by the tool'];
}
