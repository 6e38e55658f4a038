import { realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { CLI, ENV, INI, makeCheckout, runProgram, TOML } from '../support/cli';
import { FIXTURES, makeFolder, read, ROOT } from '../support/folders';

const PYTHON = {
  ...Object.fromEntries(
    ['tox.ini', 'setup.cfg', 'setup.py', 'pyproject.toml', 'MANIFEST.in'].map((name) => [
      name,
      read(FIXTURES, 'package', name),
    ]),
  ),
  'requirements.txt': 'coverage\n',
  'README.md': 'See tox.ini and setup.cfg.\n',
};
const PANTS = {
  'pants.ini': INI,
  'pants.ci.ini': '[GLOBAL]\n# On top of pants.ini.\nlevel: debug\n',
  pants: '#!/bin/sh\n# Reads pants.ini.\ngrep pants_version pants.toml\n',
  'ci.sh': './pants --pants-config-files=pants.ci.ini test ::\n',
};
const FINISH = ['--update-references', '--delete-ini'];

test.each([
  ['a Python project', PYTHON, ['--tools', 'all', ...FINISH]],
  ['a dry run on a Python project', PYTHON, ['--tools', 'all', ...FINISH, '--dry-run']],
  ['a Pants repository', PANTS, FINISH],
  ['a TOML that is there already', { ...PANTS, 'pants.toml': TOML, '.dockerignore': '*.log\n' }, FINISH],
  ['a check', { 'pants.ini': INI, 'pants.toml': TOML }, ['--check']],
  ['an upgrade', PANTS, ['--upgrade', ...FINISH, '--dry-run']],
])('each file is opened once: %s', (_, files, args) => {
  const folder = realpathSync(makeCheckout(files));
  const log = join(makeFolder(), 'opens');
  const preload = join(ROOT, '__tests__/support/log-opens.cjs');
  const { status } = runProgram(process.execPath, ['--require', preload, CLI, '.', ...args], folder, {
    env: { ...ENV, OPENS_LOG: log },
  });
  const opened = read(log)
    .split('\n')
    .filter((path) => path.startsWith(folder))
    .map((path) => relative(folder, path));
  expect({ status, opened: opened.sort() }).toEqual({ status: 0, opened: Object.keys(files).sort() });
});
