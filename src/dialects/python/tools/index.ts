import { dirname, join, basename } from 'node:path';
import { refuse } from '../../../diagnostics/diagnostic';
import { isTomlPath } from '../../../files/paired-paths';
import { nearestName } from '../../../words';
import { PYPROJECT, SHARED_FILES } from '../file-names';
import * as listed from './list';
import type { Tool, Toolset } from './tool';

/** These four never change, so that a released command or hook does not start to move or check more. */
export const DEFAULT_TOOLS: Tool[] = [listed.pytest, listed.mypy, listed.coverage, listed.isort];

export const ALL_TOOLS: Tool[] = [...new Set([...DEFAULT_TOOLS, ...Object.values(listed)])];

/** The INI files that some tools look for. The shared files come first, and each tool's preferred file last. */
export function iniFilesOf(tools: Tool[]): string[] {
  const own = tools.flatMap(({ files }) => files.filter((name) => !isTomlPath(name)).reverse());
  return [...new Set([...SHARED_FILES, ...own])];
}

export const INI_FILES = iniFilesOf(ALL_TOOLS);

/** The TOML files that settings are moved into. */
export const OUTPUT_FILES = [...new Set(ALL_TOOLS.map(({ output }) => output))];

/** The packages whose pins decide what a project can read. */
export const WATCHED_PACKAGES = [
  ...new Set(
    ALL_TOOLS.flatMap(({ packageName, plugins = [], tomlExtra }) => [
      packageName,
      ...plugins,
      ...(tomlExtra ? [tomlExtra.library, tomlExtra.oldLibrary, tomlExtra.includedBy.packageName] : []),
    ]),
  ),
];

export function packageNamesOf(tools: Tool[]): string[] {
  return tools.map(({ packageName }) => packageName);
}

/** Takes the names that `--tools` does. With none, the default tools are chosen. */
export function toolsetOf(names: string[] | undefined): Toolset {
  const known = packageNamesOf(ALL_TOOLS);
  const unknown = names?.find((name) => name !== 'all' && !known.includes(name));
  if (unknown !== undefined || names?.length === 0) {
    const meant = nearestName((unknown ?? '').replace(/\.py$/, ''), known);
    const message = unknown ? `there is no tool "${unknown}"` : 'no tool is named';
    refuse(
      'usage',
      `${message}; the tools are ${known.join(', ')}`,
      meant ? `Did you mean ${meant}?` : 'Name some of them, with commas between, or all.',
    );
  }
  const isChosen = (tool: Tool): boolean =>
    names ? names.includes('all') || names.includes(tool.packageName) : DEFAULT_TOOLS.includes(tool);
  return { chosen: ALL_TOOLS.filter(isChosen), defaults: DEFAULT_TOOLS, all: ALL_TOOLS };
}

/** The TOML that takes the place of an INI, as a path or as a name. A shared file's is pyproject.toml. */
export function outputOf(ini: string): string {
  const name = basename(ini);
  const owner = SHARED_FILES.includes(name) ? undefined : ALL_TOOLS.find(({ files }) => files.includes(name));
  return join(dirname(ini), owner?.output ?? PYPROJECT);
}
