import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { findPython } from '../../scripts/pants/install';
import { ini2toml, runProgram } from '../support/cli';
import { makeFolder, read, ROOT, writeFiles } from '../support/folders';

const OLD = '[GLOBAL]\npants_version: 1.3.0\n\n[scala-platform]\nversion: 2.11\n\n[idea]\nx: 1\n';

function upgradedRoot() {
  const folder = makeFolder({
    'pants.ini': OLD,
    pants: read(ROOT, 'src/dialects/pants/upgrade/data/launcher.sh'),
  });
  chmodSync(join(folder, 'pants'), 0o755);
  expect(ini2toml(folder, ['.', '--upgrade', '--delete-ini']).status).toBe(0);
  const installs = makeFolder();
  const pants = (python: string, ...args: string[]) =>
    runProgram('./pants', ['--no-enable-pantsd', '--no-pantsrc', ...args], folder, {
      env: { ...process.env, PYTHON: python, PANTS_INSTALL_DIR: installs },
      timeout: 9 * 60 * 1000,
    });
  return { installs, pants };
}

test('our launcher installs the pinned Pants once, although an install failed before, and runs it', () => {
  const { installs, pants } = upgradedRoot();
  const python = findPython('3.7');
  // This Python makes its environment and then fails, as one that is interrupted would.
  const tools = makeFolder();
  writeFiles(tools, { python: `#!/bin/sh\n"${python}" "$@" && [ "$2" != venv ]\n` });
  chmodSync(join(tools, 'python'), 0o755);
  expect([pants(join(tools, 'python'), '--version').status, readdirSync(installs)]).toEqual([1, []]);

  expect(pants(python, '--version')).toMatchObject({
    status: 0,
    stdout: '1.26.0\n',
    stderr: expect.stringContaining('Installing'),
  });
  expect(pants(python, 'options', '--scope=scala', '--name=version')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^scala.version = 2.11 .*pants.toml/m),
    stderr: expect.not.stringContaining('Installing'),
  });
});

test('it says which Python to install', () => {
  expect(upgradedRoot().pants('false', '--version')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('needs Python 3.7 or 3.6 or 3.8'),
  });
});
