import { SHARED_FILES } from '../file-names';
import type { FileMove } from '../rewrite/migrate-folder';
import type { FileRemoval } from '../rewrite/removal';
import { INI_FILES } from '../tools';
import { hasCommands } from '../verify/parts';
import type { OtherSections } from './other-sections';

/**
 * Gives the position of a move's removal among those of its project, lowest first, so that the tools keep working if
 * the run is interrupted between two. A file is removed before the files that its commands and flags may name, but
 * after any file with a section that it hides.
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
