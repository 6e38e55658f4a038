import { join } from 'node:path';
import { applyChanges } from '../../../changes';
import type { Preparation } from '../../../files/edits';
import { movedLinesOf } from '../rewrite/spans';
import type { Folder } from '../verify/folder';
import { hasCommands, type Part } from '../verify/parts';
import { type DestinationFinder, withHandedFilesRenamed } from './files-in-commands';

/**
 * Applies the edits that must come before the conversion, so that the proof sees their result: those of `edits` that
 * fall in a TOML that the run writes or on a line that moves, and, with `findDestination`, the new names of the files
 * that commands hand to tools.
 */
export function withPreparations(
  folder: Folder,
  parts: Part[],
  edits: Preparation[],
  findDestination: DestinationFinder | undefined,
): Folder {
  const withCommands = parts.filter(hasCommands).flatMap(({ tool, fileName }) => [fileName, tool.output]);
  const isInProvedText = (name: string, { file, offset }: Preparation): boolean => {
    const line = file.text.slice(0, offset).split(/\r\n?|\n/).length;
    const movesLine = (part: Part): boolean =>
      part.fileName === name && movedLinesOf(part).some(({ number }) => number === line);
    return parts.some((part) => part.tool.output === name || movesLine(part));
  };
  const names = new Set(parts.flatMap(({ tool, fileName }) => [tool.output, fileName]));
  const texts = [...names].flatMap((name) => {
    const own = edits.filter(
      (edit) => edit.file.path === join(folder.path ?? '', name) && isInProvedText(name, edit),
    );
    const text = own[0] ? applyChanges(own[0].file.text, own) : folder.textOf(name);
    const renamed =
      text && findDestination && withCommands.includes(name)
        ? withHandedFilesRenamed(text, findDestination)
        : text;
    return renamed === folder.textOf(name) ? [] : [[name, renamed] as const];
  });
  return texts.length > 0 ? folder.with(new Map(texts)) : folder;
}
