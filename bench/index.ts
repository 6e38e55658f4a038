// npm run bench: docs/evidence.md says which inputs it takes, and how to name them.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { installPackages } from '../scripts/python-tools/install';
import { CLI, type Cost, measure, measureIn, ROUND_TRIP } from './measure';
import { EXCESSES, SHAPES } from './shapes';

const BARE_NODE = { args: ['empty.js'] };
const FOR_PANTS_2 = ['--pants-version', '2.30.0', '--force'];
const BATCH_SIZE = 780;

function show({ milliseconds, megabytes }: Cost): string {
  return `${milliseconds.toFixed(0)} ms${megabytes > 0 ? `, ${megabytes.toFixed(0)} MB` : ''}`;
}

function row(label: string, cost: Cost, comparison = ''): void {
  console.log(`  ${label.padEnd(34)}${show(cost).padEnd(18)}${comparison}`);
}

function times(cost: Cost, baseline: Cost, name: string): string {
  return `${(cost.milliseconds / baseline.milliseconds).toFixed(2)} × ${name}`;
}

function rowsAgainst(baseline: string, costs: Record<string, Cost>): void {
  for (const [name, cost] of Object.entries(costs))
    row(name, cost, times(cost, costs[baseline] as Cost, baseline));
}

function loadSamples(): string[] {
  const corpus = process.argv[2] ?? '../shared/corpus';
  const folder = existsSync(corpus) ? corpus : '__fixtures__/pants';
  if (folder !== corpus)
    console.log('No folder of real files was given: the small fixtures stand in for them.');
  const names = readdirSync(folder).filter((name) => name.endsWith('.ini'));
  return names.map((name) => readFileSync(join(folder, name), 'utf8'));
}

/** Nothing, with a line that says so, where the input of a part is not there. */
function inputFolder(variable: string, otherwise = ''): string | undefined {
  const folder = process.env[variable] ?? otherwise;
  if (existsSync(folder)) return resolve(folder);
  console.log(`Skipping a part: set ${variable} to a folder.`);
  return undefined;
}

function benchBuildRoot(): void {
  const folder = inputFolder('BENCH_BUILD_ROOT', '../shared/hand-migration');
  if (!folder) return;
  console.log(
    `The main file of a build root, of ${(statSync(join(folder, 'pants.ini')).size / 1000).toFixed(0)} KB`,
  );
  const costs = measureIn(
    folder,
    {
      'bare node': { args: [resolve('bench/empty.cjs')] },
      'ini2toml --stdout': { args: [CLI, '--stdout'] },
      'the same, for Pants 2': { args: [CLI, '--stdout', '--pants-version', '2.30.0'] },
    },
    61,
  );
  rowsAgainst('bare node', costs);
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
  rowsAgainst('round trip', costs);

  console.log('A folder of 1,000 configs');
  const folder = copies(1000, (index) => `repo-${index}/pants.ini`);
  const commands = {
    'ini2toml . --dry-run': { args: [CLI, '.', '--dry-run'] },
    'ini2toml .': { args: [CLI, '.'] },
    'ini2toml . --check': { args: [CLI, '.', '--check'], keepsToml: true },
  };
  for (const [name, cost] of Object.entries(measure(folder, commands, 3))) row(name, cost);
}

function benchCheckout(): void {
  const folder = inputFolder('BENCH_CHECKOUT');
  if (!folder) return;
  const files = execFileSync('git', ['ls-files', '-z'], { cwd: folder, maxBuffer: Infinity })
    .toString()
    .split('\0');
  console.log(`A checkout of ${files.length - 1} files`);
  const commands = {
    'git grep': { program: 'git', args: ['grep', '-InF', '.ini'] },
    'ini2toml . --dry-run': { args: [CLI, '.', '--update-references', '--dry-run'] },
  };
  const costs = measureIn(folder, commands, 11);
  rowsAgainst('git grep', costs);
}

function benchUpgrade(): void {
  const folder = inputFolder('BENCH_OLD_REPOSITORY');
  if (!folder) return;
  console.log('A dry run on a repository with an old pin');
  const args = [CLI, '.', '--update-references', '--dry-run'];
  const costs = measureIn(
    folder,
    { 'without --upgrade': { args }, 'with --upgrade': { args: [...args, '--upgrade'] } },
    41,
  );
  rowsAgainst('without --upgrade', costs);
}

