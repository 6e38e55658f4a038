import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { installPants } from './install';

/** Has a real release answer each of `questions`. `inside.py` says what the operations take and give. */
export async function askPants<Answer>(
  version: string,
  operation: 'catalogue' | 'providers' | 'read',
  questions: unknown[],
  variables: Record<string, string> = {},
): Promise<Answer[]> {
  const python = await installPants(version);
  const buildRoot = mkdtempSync(join(tmpdir(), 'ini2toml-pants-'));
  try {
    writeFileSync(join(buildRoot, 'BUILD_ROOT'), '');
    const env = {
      ...process.env,
      XDG_CACHE_HOME: undefined,
      XDG_CONFIG_HOME: undefined,
      PYTHONHASHSEED: '0',
      ...variables,
    };
    const child = spawn(python, ['-B', join(__dirname, 'inside.py'), operation], { cwd: buildRoot, env });
    child.stdin.on('error', () => undefined).end(JSON.stringify(questions));
    const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr)]);
    if (!output.endsWith(']')) throw new Error(`Pants ${version} did not answer: ${errors.slice(-2000)}`);
    return JSON.parse(output) as Answer[];
  } finally {
    rmSync(buildRoot, { recursive: true });
  }
}
