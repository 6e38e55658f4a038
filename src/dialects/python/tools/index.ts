import { coverage } from './coverage';
import { isort } from './isort';
import { mypy } from './mypy';
import { pytest } from './pytest';
import type { Tool } from './tool';

export const TOOLS: Tool[] = [pytest, mypy, coverage, isort];

/** The packages whose pins decide what a project can read. */
export const WATCHED_PACKAGES = [
  ...new Set(
    TOOLS.flatMap(({ packageName, oldFaults, tomlExtra }) => [
      packageName,
      ...oldFaults.map(({ fixedIn }) => fixedIn.packageName),
      ...(tomlExtra ? [tomlExtra.library, tomlExtra.oldLibrary, tomlExtra.includedBy.packageName] : []),
    ]),
  ),
];
