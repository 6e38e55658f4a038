import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { findPython } from '../../scripts/pants/install';
import { ENV, git, INI, makeCheckout, runProgram, TOML } from '../support/cli';
import { makeFolder, namesIn, read, ROOT, writeFiles } from '../support/folders';

// npm passes its settings on through these, and they would point each install at this checkout.
const env = Object.fromEntries(
  Object.entries({ ...ENV, NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS }).filter(
    ([name]) => !/^npm_(package|lifecycle|command|config_(local_)?prefix)/.test(name),
  ),
);

function run(cwd: string, command: string, expectedStatus = 0, moreEnv = {}) {
  const result = runProgram('sh', ['-c', command], cwd, { env: { ...env, ...moreEnv } });
  if (result.status !== expectedStatus)
    throw new Error(`${command}: exit ${result.status}\n${result.stdout}${result.stderr}`);
  return result.stdout;
}

/** The working tree as a repository of its own, so that changes not yet committed are tested too. */
let repository: string;
beforeAll(() => {
  repository = makeCheckout({});
  for (const name of git(ROOT, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split(
    '\0',
  )) {
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(repository, name));
  }
  git(repository, ['add', '-A']);
  git(repository, ['commit', '-qm', 'Snapshot']);
});

function tarball() {
  const folder = makeFolder();
  return join(folder, run(ROOT, `npm pack --pack-destination '${folder}'`).trim());
}

test.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+file://${repository}`],
])('installed from %s, the command, the API and the transforms work', (_, source) => {
  const project = makeFolder({
    'package.json': '{ "private": true }',
    'pants.ini': INI,
    'repos/a/pants.ini': INI,
    'app/app.ini': 'a = 1',
    'app/main.js':
      "console.log(require('ini').parse(require('fs').readFileSync(__dirname + '/app.ini', 'utf8')).a);",
    'use.mts': `import { migrate, type MigrateResult } from 'ini2toml';
      const result: MigrateResult = migrate('x = 1', { dialect: 'node' });
      // @ts-expect-error There is a toml only where ok is true.
      result.toml;
      if (result.ok) console.log(result.toml, result.proof.counts.value);`,
  });
  run(project, `npm install '${source()}'`);
  expect(existsSync(join(project, 'node_modules/jscodeshift'))).toBe(false);
  const installed = namesIn(join(project, 'node_modules/ini2toml'));
  expect(installed.filter((name) => !/^(dist|docs|transforms)\//.test(name))).toEqual([
    'CONTRIBUTING.md',
    'LICENSE',
    'README.md',
    'package.json',
  ]);
  expect(installed).toContain('docs/command-line.md');

  run(project, 'npx --no-install ini2toml pants.ini');
  expect(read(project, 'pants.toml')).toBe(TOML);
  expect(run(project, 'npx --no-install ini2toml --dry-run --dialect node app')).toContain('+a = "1"');
  run(project, `node '${ROOT}/node_modules/typescript/bin/tsc' --strict --module node16 use.mts`);
  expect(run(project, 'node use.mjs')).toBe('x = "1"\n 1\n');

  run(project, 'npm install jscodeshift@17 && npx --no-install ini2toml --dialect node app');
  const transform = 'npx --no-install jscodeshift --fail-on-error -t node_modules/ini2toml/transforms';
  run(project, `${transform}/pants-ini.ts --extensions=ini repos/ && ${transform}/ini-calls.ts app/`);
  expect(read(project, 'repos/a/pants.toml')).toBe(TOML);
  expect(read(project, 'app/main.js')).toContain("require('@iarna/toml').parse");
});

test.each(['', '--install-links'])(
  '"npm install --global %s" installs the command from a git URL',
  (flag) => {
    const prefix = makeFolder();
    const project = makeFolder({ 'pants.ini': INI, 'app.ini': 'a = 1' });
    run(project, `npm install --global ${flag} 'git+file://${repository}'`, 0, { npm_config_prefix: prefix });
    const command = `'${prefix}/bin/ini2toml'`;
    run(project, `${command} pants.ini`);
    expect(read(project, 'pants.toml')).toBe(TOML);
    // These two load packages that are not in the bundle.
    expect(run(project, `${command} --help`)).toContain('--delete-ini');
    expect(run(project, `${command} --stdout --dialect node app.ini`)).toBe('a = "1"\n');
  },
);

/** The environment is made anew on each run, since a cached one would stay at an old release. */
function newestPreCommit() {
  const folder = makeFolder();
  run(folder, `'${findPython('3.12')}' -m venv . && bin/python -m pip install --quiet 'pre-commit>=4.7'`);
  return join(folder, 'bin', 'pre-commit');
}

// Debian's pre-commit packs a clone and installs the tarball. The newest has npm install from the clone's git URL.
test.each([
  ["the system's", () => (existsSync('/usr/bin/pre-commit') ? '/usr/bin/pre-commit' : 'pre-commit')],
  ['the newest', newestPreCommit],
])('%s pre-commit installs the hook from git, and it passes and fails as it should', (_, findPreCommit) => {
  const preCommit = `'${findPreCommit()}'`;
  const rev = git(repository, ['rev-parse', 'HEAD']).trim();
  const config = `repos:\n  - repo: file://${repository}\n    rev: ${rev}\n    hooks:\n      - id: ini2toml-check\n      - id: ini2toml-check-python\n      - id: ini2toml-check-all\n`;
  const project = makeCheckout({
    '.pre-commit-config.yaml': config,
    'pants.ini': INI,
    'pants.toml': TOML,
    'pyproject.toml': '',
  });
  const home = { PRE_COMMIT_HOME: makeFolder() };
  git(project, ['add', '-A']);
  run(project, `${preCommit} install-hooks`, 0, home);
  // This file comes after the install, because nodeenv looks for its own settings in it.
  writeFiles(project, { 'tox.ini': 'broken' });
  git(project, ['add', '-A']);
  expect(run(project, `${preCommit} run --all-files`, 0, home)).toContain('Passed');

  writeFiles(project, { 'pants.toml': TOML.replace('info', 'warn') });
  expect(run(project, `${preCommit} run --files pants.toml`, 1, home)).toContain(
    '[GLOBAL] level: the values differ',
  );
  writeFiles(project, { 'mypy.ini': '[mypy]\nstrict = 1\n', 'pyproject.toml': '[tool.mypy]\n' });
  expect(run(project, `${preCommit} run --files pyproject.toml`, 1, home)).toContain('[tool.mypy] strict');
});

test("the README's line installs the command from a fresh clone", () => {
  const [clone, prefix] = [makeFolder(), makeFolder()];
  git(clone, ['clone', '-q', repository, '.']);
  run(clone, 'npm ci && npm install --global .', 0, { npm_config_prefix: prefix });
  const project = makeFolder({ 'pants.ini': INI });
  run(project, 'npx ini2toml pants.ini', 0, { npm_config_prefix: prefix, npm_config_offline: 'true' });
  expect(read(project, 'pants.toml')).toBe(TOML);
});
