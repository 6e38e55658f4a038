import { SHARED_FILES } from '../file-names';
import type { FileMove } from '../rewrite/migrate-folder';
import type { FileRemoval } from '../rewrite/removal';
import { INI_FILES } from '../tools';
import { hasCommands } from '../verify/parts';
import type { OtherSections } from './other-sections';

/**
 * Orders a project's removals so that its tools keep working between any two. A file goes before the files that its
 * commands and flags may name, but after the files with a dead section that would come alive without it.
 */
export function removalRankOf(
  { fileName, parts }: FileMove,
  edited: FileRemoval[],
  otherSections?: OtherSections,
): number {
  const isToolsOwn = (name: string): boolean => INI_FILES.includes(name) && !SHARED_FILES.includes(name);
  // Once tox.ini is gone, a second run would take a new pytest.ini for a file to migrate, and be refused.
  if (fileName === otherSections?.fileName && [...otherSections.files.keys()].some(isToolsOwn))
    return Number.MAX_SAFE_INTEGER;
  const hidesSection = edited.some(({ hiddenFrom }) => hiddenFrom);
  const runsCommands = parts.some(hasCommands);
  const isShared = SHARED_FILES.includes(fileName);
  const flags = parts.flatMap(({ tool, tables }) =>
    tables.flatMap((it) => it.entries.get(tool.flags.option ?? '') ?? []),
  );
  const namesOwnedFile =
    otherSections !== undefined && flags.some(({ text }) => text.includes(otherSections.fileName));
  const inOrder = [
    namesOwnedFile && !runsCommands && !hidesSection,
    runsCommands && !hidesSection,
    flags.length > 0 && !hidesSection,
    isShared && !hidesSection,
    runsCommands,
    isShared,
    flags.length > 0,
    true,
  ];
  return inOrder.indexOf(true);
}
