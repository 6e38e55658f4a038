// npm run bench [-- FOLDER]: FOLDER holds real Pants config files, named *.ini. BENCH_ONLY names one part.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { largeCheckout } from './checkout';
import { CLI, measure, ROUND_TRIP, type Cost } from './measure';
import { EXCESSES, SHAPES } from './shapes';

const BARE_NODE = { args: ['empty.js'] };
const FOR_PANTS_2 = ['--pants-version', '2.30.0', '--force'];
const BATCH_SIZE = 780;

function show({ milliseconds, megabytes }: Cost): string {
  return `${milliseconds.toFixed(0)} ms, ${megabytes.toFixed(0)} MB`;
}

function row(label: string, cost: Cost, comparison = ''): void {
  console.log(`  ${label.padEnd(34)}${show(cost).padEnd(18)}${comparison}`);
}

function times(cost: Cost, baseline: Cost, name: string): string {
  return `${(cost.milliseconds / baseline.milliseconds).toFixed(2)} × ${name}`;
}

function loadSamples(): string[] {
  const corpus = process.argv[2] ?? '../shared/corpus';
  const folder = existsSync(corpus) ? corpus : '__fixtures__/pants';
  if (folder !== corpus)
    console.log('No folder of real files was given: the small fixtures stand in for them.');
  const names = readdirSync(folder).filter((name) => name.endsWith('.ini'));
  return names.map((name) => readFileSync(join(folder, name), 'utf8'));
}

function benchOneFile(samples: string[]): void {
  const [text = ''] = samples.toSorted((a, b) => Math.abs(a.length - 14_000) - Math.abs(b.length - 14_000));
  console.log(`One file of ${(text.length / 1000).toFixed(0)} KB`);
  const costs = measure(
    { 'pants.ini': text, 'empty.js': '' },
    {
      'bare node': BARE_NODE,
      'round trip': { args: [ROUND_TRIP, 'pants.ini'] },
      'ini2toml, for Pants 2': { args: [CLI, ...FOR_PANTS_2, 'pants.ini'] },
      ini2toml: { args: [CLI, 'pants.ini'] },
      'ini2toml --check': { args: [CLI, '--check', 'pants.ini'], keepsToml: true },
    },
    61,
  );
  for (const [name, cost] of Object.entries(costs))
    row(name, cost, times(cost, costs['bare node'], 'bare node'));
}

function benchBatch(samples: string[]): void {
  const copies = (count: number, nameOf: (index: number) => string): Record<string, string> =>
    Object.fromEntries(
      Array.from({ length: count }, (_, index) => [nameOf(index), samples[index % samples.length] ?? '']),
    );
  console.log(`${BATCH_SIZE} files in one call`);
  const files = copies(BATCH_SIZE, (index) => `config-${index}.ini`);
  const paths = Object.keys(files);
  const costs = measure(
    files,
    {
      'round trip': { args: [ROUND_TRIP, ...paths] },
      ini2toml: { args: [CLI, ...paths] },
      'ini2toml, for Pants 2': { args: [CLI, ...FOR_PANTS_2, ...paths] },
    },
    11,
  );
  for (const [name, cost] of Object.entries(costs))
    row(name, cost, times(cost, costs['round trip'], 'round trip'));

  console.log('A folder of 1,000 configs');
  const folder = copies(1000, (index) => `repo-${index}/pants.ini`);
  const commands = {
    'ini2toml . --dry-run': { args: [CLI, '.', '--dry-run'] },
    'ini2toml .': { args: [CLI, '.'] },
    'ini2toml . --check': { args: [CLI, '.', '--check'], keepsToml: true },
  };
  for (const [name, cost] of Object.entries(measure(folder, commands, 3))) row(name, cost);
}

function benchCheckout(samples: string[]): void {
  const files = largeCheckout(samples[0] ?? '');
  console.log(`A checkout of ${Object.keys(files).length} files`);
  const commands = {
    'git grep': { program: 'git', args: ['grep', '-lF', '.ini'], keepsToml: true },
    'ini2toml . --dry-run': { args: [CLI, '.', '--update-references', '--dry-run'], keepsToml: true },
  };
  const costs = measure(files, commands, 11, (cwd) => {
    for (const args of [
      ['init', '-q'],
      ['add', '-A'],
    ])
      execFileSync('git', args, { cwd });
  });
  for (const [name, cost] of Object.entries(costs))
    row(name, cost, times(cost, costs['git grep'], 'git grep'));
}

function benchGrowth(): void {
  console.log('Ten times the input (growth is of what exceeds a bare node)');
  for (const [name, { make, dialect }] of Object.entries(SHAPES)) {
    const flags = dialect ? ['--dialect', dialect] : [];
    const { bare, small, large } = measure(
      { 'empty.js': '', 'small.ini': make(1), 'large.ini': make(10) },
      {
        bare: BARE_NODE,
        small: { args: [CLI, ...flags, '--stdout', 'small.ini'] },
        large: { args: [CLI, ...flags, '--stdout', 'large.ini'] },
      },
      3,
    );
    const growth = (key: keyof Cost): string =>
      ((large[key] - bare[key]) / (small[key] - bare[key])).toFixed(1);
    row(name, large, `time × ${growth('milliseconds')}, memory × ${growth('megabytes')}`);
  }
}

function benchRefusals(): void {
  console.log('Refusing a file past a limit');
  for (const [name, make] of Object.entries(EXCESSES)) {
    row(name, measure({ 'pants.ini': make() }, { refusal: { args: [CLI], exitCode: 2 } }, 3).refusal);
  }
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
const samples = loadSamples();
const PARTS = {
  file: benchOneFile,
  batch: benchBatch,
  checkout: benchCheckout,
  growth: benchGrowth,
  refusals: benchRefusals,
};
for (const [name, bench] of Object.entries(PARTS))
  if ((process.env.BENCH_ONLY ?? name) === name) bench(samples);
