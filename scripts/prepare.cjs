// @ts-check
// Builds the package for npm. This is JavaScript, because `npm install --global` runs it without the build tools.
// It prints nothing on standard output, where pre-commit expects only the file name from `npm pack`.
const { execSync } = require('node:child_process');
const { existsSync, realpathSync, unlinkSync } = require('node:fs');
const { join } = require('node:path');

/** @type {(command: string) => void} */
const run = (command) => void execSync(command, { stdio: ['ignore', 2, 2] });

/** @type {(path: string | undefined) => boolean} */
const isThisFolder = (path) =>
  path !== undefined && existsSync(path) && realpathSync(path) === realpathSync('.');

/**
 * For a git URL, npm first runs `npm install` in a temporary clone, to get the build tools. That command inherits
 * `--global`, and so installs the clone itself instead. npm then runs this script once more, before it packs the clone.
 * @returns {boolean}
 */
function isGlobalInstallOfTemporaryClone() {
  const { _PACOTE_NO_PREPARE_, INIT_CWD, npm_config_global, npm_config_location } = process.env;
  const isGlobal = npm_config_global === 'true' || npm_config_location === 'global';
  return isGlobal && _PACOTE_NO_PREPARE_ !== undefined && isThisFolder(INIT_CWD);
}

/**
 * Without `--install-links`, the clone is installed as a link. npm would unpack the built package through that link
 * and then delete the clone, which leaves a command that does not start.
 * @returns {void}
 */
function replaceLinkWithCopy() {
  const installed = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'ini2toml');
  if (!isThisFolder(installed)) return;
  unlinkSync(installed);
  run('npm install --global --install-links --no-audit .');
}

if (isGlobalInstallOfTemporaryClone()) {
  replaceLinkWithCopy();
} else {
  if (!existsSync('node_modules/tsx'))
    run('npm ci --global=false --location=project --include=dev --ignore-scripts --no-dry-run --no-audit');
  run('tsx scripts/build.ts');
}
