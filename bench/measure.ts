import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const CLI = resolve('dist/ini2toml.js');
export const ROUND_TRIP = resolve('bench/round-trip.cjs');

export interface Command {
  /** The default is `node`, the only one whose memory is measured. */
  program?: string;
  args: string[];
  exitCode?: number;
  /** Whether it needs the TOML that the command before it wrote. */
  keepsToml?: boolean;
}

export interface Cost {
  milliseconds: number;
  megabytes: number;
}

// This variable makes Node read certificates at start-up, which triples it.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** Measures commands that write, in a fresh folder from which the TOML is removed before each run. */
export function measure<Name extends string>(
  files: Record<string, string>,
  commands: Record<Name, Command>,
  rounds: number,
): Record<Name, Cost> {
  const folder = mkdtempSync(join(tmpdir(), 'ini2toml-bench-'));
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    return measureIn(folder, commands, rounds, ({ keepsToml }) => {
      for (const name of keepsToml ? [] : (readdirSync(folder, { recursive: true }) as string[])) {
        if (name.endsWith('.toml') && !(name in files)) rmSync(join(folder, name));
      }
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs whole processes in turn, and gives each one's median time and its peak memory. */
export function measureIn<Name extends string>(
  folder: string,
  commands: Record<Name, Command>,
  rounds: number,
  beforeEach?: (command: Command) => void,
): Record<Name, Cost> {
  const entries = Object.entries<Command>(commands).map(([name, command]) => {
    const preload = command.program ? [] : ['--require', resolve('bench/peak-memory.cjs')];
    beforeEach?.(command);
    return { name, command, megabytes: run(folder, command, preload).megabytes, times: [] as number[] };
  });
  for (let round = 0; round < rounds; round++) {
    for (const { command, times } of entries) {
      beforeEach?.(command);
      times.push(run(folder, command, []).milliseconds);
    }
  }
  const costs = entries.map(({ name, times, megabytes }) => [
    name,
    { milliseconds: median(times), megabytes },
  ]);
  return Object.fromEntries(costs) as Record<Name, Cost>;
}

function run(
  folder: string,
  { program = process.execPath, args, exitCode = 0 }: Command,
  preload: string[],
): Cost {
  const start = performance.now();
  const { status, output } = spawnSync(program, [...preload, ...args], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    maxBuffer: Infinity,
  });
  const milliseconds = performance.now() - start;
  if (status !== exitCode) throw new Error(`exit ${status}: ${String(output[2]).slice(0, 500)}`);
  return { milliseconds, megabytes: Number(output[3]) / 1024 };
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}
