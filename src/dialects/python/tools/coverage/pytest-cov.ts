import { basename } from 'node:path';
import type { Move, OldFault } from '../../option-tool/spec';
import type { Release } from '../release';

const PYTEST_COV = { name: 'pytest-cov', packageName: 'pytest-cov' };

/** From this release on, pytest-cov installs `coverage[toml]`. */
export const PYTEST_COV_WITH_TOML: Release = { ...PYTEST_COV, version: '3.0', needsPython: '3.6' };

/** A child process needs these options of `[run]` to record the same kind of data as its parent. */
const SHARED_WITH_CHILDREN = /^(branch|concurrency|plugins|relative_files)$/;
const STARTS_PYTHON =
  /sys\.executable|subprocess.*["']python|\[\s*["']python|multiprocessing|runpytest_subprocess/;
const CHANGES_FOLDER = String.raw`\bcwd=|chdir\(|runpytest_subprocess`;

function startsChildElsewhere({ fileName, tables, project }: Move): boolean {
  const run = tables.find(({ path }) => path.at(-1) === 'run');
  const matters = [...(run?.entries ?? [])].filter(
    ([name, { text }]) => SHARED_WITH_CHILDREN.test(name) && !/^(false|no|off|0|)$/i.test(text),
  );
  if (fileName !== '.coveragerc' || matters.length === 0 || !project.requires(PYTEST_COV.packageName))
    return false;
  const flags = project.search('--cov-(?:config|branch)').filter(({ path }) => !/\.(md|rst)$/.test(path));
  const isOnlyBranch = matters.every(([name]) => name === 'branch');
  if (flags.some(({ text }) => text.includes('--cov-config') || isOnlyBranch)) return false;
  const moving = project
    .search(CHANGES_FOLDER)
    .filter(({ path }) => /test[^/]*(\/[^/]+){0,3}\.py$/.test(path));
  const movesAllTests = moving.some(({ path }) => basename(path) === 'conftest.py');
  const tests = movesAllTests ? project.search(String.raw`sys\.executable`) : [];
  return [...moving, ...tests].some(({ path, text }) => path.includes('test') && STARTS_PYTHON.test(text));
}

/**
 * An old pytest-cov tells a child process the path of the config only if the config is .coveragerc, or is named by a
 * flag.
 */
export const LOSES_CONFIG_IN_CHILD: OldFault = {
  fixedIn: { ...PYTEST_COV, version: '7.0', needsPython: '3.9' },
  fault: 'would not hand pyproject.toml to the processes that the tests start in other folders',
  remedy: "Or add --cov-config=.coveragerc to pytest's addopts, which the run then renames.",
  affects: startsChildElsewhere,
};