function pythonNamesake(): { program: string; args: string[] } {
  const program = join(installPackages('python-ini2toml', ['ini2toml[full]==0.15']), 'ini2toml');
  return { program, args: ['setup.cfg'] };
}

function benchPython(): void {
  const folder = inputFolder(
    'BENCH_PYTHON_PROJECT',
    '../shared/python-tools/corpus/encode-starlette-5b56e7d',
  );
  if (!folder) return;
  console.log('One Python project, with a setup.cfg');
  const costs = measureIn(
    folder,
    {
      'bare node': { args: [resolve('bench/empty.cjs')] },
      'ini2toml --stdout': { args: [CLI, '--stdout', 'setup.cfg'] },
      'a dry run of the whole job': {
        args: [CLI, '--dialect', 'python', '.', '--update-references', '--delete-ini', '--dry-run'],
      },
      "PyPI's ini2toml": pythonNamesake(),
    },
    41,
  );
  rowsAgainst('bare node', costs);
}

function benchTox(): void {
  const folder = inputFolder('BENCH_TOX_PROJECT', '../shared/tox/corpus/cherrypy-cheroot');
  if (!folder) return;
  console.log(`A tox.ini of ${(statSync(join(folder, 'tox.ini')).size / 1000).toFixed(0)} KB`);
  const program = join(installPackages('tox', ['tox==4.71.1']), 'tox');
  const costs = measureIn(
    folder,
    {
      'bare node': { args: [resolve('bench/empty.cjs')] },
      'ini2toml --tools tox --stdout': { args: [CLI, '--tools', 'tox', '--stdout', 'tox.ini'] },
      'tox config': {
        program,
        args: [
          'config',
          '--no-provision',
          '--workdir',
          join(tmpdir(), 'ini2toml-bench-tox'),
          '-k',
          'deps',
          'commands',
        ],
      },
    },
    21,
  );
  rowsAgainst('bare node', costs);
}

function benchAllTools(): void {
  const folder = inputFolder('BENCH_PACKAGE', '../shared/setuptools/corpus/jazzband-django-redis');
  if (!folder) return;
  console.log('One package, with all tools');
  const costs = measureIn(
    folder,
    {
      'bare node': { args: [resolve('bench/empty.cjs')] },
      'a dry run of the whole job': {
        args: [CLI, '--tools', 'all', '.', '--update-references', '--delete-ini', '--dry-run'],
      },
      "PyPI's ini2toml": pythonNamesake(),
    },
    41,
  );
  rowsAgainst('bare node', costs);
}

function benchProjects(): void {
  const corpus = inputFolder('BENCH_PYTHON_PROJECTS', '../shared/python-tools/corpus');
  if (!corpus) return;
  console.log('Many Python projects in one folder, a dry run of the whole job');
  const samples = readdirSync(corpus, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => join(corpus, name));
  const costOf = (count: number): Cost => {
    const files = Array.from({ length: count }, (_, index) => {
      const sample = samples[index % samples.length] ?? '';
      const names = readdirSync(sample).filter((name) => statSync(join(sample, name)).isFile());
      return names.map(
        (name) => [`project-${index}/${name}`, readFileSync(join(sample, name), 'utf8')] as const,
      );
    });
    const args = [
      CLI,
      '--dialect',
      'python',
      '.',
      '--update-references',
      '--delete-ini',
      '--force',
      '--dry-run',
    ];
    return measure(Object.fromEntries(files.flat()), { run: { args } }, 3).run;
  };
  const [few, many] = [costOf(100), costOf(1000)];
  row('100 projects', few);
  row('1,000 projects', many, times(many, few, '100 projects'));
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
  file: benchBuildRoot,
  batch: benchBatch,
  checkout: benchCheckout,
  upgrade: benchUpgrade,
  python: benchPython,
  tox: benchTox,
  all: benchAllTools,
  projects: benchProjects,
  growth: benchGrowth,
  refusals: benchRefusals,
};
for (const [name, bench] of Object.entries(PARTS))
  if ((process.env.BENCH_ONLY ?? name) === name) bench(samples);
