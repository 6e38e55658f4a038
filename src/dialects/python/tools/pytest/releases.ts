import type { OptionSpec } from '../../option-tool/spec';
import type { Release } from '../release';
import { NATIVE } from './types';

export const PACKAGE = { name: 'pytest', packageName: 'pytest' };

/** From this release on, a pyproject.toml sets the rootdir even if it has no table for pytest. */
export const ROOT_FROM_PYPROJECT: Release = { ...PACKAGE, version: '8.1', needsPython: '3.8' };

export const RELEASES = {
  firstWithToml: { ...PACKAGE, version: '6.0', needsPython: '3.5' },
  firstWithSoundToml: { ...PACKAGE, version: '7.0', needsPython: '3.6' },
  oldFaults: [
    {
      fixedIn: { ...PACKAGE, version: '9.0', needsPython: '3.10' },
      fault: 'ignores the table [tool.pytest]',
      remedy: 'Or rename that table to [tool.pytest.ini_options].',
      affects: ({ tomlTables }) => tomlTables.some(({ path }) => path === NATIVE),
    },
    {
      fixedIn: { ...PACKAGE, version: '9.2', needsPython: '3.10' },
      fault: 'rejects a number under [tool.pytest]',
      remedy: 'Or rename that table to [tool.pytest.ini_options].',
      affects: ({ tomlTables }) =>
        tomlTables.some(
          ({ path, table }) =>
            path === NATIVE && [...table.entries.values()].some(({ kind }) => /^(integer|float)$/.test(kind)),
        ),
    },
  ],
} satisfies Partial<OptionSpec>;
