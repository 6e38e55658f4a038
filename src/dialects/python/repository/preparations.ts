import { join } from 'node:path';
import { applyChanges } from '../../../changes';
import type { Preparation } from '../../../files/edits';
import { movedLinesOf } from '../rewrite/spans';
import { INI_FILES } from '../tools';
import type { Folder } from '../verify/folder';
import { hasCommands, type Part } from '../verify/parts';
import { type DestinationFinder, withHandedFilesRenamed } from './files-in-commands';

/**
 * Makes the edits that belong to the texts which are proved. Those are the `edits` to a TOML that the run writes, and
 * to the lines of an INI that move. With `findDestination`, a config that holds commands also gets, in both its formats, the
 * new name of each file that a command hands to a tool.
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
        ? withHandedFilesRenamed(text, INI_FILES, findDestination)
        : text;
    return renamed === folder.textOf(name) ? [] : [[name, renamed] as const];
  });
  return texts.length > 0 ? folder.with(new Map(texts)) : folder;
}
